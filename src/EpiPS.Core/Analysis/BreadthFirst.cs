using EpiPS.Graphs;

namespace EpiPS.Analysis;

/// <summary>
/// Breadth-first search on flat arrays. Written by hand because it runs once for every node and must not allocate.
/// </summary>
internal sealed class BreadthFirst(Adjacency graph)
{
    private readonly int[] _queue = new int[graph.NodeCount];
    private int _reached;

    /// <summary>Steps from the last source, or −1.</summary>
    public int[] Distance { get; } = [.. Enumerable.Repeat(-1, graph.NodeCount)];

    /// <summary>The nodes in reach, nearest first. Valid until the next search.</summary>
    public ReadOnlySpan<int> From(int source)
    {
        int[] distance = Distance;
        int[] queue = _queue;
        foreach (int node in queue.AsSpan(0, _reached))
        {
            distance[node] = -1;
        }

        int count = 1;
        queue[0] = source;
        distance[source] = 0;
        for (int head = 0; head < count; head++)
        {
            int next = distance[queue[head]] + 1;
            foreach (int other in graph[queue[head]])
            {
                if (distance[other] < 0)
                {
                    distance[other] = next;
                    queue[count++] = other;
                }
            }
        }

        return queue.AsSpan(0, _reached = count);
    }

    /// <summary>The sum of the last search's distances.</summary>
    public double TotalDistance() => _queue.Take(_reached).Sum(node => (double)Distance[node]);
}
