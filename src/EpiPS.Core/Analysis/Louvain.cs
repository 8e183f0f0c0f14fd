using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Analysis;

/// <summary>
/// Louvain's method, with the moves repeated at every level on the way back, and communities split until connected.
/// </summary>
internal sealed class Louvain(double resolution, CancellationToken cancellation)
{
    /// <summary>The best of several starts: each node's community, numbered from 0.</summary>
    public (int[] Labels, double Modularity) Best(Adjacency graph, int starts, RandomKey key)
    {
        double[] strengths = [.. Enumerable.Range(0, graph.NodeCount).Select(node =>
            graph.Weights?[graph.Offsets[node]..graph.Offsets[node + 1]].Sum() ?? graph.Degree(node))];
        return Enumerable.Range(0, starts).Select(start => Partition(graph, strengths, key[start]))
            .Select(labels => (labels, modularity: Modularity(graph, strengths, labels))).MaxBy(found => found.modularity);
    }

    private static double[] Totals(double[] strengths, int[] labels)
    {
        var totals = new double[labels.Length];
        for (int node = 0; node < labels.Length; node++)
        {
            totals[labels[node]] += strengths[node];
        }

        return totals;
    }

    private static int[] ConnectedParts(Adjacency graph, int[] labels)
    {
        var sets = new DisjointSets(labels.Length);
        foreach ((int source, int target, _) in graph.Edges().Where(edge => labels[edge.Source] == labels[edge.Target]))
        {
            sets.Join(source, target);
        }

        Dictionary<int, int> numbers = [];
        return
        [
            .. Enumerable
                .Range(0, labels.Length)
                .Select(sets.Root)
                .Select(root => numbers.TryAdd(root, numbers.Count) ? numbers.Count - 1 : numbers[root]),
        ];
    }

    private double Modularity(Adjacency graph, double[] strengths, int[] labels)
    {
        double total = strengths.Sum();
        double inside = graph
            .Edges()
            .Where(edge => labels[edge.Source] == labels[edge.Target])
            .Sum(edge => graph.Weights?[edge.Slot] ?? 1);
        return total == 0
            ? 0
            : 2 * inside / total - resolution * Totals(strengths, labels).Sum(sum => sum * sum) / (total * total);
    }

    private int[] Partition(Adjacency graph, double[] strengths, RandomKey key)
    {
        int[] labels = Move(graph, strengths, [.. Enumerable.Range(0, graph.NodeCount)], key[0]);
        int count = labels.DefaultIfEmpty(-1).Max() + 1;
        if (count == graph.NodeCount)
        {
            return labels;
        }

        var between = new EdgeList(weighted: true, cancellation: cancellation);
        foreach ((int source, int target, int slot) in graph.Edges())
        {
            between.Add(labels[source], labels[target], graph.Weights?[slot] ?? 1);
        }

        int[] coarse = Partition(between.Build(count), Totals(strengths, labels)[..count], key[1]);
        return Move(graph, strengths, Array.ConvertAll(labels, label => coarse[label]), key[2]);
    }

    /// <summary>
    /// Moves nodes to their best neighbouring community, looking again only at those whose neighbour has moved.
    /// </summary>
    private int[] Move(Adjacency graph, double[] strengths, int[] labels, RandomKey key)
    {
        double[] totals = Totals(strengths, labels);
        double[] links = new double[labels.Length];
        double penalty = resolution / Math.Max(strengths.Sum(), double.Epsilon);
        int[] order = [.. Enumerable.Range(0, labels.Length)];
        key.Stream().Shuffle(order.AsSpan());
        var waiting = new Queue<int>(order);
        var settled = new bool[labels.Length];
        while (waiting.TryDequeue(out int node))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int slot = graph.Offsets[node]; slot < graph.Offsets[node + 1]; slot++)
            {
                links[labels[graph.Neighbors[slot]]] += graph.Weights?[slot] ?? 1;
            }

            int old = labels[node];
            totals[old] -= strengths[node];
            double best = links[old] - penalty * strengths[node] * totals[old] + Tolerances.Tie * strengths[node];
            foreach (int other in graph[node])
            {
                if (links[labels[other]] - penalty * strengths[node] * totals[labels[other]] is double gain && gain > best)
                {
                    best = gain;
                    labels[node] = labels[other];
                }
            }

            totals[labels[node]] += strengths[node];
            settled[node] = true;
            foreach (int other in graph[node])
            {
                links[labels[other]] = 0;
                if (labels[node] != old && labels[other] != labels[node] && settled[other])
                {
                    settled[other] = false;
                    waiting.Enqueue(other);
                }
            }
        }

        return ConnectedParts(graph, labels);
    }
}
