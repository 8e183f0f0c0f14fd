using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>The value of one matching.</summary>
/// <param name="SizeTerm">The part of the distance that comes from the people without a match.</param>
internal readonly record struct MatchScore(
    double Distance, double Objective, double StructureTerm, double LabelTerm, double SizeTerm, double AlignedShare);

/// <summary>
/// Dhanjal and Clémençon's φ for two graphs. A matching gives each node of the small graph a distinct node of the large one. With
/// the padding worked out, minimising φ is maximising EdgeGain·(edges kept − ξ·(large edges with both ends matched)) +
/// LabelGain·ΣC, so no matrix is ever formed.
/// </summary>
internal sealed class MatchProblem
{
    private readonly double _labelWeight;

    /// <summary>‖A‖² + ‖A′‖², with the padding.</summary>
    private readonly double _norm;
    private MatchScore? _bound;

    public MatchProblem(ContactGraph reference, ContactGraph difference, MatchingOptions options, CancellationToken cancellation)
    {
        ReferenceIsSmall = reference.NodeCount <= difference.NodeCount;
        (SmallGraph, LargeGraph) = ReferenceIsSmall ? (reference, difference) : (difference, reference);
        Small = SmallGraph.Adjacency;
        Large = LargeGraph.Adjacency;
        Cancellation = cancellation;
        _labelWeight = options.Label is { Count: > 0 } ? options.LabelWeight : 0;
        Labels = new(
            LabelEncoder.Encode(SmallGraph, LargeGraph, options.Label ?? []), Small.NodeCount, Large.NodeCount, cancellation);
        HasLabels = options.Label is { Count: > 0 };
        Padding = Small.NodeCount < Large.NodeCount ? options.Padding : 0;
        _norm =
            2.0 * (Small.EdgeCount + Large.EdgeCount)
            + Padding * Padding * (Math.Pow(Large.NodeCount, 2) - Math.Pow(Small.NodeCount, 2));
        EdgeGain = _norm > 0 && Large.EdgeCount > 0 ? 4 * (1 - _labelWeight) / _norm : 0;
        LabelGain = Labels.Slope > 0 ? _labelWeight / Labels.Norm : 0;
    }

    public bool ReferenceIsSmall { get; }

    public ContactGraph SmallGraph { get; }

    public ContactGraph LargeGraph { get; }

    public Adjacency Small { get; }

    public Adjacency Large { get; }

    public LabelFitness Labels { get; }

    /// <summary>ξ, or 0 where the orders are equal.</summary>
    public double Padding { get; }

    /// <summary>0 where structure cannot tell matchings apart.</summary>
    public double EdgeGain { get; }

    /// <summary>0 where labels cannot tell matchings apart.</summary>
    public double LabelGain { get; }

    public CancellationToken Cancellation { get; }

    private bool HasLabels { get; }

    /// <param name="later">The match of the next snapshot in time, which only Incremental starts from.</param>
    public Match Solve(MatchingAlgorithm algorithm, Match? later = null) => new(this, algorithm switch
    {
        _ when Small.NodeCount == 0 || EdgeGain + LabelGain == 0 => [.. Enumerable.Range(0, Small.NodeCount)],
        MatchingAlgorithm.Exact => ExactMatcher.Solve(this),
        MatchingAlgorithm.Qcv => QcvMatcher.Solve(this),
        MatchingAlgorithm.Incremental => FastMatcher.Solve(this, later),
        MatchingAlgorithm.Auto => AutoMatcher.Solve(this),
        _ => FastMatcher.Solve(this),
    }, isOptimal: algorithm == MatchingAlgorithm.Exact);

    /// <summary>The exact value of a matching.</summary>
    public MatchScore Score(int[] images)
    {
        var isMatched = new bool[Large.NodeCount];
        Array.ForEach(images, image => isMatched[image] = true);
        int keptEnds = 0;
        int coveredEnds = 0;
        double fitness = 0;
        for (int node = 0; node < images.Length; node++)
        {
            fitness += Labels[node, images[node]];
            keptEnds += EdgesKept(node, images[node], images);
            foreach (int other in Large[images[node]])
            {
                coveredEnds += isMatched[other] ? 1 : 0;
            }
        }

        return Score(keptEnds / 2, coveredEnds / 2, fitness);
    }

    /// <summary>How many of its edges a node would keep at a place. A neighbour that has no image yet is marked −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int EdgesKept(int node, int place, int[] images)
    {
        int kept = 0;
        ReadOnlySpan<int> around = Large[place];
        foreach (int other in Small[node])
        {
            kept += around.Contains(images[other]) ? 1 : 0;
        }

        return kept;
    }

    /// <summary>
    /// A score that no matching beats. A pair keeps at most the lesser of its two degrees, which adds up to most when both
    /// sequences are sorted; every kept edge has both ends matched; and no fitness exceeds 1.
    /// </summary>
    public MatchScore LowerBound() => _bound ??= FindBound();

    private MatchScore FindBound()
    {
        static IEnumerable<int> Degrees(Adjacency graph) =>
            Enumerable.Range(0, graph.NodeCount).Select(graph.Degree).OrderDescending();
        int kept = Degrees(Small).Zip(Degrees(Large), Math.Min).Sum() / 2;
        return Score(kept, kept, Small.NodeCount);
    }

    private MatchScore Score(int kept, int covered, double fitness)
    {
        double structure = _norm > 0 ? Math.Max(0, _norm - 4 * (kept + Padding * (Large.EdgeCount - covered))) / _norm : 0;
        double labels = HasLabels ? fitness / Labels.Norm : 0;

        // Adding up n fitnesses of 1 can miss n by a rounding error, and equal graphs must give exactly 0.
        double misfit = Large.NodeCount - fitness > Tolerances.Tie * Large.NodeCount ? Large.NodeCount - fitness : 0;
        double padded = Padding * Padding * (Math.Pow(Large.NodeCount, 2) - Math.Pow(Small.NodeCount, 2))
            + 2 * (1 - 2 * Padding) * (Large.EdgeCount - covered);
        double size = (1 - _labelWeight) * (_norm > 0 ? padded / _norm : 0)
            + _labelWeight * (Large.NodeCount - Small.NodeCount) / Labels.Norm;
        int alignable = Math.Min(Small.EdgeCount, Large.EdgeCount);
        return new(
            (1 - _labelWeight) * structure + _labelWeight * misfit / Labels.Norm,
            (1 - _labelWeight) * structure - _labelWeight * labels, structure, labels, size,
            alignable > 0 ? (double)kept / alignable : 1);
    }
}
