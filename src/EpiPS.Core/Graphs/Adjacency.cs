using System.Runtime.CompilerServices;

namespace EpiPS.Graphs;

/// <summary>
/// A simple undirected graph in compressed sparse rows. Node v's neighbours are Neighbors[Offsets[v] .. Offsets[v + 1]],
/// ascending, so each edge stands twice; Weights, if any, runs beside Neighbors. The arrays are never changed.
/// </summary>
internal sealed record Adjacency(int[] Offsets, int[] Neighbors, double[]? Weights = null)
{
    public int NodeCount => Offsets.Length - 1;

    public int EdgeCount => Neighbors.Length / 2;

    public ReadOnlySpan<int> this[int node] => Neighbors.AsSpan(Offsets[node], Degree(node));

    public static Adjacency Edgeless(int nodeCount) => new(new int[nodeCount + 1], []);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int node) => Offsets[node + 1] - Offsets[node];

    public bool HasEdge(int node, int other) => this[node].BinarySearch(other) >= 0;

    /// <summary>The place of an existing edge in <see cref="Neighbors"/>, in the first node's row.</summary>
    public int Slot(int node, int other) => Offsets[node] + this[node].BinarySearch(other);

    /// <summary>
    /// Each edge once, lower end first, with its place in <see cref="Neighbors"/>. This order numbers the edges.
    /// </summary>
    public IEnumerable<(int Source, int Target, int Slot)> Edges()
    {
        for (int node = 0; node < NodeCount; node++)
        {
            for (int slot = Offsets[node]; slot < Offsets[node + 1]; slot++)
            {
                if (Neighbors[slot] > node)
                {
                    yield return (node, Neighbors[slot], slot);
                }
            }
        }
    }

    /// <summary>The subgraph on distinct nodes, numbered as listed.</summary>
    public Adjacency Induced(int[] nodes)
    {
        var place = new int[NodeCount];
        for (int i = 0; i < nodes.Length; i++)
        {
            place[nodes[i]] = i + 1;
        }

        var edges = new EdgeList(weighted: Weights is not null);
        for (int i = 0; i < nodes.Length; i++)
        {
            for (int slot = Offsets[nodes[i]]; slot < Offsets[nodes[i] + 1]; slot++)
            {
                if (place[Neighbors[slot]] - 1 > i)
                {
                    edges.Add(i, place[Neighbors[slot]] - 1, Weights?[slot] ?? 1);
                }
            }
        }

        return edges.Build(nodes.Length);
    }

    /// <summary>The connected components, over every edge.</summary>
    public DisjointSets Components()
    {
        var components = new DisjointSets(NodeCount);
        for (int node = 0; node < NodeCount; node++)
        {
            foreach (int other in this[node])
            {
                if (other > node)
                {
                    components.Join(node, other);
                }
            }
        }

        return components;
    }
}
