using EpiPS.Graphs;

namespace EpiPS.Analysis;

/// <summary>Population moments of the degrees. What is undefined, such as a regular graph's skewness, is null.</summary>
/// <param name="MeanExcess">The mean number of other edges of the node at the end of a random edge.</param>
internal sealed record DegreeMoments(double Mean, double Variance, double? Skewness, double? MeanExcess, int Maximum)
{
    public static DegreeMoments Of(Adjacency graph)
    {
        int count = Math.Max(graph.NodeCount, 1);
        int maximum = 0;
        double mean = (double)graph.Neighbors.Length / count;
        double second = 0;
        double third = 0;
        double pairs = 0;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            int degree = graph.Degree(node);
            double deviation = degree - mean;
            second += deviation * deviation;
            third += deviation * deviation * deviation;
            pairs += degree * (degree - 1.0);
            maximum = Math.Max(maximum, degree);
        }

        double variance = second / count;
        return new(
            mean, variance, variance > 0 ? third / count / Math.Pow(variance, 1.5) : null,
            mean > 0 ? pairs / graph.Neighbors.Length : null, maximum);
    }

    /// <summary>The correlation of the degrees at the two ends of an edge; null if they never differ.</summary>
    public static double? Assortativity(Adjacency graph)
    {
        double mean = 1 + Of(graph).MeanExcess ?? 0;
        double variance = 0;
        double covariance = 0;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            double deviation = graph.Degree(node) - mean;
            variance += graph.Degree(node) * deviation * deviation;
            foreach (int other in graph[node])
            {
                covariance += deviation * (graph.Degree(other) - mean);
            }
        }

        return variance > 0 ? covariance / variance : null;
    }
}
