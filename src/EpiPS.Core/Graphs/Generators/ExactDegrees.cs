using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>Simple graphs with exactly the degrees asked for: Havel and Hakimi's construction, then edge swaps.</summary>
public static class ExactDegrees
{
    public static ContactGraph Regular(int nodeCount, int degree, long seed, CancellationToken cancellation = default) =>
        FromSequence(
            [.. Enumerable.Repeat(Require.AtLeast(degree, 0, "Degree"), Require.NodeCount(nodeCount))], seed, cancellation);

    public static ContactGraph FromSequence(IReadOnlyList<int> degrees, long seed, CancellationToken cancellation = default)
    {
        (int Source, int Target)[] edges = Construct(degrees, cancellation)
            ?? throw new EpiException(
                "NotGraphical",
                $"No simple graph has these degrees. "
                    + $"Their sum must be even, and the largest need enough other nodes to link to.");
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        Rewiring.Swap(edges, ref random, cancellation);
        var list = new EdgeList(edges.Length, cancellation: cancellation);
        Array.ForEach(edges, edge => list.Add(edge.Source, edge.Target));
        return new(list.Build(degrees.Count)) { Seed = seed };
    }

    /// <summary>The edges of one simple graph with these degrees, or null if there is none.</summary>
    internal static (int Source, int Target)[]? Construct(IReadOnlyList<int> degrees, CancellationToken cancellation)
    {
        if (degrees.Any(degree => Require.AtLeast(degree, 0, "A degree in DegreeSequence") >= degrees.Count))
        {
            return null;
        }

        List<(int, int)> edges = new(EdgeList.Capacity(degrees.Sum(degree => degree / 2.0)));
        PriorityQueue<int, int> open = new(degrees.Select((degree, node) => (node, -degree)).Where(entry => entry.Item2 < 0));
        List<(int, int)> unfinished = [];
        while (open.TryDequeue(out int node, out int lack))
        {
            cancellation.ThrowIfCancellationRequested();
            for (unfinished.Clear(); lack < 0; lack++)
            {
                if (!open.TryDequeue(out int other, out int otherLack))
                {
                    return null;
                }

                edges.Add((node, other));
                if (otherLack < -1)
                {
                    unfinished.Add((other, otherLack + 1));
                }
            }

            open.EnqueueRange(unfinished);
        }

        return [.. edges];
    }
}
