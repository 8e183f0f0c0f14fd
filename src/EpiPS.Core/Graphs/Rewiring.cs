using EpiPS.Randomness;

namespace EpiPS.Graphs;

/// <summary>Degree-preserving rewiring by double edge swaps.</summary>
internal static class Rewiring
{
    private const int SwapsPerEdge = 20;

    /// <summary>
    /// A refused swap counts as a step, which makes every simple graph with these degrees equally likely in the long run.
    /// </summary>
    public static void Swap((int Source, int Target)[] edges, ref RandomStream random, CancellationToken cancellation)
    {
        static (int, int) Key(int node, int other) => (Math.Min(node, other), Math.Max(node, other));
        HashSet<(int, int)> present = [.. edges.Select(edge => Key(edge.Source, edge.Target))];
        for (long step = (long)SwapsPerEdge * edges.Length; step > 0; step--)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = random.NextIndex(edges.Length);
            int second = random.NextIndex(edges.Length);
            (int a, int b) = edges[first];
            (int c, int d) = random.NextIndex(2) == 0 ? edges[second] : (edges[second].Target, edges[second].Source);
            if (first != second && a != d && c != b && !present.Contains(Key(a, d)) && !present.Contains(Key(c, b)))
            {
                present.Remove(Key(a, b));
                present.Remove(Key(c, d));
                present.Add(Key(a, d));
                present.Add(Key(c, b));
                edges[first] = (a, d);
                edges[second] = (c, b);
            }
        }
    }
}
