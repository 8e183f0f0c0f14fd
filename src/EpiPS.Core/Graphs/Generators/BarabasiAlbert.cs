using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>
/// Preferential attachment: from a star, each new node links to m distinct older ones in proportion to their degree.
/// </summary>
public static class BarabasiAlbert
{
    /// <returns>A connected graph with m·(n − m) edges.</returns>
    public static ContactGraph Create(int nodeCount, int edgesPerNode, long seed, CancellationToken cancellation = default)
    {
        if (Require.AtLeast(edgesPerNode, 1, "EdgesPerNode") >= Require.NodeCount(nodeCount))
        {
            throw new EpiException(
                Require.OutOfRange, $"EdgesPerNode is {edgesPerNode}. It must be below NodeCount, which is {nodeCount}.");
        }

        int edgeCount = EdgeList.Capacity((double)edgesPerNode * (nodeCount - edgesPerNode));
        var edges = new EdgeList(edgeCount, cancellation: cancellation);
        var ends = new int[2 * edgeCount];
        var lastChosenBy = new int[nodeCount];
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        for (int node = edgesPerNode; node < nodeCount; node++)
        {
            int olderEnds = 2 * edges.Count;
            for (int made = 0; made < edgesPerNode;)
            {
                int target = olderEnds == 0 ? made : ends[random.NextIndex(olderEnds)];
                if (lastChosenBy[target] != node)
                {
                    lastChosenBy[target] = node;
                    ends[2 * edges.Count] = node;
                    ends[2 * edges.Count + 1] = target;
                    edges.Add(node, target);
                    made++;
                }
            }
        }

        return new(edges.Build(nodeCount)) { Seed = seed };
    }
}
