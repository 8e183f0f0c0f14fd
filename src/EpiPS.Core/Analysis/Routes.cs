using EpiPS.Graphs;

namespace EpiPS.Analysis;

/// <summary>One person on a path, and how far they are from its start.</summary>
public sealed record PathStep(int Step, string Id, double Distance);

/// <summary>
/// Paths and cuts between two people. Written by hand to stop at the target, and on Ctrl+C, without copying the graph.
/// </summary>
internal static class Routes
{
    /// <summary>A shortest path, with weights as lengths if asked; empty if there is none.</summary>
    public static PathStep[] Shortest(
        ContactGraph graph, string source, string target, bool weighted = false, CancellationToken cancellation = default)
    {
        (int start, int goal) = (graph.Ids.Resolve(source, "Source"), graph.Ids.Resolve(target, "Target"));
        double[]? lengths = EdgeValues.Of(graph, weighted);
        var reached = Search(graph.Adjacency, start, goal, slot => lengths?[slot] ?? 1, cancellation);
        return reached.ContainsKey(goal)
            ?
            [
                .. Back(reached, goal)
                    .Reverse()
                    .Select((node, step) => new PathStep(step, graph.Ids[node], reached[node].Distance)),
            ]
            : [];
    }

    /// <summary>The fewest edges, or the lightest, whose removal parts two people (Edmonds and Karp).</summary>
    public static ContactEdge[] MinimumCut(
        ContactGraph graph, string source, string target, bool weighted = false, CancellationToken cancellation = default)
    {
        (int start, int goal) = (graph.Ids.Resolve(source, "Source"), graph.Ids.Resolve(target, "Target"));
        if (start == goal)
        {
            throw new EpiException("SameNode", $"Source and Target are both '{source}'. Name two people.");
        }

        Adjacency edges = graph.Adjacency;
        double[] spare = [.. EdgeValues.Of(graph, weighted) ?? Enumerable.Repeat(1.0, edges.Neighbors.Length)];
        while (true)
        {
            var reached = Search(edges, start, goal, slot => spare[slot] > 0 ? 1 : double.PositiveInfinity, cancellation);
            if (!reached.ContainsKey(goal))
            {
                return
                [
                    .. edges
                        .Edges()
                        .Where(edge => reached.ContainsKey(edge.Source) != reached.ContainsKey(edge.Target))
                        .Select(edge => new ContactEdge(graph.Ids[edge.Source], graph.Ids[edge.Target])
                        {
                            Weight = edges.Weights?[edge.Slot],
                        }),
                ];
            }

            int[] path = [.. Back(reached, goal).SkipLast(1)];
            double flow = path.Min(node => spare[edges.Slot(reached[node].Previous, node)]);
            foreach (int node in path)
            {
                spare[edges.Slot(reached[node].Previous, node)] -= flow;
                spare[edges.Slot(node, reached[node].Previous)] += flow;
            }
        }
    }

    private static IEnumerable<int> Back(Dictionary<int, (int Previous, double Distance)> reached, int node)
    {
        for (; node >= 0; node = reached[node].Previous)
        {
            yield return node;
        }
    }

    private static Dictionary<int, (int Previous, double Distance)> Search(
        Adjacency graph, int start, int goal, Func<int, double> length, CancellationToken cancellation)
    {
        Dictionary<int, (int Previous, double Distance)> reached = new() { [start] = (-1, 0) };
        PriorityQueue<int, double> nearest = new([(start, 0)]);
        while (nearest.TryDequeue(out int node, out double distance) && node != goal)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int slot = graph.Offsets[node]; slot < graph.Offsets[node + 1] && distance == reached[node].Distance; slot++)
            {
                (int other, double through) = (graph.Neighbors[slot], distance + length(slot));
                if (through < (reached.TryGetValue(other, out var known) ? known.Distance : double.PositiveInfinity))
                {
                    reached[other] = (node, through);
                    nearest.Enqueue(other, through);
                }
            }
        }

        return reached;
    }
}
