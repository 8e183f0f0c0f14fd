using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Measures outbreak sizes, the chance of a major outbreak, and each person's risk.</summary>
/// <remarks>
/// <para>
/// Beside the summary, the result has SizeDistribution, and Nodes: for each person the Risk of infection in runs that others
/// started, and the MeanOutbreakSize of the runs that they started. For that last figure, simulate with one random first case and
/// many runs for each person.
/// </para>
/// </remarks>
/// <example>
/// <para>Who would start the largest outbreaks?</para>
/// <code>
/// $outbreaks = New-ContactGraph -BarabasiAlbert -NodeCount 100 -EdgesPerNode 2 |
///     Invoke-SirSimulation -TransmissionRate 0.5 -RecoveryRate 1 -Runs 5000 | Measure-EpiOutbreak
/// $outbreaks
/// $outbreaks.Nodes | Sort-Object MeanOutbreakSize -Bottom 3 | Format-Table
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiOutbreak", DefaultParameterSetName = nameof(Run))]
[OutputType(typeof(OutbreakReport))]
public sealed class MeasureEpiOutbreakCommand : RunsCmdlet
{
    /// <summary>A model to simulate, in place of runs.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Model))]
    [Live]
    public EpidemicModel? Model { get; set; }

    /// <summary>The number of outbreaks of the model. The default is 1,000.</summary>
    [Parameter(ParameterSetName = nameof(Model))]
    [Number(Whole = true)]
    public int Runs { get; set; } = 1000;

    /// <summary>Gives the same outbreaks of the model again. Without it a seed is drawn, and shown on the result.</summary>
    [Parameter(ParameterSetName = nameof(Model))]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>The least final size that counts as a major outbreak. The default is a tenth of the people.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? MajorThreshold { get; set; }

    private protected override IEnumerable<SimulationRun> Input =>
        ParameterSetName == nameof(Model)
            ? new Ensemble(Model!, Runs, SeedOrDrawn(Seed)).Simulate(Work("Simulating", ThrottleLimit))
            : Run;

    private protected override void End() =>
        WriteAll(
            Scenarios.Select(scenario =>
                Columns.Add(
                    OutbreakReport.Measure(scenario.Runs, MajorThreshold, Work("Replaying runs", ThrottleLimit)),
                    scenario.Columns)));
}
