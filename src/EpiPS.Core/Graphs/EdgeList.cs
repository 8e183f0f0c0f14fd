using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiPS.Graphs;

/// <summary>Collects edges and builds a simple graph: loops are dropped, and repeats merge with their weights added.</summary>
internal sealed class EdgeList(double expectedCount = 0, bool weighted = false, CancellationToken cancellation = default)
{
    /// <summary>Both directions of every edge must fit in one array.</summary>
    public const int MostEdges = 1_000_000_000;

    private const int CheckEvery = 0xFFFF;

    /// <summary>An edge takes this in the adjacency, and as much again in this list.</summary>
    private const int BytesPerEdge = 8;

    private readonly List<(int Source, int Target)> _edges = new(Capacity(expectedCount, copies: 2));
    private readonly List<double>? _weights = weighted ? [] : null;

    public int Count => _edges.Count;

    /// <summary>How many self-contacts were dropped.</summary>
    public int Loops { get; private set; }

    /// <summary>How many edges repeated an earlier pair, in either direction. Known after <see cref="Build"/>.</summary>
    public int Repeats { get; private set; }

    /// <summary>Refuses a number of edges that no graph can have, or that the memory at hand cannot take.</summary>
    public static int Capacity(double edgeCount, int copies = 1)
    {
        RequireCountable(edgeCount);
        Require.Memory(edgeCount * BytesPerEdge * copies, () => Message.Invariant($"A graph of about {edgeCount:N0} edges"));
        return (int)edgeCount;
    }

    public static void RequireCountable(double edgeCount)
    {
        if (!(edgeCount <= MostEdges))
        {
            throw new EpiException(
                "GraphTooLarge",
                $"The graph would have about {edgeCount:N0} edges, and the limit is {MostEdges:N0}. "
                + $"Use fewer nodes or a lower degree.",
                EpiErrorKind.LimitExceeded);
        }
    }

    public void Add(int source, int target, double weight = 1)
    {
        if (source == target)
        {
            Loops++;
            return;
        }

        if ((_edges.Count & CheckEvery) == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            RequireCountable(_edges.Count);
        }

        _edges.Add((source, target));
        _weights?.Add(weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Adjacency Build(int nodeCount)
    {
        ReadOnlySpan<(int Source, int Target)> edges = CollectionsMarshal.AsSpan(_edges);
        var offsets = new int[nodeCount + 1];
        foreach ((int source, int target) in edges)
        {
            offsets[source]++;
            offsets[target]++;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            offsets[node + 1] += offsets[node];
        }

        // Each row fills from its end, which leaves offsets at the row starts.
        var neighbors = new int[2 * edges.Length];
        double[]? weights = _weights is null ? null : new double[neighbors.Length];
        for (int i = edges.Length - 1; i >= 0; i--)
        {
            if ((i & CheckEvery) == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            // The rows' ends are fetched well ahead, and the slots that they point to after them.
            (int far, int otherFar) = edges[Math.Max(0, i - 32)];
            (int near, int otherNear) = edges[Math.Max(0, i - 16)];
            Hardware.Prefetch(offsets, far);
            Hardware.Prefetch(offsets, otherFar);
            Hardware.Prefetch(neighbors, offsets[near] - 1);
            Hardware.Prefetch(neighbors, offsets[otherNear] - 1);
            (int source, int target) = edges[i];
            int forward = --offsets[source];
            int backward = --offsets[target];
            neighbors[forward] = target;
            neighbors[backward] = source;
            if (weights is not null)
            {
                weights[forward] = weights[backward] = _weights![i];
            }
        }

        int kept = SortAndMerge(offsets, neighbors, weights);
        Repeats = (neighbors.Length - kept) / 2;
        return Repeats == 0 ? new(offsets, neighbors, weights) : new(offsets, neighbors[..kept], weights?[..kept]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SortAndMerge(int[] offsets, int[] neighbors, double[]? weights)
    {
        int kept = 0;
        for (int node = 0; node < offsets.Length - 1; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            int start = offsets[node];
            int end = offsets[node + 1];
            offsets[node] = kept;
            if (weights is not null || !TrySortByRanks(neighbors.AsSpan(start..end)))
            {
                Array.Sort(neighbors, weights, start, end - start);
            }

            for (int slot = start, next; slot < end; slot = next)
            {
                for (next = slot + 1; next < end && neighbors[next] == neighbors[slot];)
                {
                    next++;
                }

                if (weights is not null)
                {
                    weights[kept] = Sum(weights.AsSpan(slot..next));
                }

                neighbors[kept++] = neighbors[slot];
            }
        }

        return offsets[^1] = kept;
    }

    /// <summary>
    /// Most rows are short. Counting the smaller neighbours of each then beats a sort, whose branches mispredict.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TrySortByRanks(Span<int> row)
    {
        Span<int> given = stackalloc int[16];
        given.Fill(int.MaxValue);
        if (!row.TryCopyTo(given))
        {
            return false;
        }

        Vector256<int> low = Vector256.Create<int>(given);
        Vector256<int> high = Vector256.Create<int>(given[8..]);
        for (int place = 0; place < row.Length; place++)
        {
            Vector256<int> own = Vector256.Create(given[place]);
            uint less = Bits(Vector256.LessThan(low, own), Vector256.LessThan(high, own));
            uint same = Bits(Vector256.Equals(low, own), Vector256.Equals(high, own));
            row[BitOperations.PopCount(less | (same & ((1u << place) - 1)))] = given[place];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Bits(Vector256<int> low, Vector256<int> high) =>
        low.ExtractMostSignificantBits() | high.ExtractMostSignificantBits() << 8;

    /// <summary>Adds in ascending order, so that both directions of an edge get the same weight to the last bit.</summary>
    private static double Sum(Span<double> weights)
    {
        weights.Sort();
        double sum = 0;
        foreach (double weight in weights)
        {
            sum += weight;
        }

        return sum;
    }
}
