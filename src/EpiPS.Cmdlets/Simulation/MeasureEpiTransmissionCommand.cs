using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>
/// Measures offspring counts, generation intervals and reproduction numbers from the events of runs or from observed links.
/// </summary>
/// <remarks>
/// <para>
/// The result has four tables: Offspring, GenerationIntervals, ByGeneration and ByTime. ByTime is the mean number infected by the
/// people who were themselves infected in each step. Cases that were still infected at MaxTime are counted as Unfinished, and
/// bias their row downward.
/// </para>
/// <para>For an observed graph, times are those of detection, so its intervals are serial ones.</para>
/// </remarks>
/// <example>
/// <para>The reproduction number by time of infection.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -Runs 20 |
///     Measure-EpiTransmission -Step 1 | Select-Object -ExpandProperty ByTime
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiTransmission", DefaultParameterSetName = nameof(Run))]
[OutputType(typeof(TransmissionReport))]
public sealed class MeasureEpiTransmissionCommand : RunsCmdlet
{
    /// <summary>
    /// The width of the bins of time and of intervals. The default is a round number that gives 40 to 100 times.
    /// </summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    /// <summary>A graph that was read from a line list or a list of pairs.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Graph))]
    [Live]
    public ContactGraph? Graph { get; set; }

    private protected override void Process()
    {
        if (ParameterSetName != nameof(Graph))
        {
            base.Process();
            return;
        }

        var chains = Chains.Of(Graph!);
        WarnOnce(chains.Warning);
        WriteObject(new TransmissionReport(chains, Graph!.Timescale.Length(Step, nameof(Step))));
    }

    private protected override void End() =>
        WriteAll(
            Scenarios.Select(scenario =>
                Columns.Add(
                    new TransmissionReport(scenario.Runs, LengthFor(scenario.Runs, Step), Work("Replaying runs", ThrottleLimit)),
                    scenario.Columns)));
}
