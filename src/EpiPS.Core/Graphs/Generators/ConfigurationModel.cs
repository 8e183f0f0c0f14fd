using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>A graph and what was erased to make it simple.</summary>
public sealed record ErasedGraph(ContactGraph Graph, int Loops, int Repeats);

/// <summary>
/// The erased configuration model: half-edges pair uniformly, then loops are dropped and repeated pairs merged, so a few nodes
/// end below the degree asked for.
/// </summary>
public static class ConfigurationModel
{
    public static ErasedGraph FromSequence(IReadOnlyList<int> degrees, long seed, CancellationToken cancellation = default)
    {
        long total = degrees.Sum(degree => (long)Require.AtLeast(degree, 0, "A degree in DegreeSequence"));
        if (total % 2 != 0)
        {
            throw new EpiException(
                "OddDegreeSum", $"DegreeSequence adds up to {total}, but every edge has two ends. Change one degree by 1.");
        }

        return Pair(degrees, seed, cancellation);
    }

    /// <summary>Degrees are independent draws. If their sum is odd, one random half-edge stays unpaired.</summary>
    public static ErasedGraph FromDistribution(
        int nodeCount, Distribution degrees, long seed, CancellationToken cancellation = default)
    {
        DiscreteLaw law = degrees.AsCounts("DegreeDistribution");
        RandomStream random = RandomKey.FromSeed(seed)[0].Stream();
        var drawn = new int[Require.NodeCount(nodeCount)];
        for (int node = 0; node < nodeCount; node++)
        {
            drawn[node] = (int)law.Draw(ref random);
        }

        return Pair(drawn, seed, cancellation);
    }

    private static ErasedGraph Pair(IReadOnlyList<int> degrees, long seed, CancellationToken cancellation)
    {
        long total = degrees.Sum(degree => (long)degree);
        var edges = new EdgeList(total / 2, cancellation: cancellation);
        var ends = new int[total];
        for (int node = 0, filled = 0; node < degrees.Count; filled += degrees[node++])
        {
            ends.AsSpan(filled, degrees[node]).Fill(node);
        }

        RandomStream random = RandomKey.FromSeed(seed).Stream();
        for (int left = ends.Length; left >= 2;)
        {
            edges.Add(TakeAny(ends, ref left, ref random), TakeAny(ends, ref left, ref random));
        }

        return new(new(edges.Build(degrees.Count)) { Seed = seed }, edges.Loops, edges.Repeats);
    }

    private static int TakeAny(int[] ends, ref int left, ref RandomStream random)
    {
        ref int slot = ref ends[random.NextIndex(left)];
        int node = slot;
        slot = ends[--left];
        return node;
    }
}
