using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Matching;

/// <summary>What each node's surroundings look like, in numbers that can be compared between graphs.</summary>
internal sealed class NodeShapes
{
    private const int NearRounds = 2;
    private const int FarRounds = 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NodeShapes(Adjacency graph, ScoreRow layout)
    {
        int count = graph.NodeCount;
        DisjointSets components = graph.Components();
        NearColor = layout.NewRow<int>();
        FarColor = layout.NewRow<int>();
        Reach = layout.NewRow<float>();
        Component = layout.NewRow<float>();

        // Colour refinement: a colour is a hash of the last one and of the multiset of the neighbours'.
        ulong[] colors = new ulong[count];
        ulong[] next = new ulong[count];
        Array.Fill(colors, RandomStream.Increment);
        for (int round = 1; round <= FarRounds; round++)
        {
            for (int node = 0; node < count; node++)
            {
                ulong sum = 0x2545F4914F6CDD1D * colors[node];
                foreach (int other in graph[node])
                {
                    sum += colors[other];
                }

                next[node] = RandomStream.Mix(sum);
                NearColor[node] = round == NearRounds ? (int)next[node] : NearColor[node];
            }

            (colors, next) = (next, colors);
        }

        for (int node = 0; node < count; node++)
        {
            int onward = 0;
            foreach (int other in graph[node])
            {
                onward += graph.Degree(other);
            }

            FarColor[node] = (int)RandomStream.Mix(colors[node] + (ulong)components.SizeOf(node));
            Reach[node] = MathF.Sqrt(onward);
            Component[node] = MathF.Sqrt(Math.Min(components.SizeOf(node), 64));
        }
    }

    /// <summary>Equal where the trees of depth 2 around two nodes are.</summary>
    public int[] NearColor { get; }

    /// <summary>Equal where two nodes can very probably be exchanged by an isomorphism of their components.</summary>
    public int[] FarColor { get; }

    /// <summary>Grows with the neighbours' degrees.</summary>
    public float[] Reach { get; }

    /// <summary>Grows with the size of the component, while that is small.</summary>
    public float[] Component { get; }
}
