using EpiPS.Randomness;

namespace EpiPS.Graphs.Generators;

/// <summary>A ring of nearest neighbours in which each edge's far end moves, with some probability, to a random node.</summary>
public static class WattsStrogatz
{
    /// <param name="neighborCount">Each node's degree on the ring: half on either side.</param>
    public static ContactGraph Create(
        int nodeCount, int neighborCount, double rewireProbability, long seed, CancellationToken cancellation = default)
    {
        Require.Probability(rewireProbability, "RewireProbability");
        if (neighborCount < 2 || neighborCount % 2 != 0 || neighborCount >= Require.NodeCount(nodeCount))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"NeighborCount is {neighborCount}. It counts both sides of the ring: "
                    + $"give an even number from 2 to below NodeCount ({nodeCount}).");
        }

        // Node v owns the edges to farEnds[v·half ..], so a pair is linked if either owns the other.
        int half = neighborCount / 2;
        var farEnds = new int[EdgeList.Capacity((double)nodeCount * half)];
        for (int slot = 0; slot < farEnds.Length; slot++)
        {
            farEnds[slot] = (slot / half + slot % half + 1) % nodeCount;
        }

        bool Owns(int node, int other) => farEnds.AsSpan(node * half, half).Contains(other);
        int[] degrees = [.. Enumerable.Repeat(neighborCount, nodeCount)];
        var edges = new EdgeList(farEnds.Length, cancellation: cancellation);
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        for (int lap = 0; lap < half; lap++)
        {
            for (int node = 0; node < nodeCount; node++)
            {
                ref int farEnd = ref farEnds[node * half + lap];
                if (random.NextDouble() < rewireProbability && degrees[node] < nodeCount - 1)
                {
                    int target;
                    do
                    {
                        target = random.NextIndex(nodeCount);
                    }
                    while (target == node || Owns(node, target) || Owns(target, node));
                    degrees[farEnd]--;
                    degrees[farEnd = target]++;
                }

                edges.Add(node, farEnd);
            }
        }

        return new(edges.Build(nodeCount)) { Seed = seed };
    }
}
