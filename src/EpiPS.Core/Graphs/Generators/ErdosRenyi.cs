using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>Uniform random graphs, in time proportional to nodes plus edges.</summary>
public static class ErdosRenyi
{
    /// <summary>G(n, p): each pair is an edge with this probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ContactGraph WithEdgeProbability(
        int nodeCount, double edgeProbability, long seed, CancellationToken cancellation = default)
    {
        Require.Probability(edgeProbability, "EdgeProbability");
        double expected = PairCount(nodeCount) * edgeProbability;
        EdgeList.Capacity(expected + 6 * Math.Sqrt(expected));

        // The same draws are made twice, to count and then to fill, which halves the memory. Each row fills in ascending order.
        int[] offsets = new int[nodeCount + 2];
        int[] neighbors = [];
        for (int pass = 0; pass < 2; pass++)
        {
            var pairs = new GeometricSkips(PairCount(nodeCount), edgeProbability);
            RandomStream random = RandomKey.FromSeed(seed).Stream();
            for (long rowStart = 0, row = 0; pairs.MoveNext(ref random);)
            {
                for (; pairs.Current >= rowStart + row; rowStart += row++)
                {
                    cancellation.ThrowIfCancellationRequested();
                }

                int node = (int)row;
                int other = (int)(pairs.Current - rowStart);
                if (pass == 0)
                {
                    offsets[node + 2]++;
                    offsets[other + 2]++;
                }
                else
                {
                    neighbors[offsets[node + 1]++] = other;
                    neighbors[offsets[other + 1]++] = node;
                }
            }

            for (int node = 1; pass == 0 && node < offsets.Length; node++)
            {
                offsets[node] += offsets[node - 1];
            }

            neighbors = pass == 0 ? new int[offsets[^1]] : neighbors;
        }

        return new(new(offsets[..^1], neighbors)) { Seed = seed };
    }

    /// <summary>G(n, p) with p = meanDegree / (n − 1).</summary>
    public static ContactGraph WithMeanDegree(
        int nodeCount, double meanDegree, long seed,
        CancellationToken cancellation = default)
    {
        if (Require.NonNegative(meanDegree, "MeanDegree") <= Require.NodeCount(nodeCount, minimum: 1) - 1)
        {
            return WithEdgeProbability(nodeCount, meanDegree / Math.Max(1, nodeCount - 1), seed, cancellation);
        }

        throw new EpiException(
            Require.OutOfRange,
            $"MeanDegree is {meanDegree}, but each of {nodeCount} nodes has only {nodeCount - 1} others. "
                + $"Lower it, or add nodes.");
    }

    /// <summary>G(n, m): every graph with exactly this many edges is equally likely.</summary>
    public static ContactGraph WithEdgeCount(int nodeCount, int edgeCount, long seed, CancellationToken cancellation = default)
    {
        long pairs = PairCount(nodeCount);
        if (Require.AtLeast(edgeCount, 0, "EdgeCount") > pairs)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"EdgeCount is {edgeCount}, but {nodeCount} nodes make only {pairs} pairs. Lower it, or add nodes.");
        }

        // Floyd's sampling: one draw for each edge, however dense the graph.
        var edges = new EdgeList(edgeCount, cancellation: cancellation);
        var chosen = new HashSet<long>(edgeCount);
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        for (long last = pairs - edgeCount; last < pairs; last++)
        {
            long pair = (long)Math.BigMul(random.NextBits(), (ulong)last + 1, out _);
            if (!chosen.Add(pair))
            {
                chosen.Add(pair = last);
            }

            AddPair(edges, pair);
        }

        return new(edges.Build(nodeCount)) { Seed = seed };
    }

    /// <summary>The graph with every edge.</summary>
    public static ContactGraph Complete(int nodeCount, CancellationToken cancellation = default) =>
        new(WithEdgeProbability(nodeCount, 1, 0, cancellation).Adjacency);

    private static long PairCount(int nodeCount) => (long)Require.NodeCount(nodeCount) * (nodeCount - 1) / 2;

    /// <summary>Pairs are numbered (1,0), (2,0), (2,1), (3,0), ...</summary>
    private static void AddPair(EdgeList edges, long pair)
    {
        long row = (long)(0.5 + Math.Sqrt(0.25 + 2.0 * pair));

        // The root can round across a row's boundary.
        row += pair >= row * (row + 1) / 2 ? 1 : pair < row * (row - 1) / 2 ? -1 : 0;
        edges.Add((int)row, (int)(pair - row * (row - 1) / 2));
    }
}
