using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;
using EpiPS.Matching;

namespace EpiPS.Cmdlets.Matching;

/// <summary>Measures how far apart two graphs are, by matching their people.</summary>
/// <remarks>
/// <para>
/// It finds the matching that best lines up edges and labels, by the objective φ of Dhanjal and Clémençon. Objective is φ, which
/// can be negative. Distance has the same best matching, is never negative, and is 0 for equal graphs. Matching lists the pairs
/// by id. With -Time, the values are weighted means over the times, and Snapshots has each.
/// </para>
/// <para>
/// The values are exactly those of the matching shown, and no matching has a distance below LowerBound. AlignedShare is the share
/// of edges that it lines up. Weights play no part.
/// </para>
/// <para>
/// Between graphs of unequal order, SizeShare says how much of the distance is due to that. Keep the default -Padding to ask
/// whether two outbreaks are alike, size included, as a fit does. Give -Padding 0 to ask whether two records show the same
/// network, or whether the smaller is part of the larger.
/// </para>
/// </remarks>
/// <example>
/// <para>Two simulated epidemics, as they would be observed.</para>
/// <code>
/// $first, $second = New-ContactGraph -Population -NodeCount 2000 |
///     New-GrowthModel -InitialInfected 30 -PartnerRetention 0.5 -ContactRate 0.1 -InfectionProbability 0.2 -DetectionRate 0.01 |
///     Invoke-SirSimulation -MaxTime 150 -Runs 2 | Get-ObservedGraph
/// $second | Measure-GraphDistance -ReferenceGraph $first -Label Sex, DetectionTime -Time 50, 100, 150
/// </code>
/// </example>
/// <example>
/// <para>How two epidemics drift apart, week by week. Incremental is the quicker way over so many times.</para>
/// <code>
/// $first, $second = New-ContactGraph -Population -NodeCount 2000 |
///     New-GrowthModel -InitialInfected 30 -PartnerRetention 0.5 -ContactRate 0.1 -InfectionProbability 0.2 -DetectionRate 0.01 |
///     Invoke-SirSimulation -MaxTime 140 -Runs 2 | Get-ObservedGraph
/// $weeks = 1..20 | ForEach-Object { 7 * $_ }
/// (Measure-GraphDistance $first $second -Time $weeks -Algorithm Incremental).Snapshots | Select-Object Time, Distance
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "GraphDistance")]
[OutputType(typeof(GraphDistance))]
public sealed class MeasureGraphDistanceCommand : MatchingCmdlet
{
    /// <summary>The graph to compare against.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Live]
    public ContactGraph ReferenceGraph { get; set; } = null!;

    /// <summary>The other graph. Each one that is piped in gives a result.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Live]
    public ContactGraph DifferenceGraph { get; set; } = null!;

    private protected override void Begin()
    {
        Refuse("without -Label", Label is null && LabelWeight > 0 ? [nameof(LabelWeight)] : []);
        Refuse("without -Time", Time is null ? [nameof(Decay)] : []);
    }

    private protected override void Process()
    {
        WarnOnce(GraphCmdlet.LayersLeftOut(ReferenceGraph), GraphCmdlet.LayersLeftOut(DifferenceGraph));
        MatchingOptions options = Matching(ReferenceGraph.Timescale);
        options = IsGiven(nameof(Algorithm)) ? options : options with { Algorithm = MatchingAlgorithm.Auto };
        WriteObject(GraphDistance.Measure(ReferenceGraph, DifferenceGraph, options, Work("Matching", ThrottleLimit)));
    }
}
