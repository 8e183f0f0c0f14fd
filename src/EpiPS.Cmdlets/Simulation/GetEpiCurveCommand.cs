using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives the epidemic curve of one run, or the mean and quantiles of many.</summary>
/// <remarks>
/// <para>
/// Each row has a Time (and a Date, if the graph came with dates), the number in each compartment at that time, and Incidence,
/// the infections since the row before. The first row's Incidence is the first cases. The growth model adds Detections, since the
/// row before, and Traced, a running total.
/// </para>
/// <para>
/// Over many runs these are means, and each has three more columns for its 2.5%, 50% and 97.5% quantiles, such as
/// InfectiousLower, InfectiousMedian and InfectiousUpper. A run that has ended keeps its last state.
/// </para>
/// </remarks>
/// <example>
/// <para>The mean course of 50 outbreaks.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -Runs 50 | Get-EpiCurve -Step 1
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiCurve")]
[OutputType(CurveRows.TypeName)]
public sealed class GetEpiCurveCommand : RunsCmdlet
{
    /// <summary>The time between rows. The default is a round number that gives 40 to 100 of them.</summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    private protected override void End() => WriteAll(CurveRows.Write([.. Scenarios.Select(scenario =>
        (new EpiCurve(scenario.Runs, LengthFor(scenario.Runs, Step), Work("Replaying runs", ThrottleLimit)),
            scenario.Columns))]));
}
