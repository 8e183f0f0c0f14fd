using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>The large node of each small one. It does not keep the problem that it solves, whose labels are bulky.</summary>
internal sealed class Match(MatchProblem problem, int[] images, bool isOptimal = false)
{
    private readonly ContactGraph _small = problem.SmallGraph;
    private readonly ContactGraph _large = problem.LargeGraph;
    private readonly bool _referenceIsSmall = problem.ReferenceIsSmall;
    private readonly double _bound = problem.LowerBound().Distance;
    private NodeMatch[]? _pairs;

    public (ContactGraph Reference, ContactGraph Difference) Graphs => Turn((_small, _large), !_referenceIsSmall);

    public MatchScore Score { get; } = problem.Score(images);

    /// <summary>A distance that no matching beats.</summary>
    public double LowerBound => isOptimal ? Score.Distance : Math.Min(Score.Distance, _bound);

    /// <summary>By id, and then the large graph's people who have no match.</summary>
    public IReadOnlyList<NodeMatch> Pairs => _pairs ??= ListPairs();

    /// <summary>
    /// The pairs that carry over to an earlier snapshot, in which both graphs are prefixes of these: those whose two people are
    /// there with all their edges, and keep one of them or have none. The other small nodes have −1.
    /// </summary>
    public int[] CarryTo(MatchProblem earlier)
    {
        static bool IsUnchanged(int node, Adjacency before, ContactGraph after) =>
            node < before.NodeCount && before.Degree(node) == after.Adjacency.Degree(node);

        // The graph that is smaller now need not have been.
        bool isTurned = earlier.ReferenceIsSmall != _referenceIsSmall;
        (ContactGraph laterSmall, ContactGraph laterLarge) = Turn((_small, _large), isTurned);
        var carried = new int[earlier.Small.NodeCount];
        Array.Fill(carried, -1);
        for (int node = 0; node < images.Length; node++)
        {
            (int small, int large) = Turn((node, images[node]), isTurned);
            if (IsUnchanged(small, earlier.Small, laterSmall) && IsUnchanged(large, earlier.Large, laterLarge))
            {
                carried[small] = large;
            }
        }

        // A pair that keeps none of its edges would stand in the way of one that could, and swaps seldom clear it.
        for (int node = 0; node < carried.Length; node++)
        {
            if (carried[node] >= 0
                && earlier.Small.Degree(node) + earlier.Large.Degree(carried[node]) > 0
                && earlier.EdgesKept(node, carried[node], carried) == 0)
            {
                carried[node] = -1;
            }
        }

        return carried;
    }

    private static (T, T) Turn<T>((T One, T Other) pair, bool isTurned) => isTurned ? (pair.Other, pair.One) : pair;

    private NodeMatch[] ListPairs()
    {
        NodeIds small = _small.Ids;
        NodeIds large = _large.Ids;
        NodeMatch Pair(string? one, string other) => _referenceIsSmall ? new(one, other) : new(other, one);
        return
        [
            .. images.Select((image, node) => Pair(small[node], large[image])),
            .. Enumerable.Range(0, large.Count).Except(images).Select(place => Pair(null, large[place])),
        ];
    }
}
