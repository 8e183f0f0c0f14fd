using EpiPS.Graphs;

namespace EpiPS.Analysis;

internal static class EdgeValues
{
    /// <summary>The weights if they were asked for, and otherwise null.</summary>
    public static double[]? Of(ContactGraph graph, bool weighted)
    {
        if (!weighted)
        {
            return null;
        }

        if (graph.Adjacency.Weights is { } weights && weights.All(weight => weight >= 0))
        {
            return weights;
        }

        throw new EpiException(
            "NoWeights", $"-Weighted needs edge weights of 0 or more. Import the graph with -WeightColumn, or leave it out.");
    }
}
