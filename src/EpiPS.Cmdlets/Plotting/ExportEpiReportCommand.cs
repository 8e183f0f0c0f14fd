using EpiPS.Inference;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>Writes a report on a fit, on runs or on a scenario comparison, as one HTML file.</summary>
/// <remarks>
/// <para>
/// The report has the finding in a few sentences, warnings, tables, charts, a slider that plays one outbreak, and the seed,
/// version and parameters needed to repeat it. The file needs no other, and makes no request. It holds the ids of the people that
/// it shows.
/// </para>
/// <para>
/// For a fit, the finding has the reproduction number, fitted dates, and a forecast to -MaxTime or for a fifth of the length of
/// the data. The slider shows the whole network if it has at most 400 people, and otherwise the first 400 people infected.
/// </para>
/// <para>
/// A line list with detection times gives a situation report: its curve, chains and estimates, and what the data lack.
/// </para>
/// </remarks>
/// <example>
/// <para>A report on 100 outbreaks.</para>
/// <code>
/// New-ContactGraph -WattsStrogatz -NodeCount 150 -NeighborCount 4 -RewireProbability 0.05 |
///     Invoke-SirSimulation -TransmissionRate 1.5 -RecoveryRate 1 -Runs 100 | Export-EpiReport outbreaks.html -TimeUnit days
/// </code>
/// </example>
/// <example>
/// <para>A report on a comparison.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 200 -EdgesPerNode 2 |
///     New-SirModel -TransmissionRate 0.6 -RecoveryRate 1 -InitialInfected 3 |
///     Compare-EpiScenario -Scenario @{ Hubs = New-EpiIntervention -TargetedVaccination -Coverage 0.05 } |
///     Export-EpiReport hubs.html
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "EpiReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportEpiReportCommand : PictureCmdlet
{
    private protected override void Begin()
    {
        base.Begin();
        if (Extension is not (".HTML" or ".HTM"))
        {
            throw new EpiException(
                "UnknownFormat", $"A report is an HTML file, and {Path} is not named as one. End the name in .html.");
        }
    }

    private protected override void End()
    {
        Func<Report> build = Choose();
        Save(stream =>
        {
            Report report = build();
            report.Title = Title ?? report.Title;
            report.Write(stream);
        });
    }

    private Func<Report> Choose()
    {
        if (Input.One<AbcFit>() is { } fit)
        {
            Refuse("on a fit", nameof(Legend));
            return () => FitReport.Of(fit, Options);
        }

        if (Input.One<EpiPS.Graphs.ContactGraph>() is { Span: not null, Contacts: null } cases)
        {
            Refuse("on a line list", nameof(Legend), nameof(MaxTime), nameof(Runs), nameof(Seed));
            return () => SituationReport.Of(cases, Options);
        }

        if (Input.All<SimulationRun>() is { } runs)
        {
            Refuse("on runs", nameof(MaxTime), nameof(Runs), nameof(Seed));
            return () => EnsembleReport.Of(Scenario.Of(runs, Legend), Options with { Legend = null });
        }

        ScenarioComparison[] rows = Input.All<ScenarioComparison>() ?? throw new EpiException(
            "InvalidInput",
            $"There is no report on {Input.Description}. "
                + $"Pipe in one fit, one graph with detection times, runs from Invoke-SirSimulation without -Summary, "
                + $"or the rows of Compare-EpiScenario.");
        Refuse("on a comparison", nameof(Legend), nameof(MaxTime), nameof(Runs), nameof(Seed));
        return () => ComparisonReport.Of(rows, Options);
    }
}
