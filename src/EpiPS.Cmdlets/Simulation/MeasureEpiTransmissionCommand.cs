using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Measures offspring counts, generation intervals and reproduction numbers from the events of runs.</summary>
/// <remarks>
/// <para>
/// The result has four tables: Offspring, GenerationIntervals, ByGeneration and ByTime. ByTime is the mean number infected by the
/// people who were themselves infected in each step. Cases that were still infected at MaxTime are counted as Unfinished, and
/// bias their row downward.
/// </para>
/// </remarks>
/// <example>
/// <para>The reproduction number by time of infection.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -Runs 20 |
///     Measure-EpiTransmission -Step 1 | Select-Object -ExpandProperty ByTime
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiTransmission")]
[OutputType(typeof(TransmissionReport))]
public sealed class MeasureEpiTransmissionCommand : RunsCmdlet
{
    /// <summary>
    /// The width of the bins of time and of intervals. The default is a round number that gives 40 to 100 times.
    /// </summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    private protected override void End() =>
        WriteAll(
            Scenarios.Select(scenario =>
                Columns.Add(
                    new TransmissionReport(scenario.Runs, LengthFor(scenario.Runs, Step), Work("Replaying runs", ThrottleLimit)),
                    scenario.Columns)));
}
