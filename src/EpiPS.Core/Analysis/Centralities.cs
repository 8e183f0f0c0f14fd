using EpiPS.Execution;
using EpiPS.Graphs;

namespace EpiPS.Analysis;

public enum CentralityKind
{
    Degree,
    Eigenvector,
    Betweenness,
    Closeness,
    CoreNumber,
    Clustering,
}

/// <summary>Unweighted centralities, scaled as NetworkX scales them.</summary>
internal static class Centralities
{
    public static double[] Of(Adjacency graph, CentralityKind kind, WorkOptions work) =>
        kind switch
        {
            CentralityKind.Degree =>
            [
                .. Enumerable.Range(0, graph.NodeCount).Select(node => graph.Degree(node) / Math.Max(1.0, graph.NodeCount - 1)),
            ],
            CentralityKind.Eigenvector => LeadingEigenvector.Of(graph, work.Cancellation).Vector,
            CentralityKind.Betweenness => Betweenness(graph, work),
            CentralityKind.Closeness => Closeness(graph, work),
            CentralityKind.CoreNumber => CoreNumbers(graph, work.Cancellation),
            _ => Clustering.Of(graph, work.Cancellation).Local,
        };

    /// <summary>Brandes's algorithm.</summary>
    private static double[] Betweenness(Adjacency graph, WorkOptions work)
    {
        int count = graph.NodeCount;
        double[] total = new double[count];
        double[] paths = new double[count];
        double[] share = new double[count];
        var search = new BreadthFirst(graph);
        double Sum(double[] values, int node, int step)
        {
            double sum = 0;
            foreach (int other in graph[node])
            {
                sum += search.Distance[other] == search.Distance[node] + step ? values[other] : 0;
            }

            return sum;
        }

        for (int source = 0; source < count; source++)
        {
            work.Step("Betweenness", source, count);
            ReadOnlySpan<int> order = search.From(source);
            foreach (int node in order)
            {
                paths[node] = node == source ? 1 : Sum(paths, node, -1);
            }

            for (int i = order.Length - 1; i > 0; i--)
            {
                double dependency = paths[order[i]] * Sum(share, order[i], 1);
                share[order[i]] = (1 + dependency) / paths[order[i]];
                total[order[i]] += dependency / Math.Max(1, (count - 1.0) * (count - 2));
            }
        }

        return total;
    }

    /// <summary>Scaled by the share of the others in reach (Wasserman and Faust), so that small components do not win.</summary>
    private static double[] Closeness(Adjacency graph, WorkOptions work)
    {
        var search = new BreadthFirst(graph);
        return [.. Enumerable.Range(0, graph.NodeCount).Select(node =>
        {
            work.Step("Closeness", node, graph.NodeCount);
            double others = search.From(node).Length - 1;
            return others == 0 ? 0 : others / search.TotalDistance() * others / (graph.NodeCount - 1);
        })];
    }

    private static double[] CoreNumbers(Adjacency graph, CancellationToken cancellation)
    {
        double[] core = [.. Enumerable.Range(0, graph.NodeCount).Select(node => (double)graph.Degree(node))];
        PriorityQueue<int, double> weakest = new(core.Select((degree, node) => (node, degree)));
        while (weakest.TryDequeue(out int node, out double degree))
        {
            cancellation.ThrowIfCancellationRequested();

            // An entry is stale if its node has since lost a neighbour.
            foreach (int other in degree == core[node] ? graph[node] : [])
            {
                if (core[other] > degree)
                {
                    weakest.Enqueue(other, --core[other]);
                }
            }
        }

        return core;
    }
}
