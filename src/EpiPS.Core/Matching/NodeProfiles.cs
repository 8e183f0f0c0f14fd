using EpiPS.Analysis;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// How unlike the surroundings of two nodes are, by their degrees, their clustering and their neighbours' means of both. Unlike
/// the colours of <see cref="NodeShapes"/>, these change little when a few edges do.
/// </summary>
internal static class NodeProfiles
{
    /// <summary>For each feature, its value at each node. Degrees are scaled as if the graph had this mean degree.</summary>
    public static float[][] Of(Adjacency graph, double meanDegree, int length, CancellationToken cancellation)
    {
        float scale = (float)(meanDegree * graph.NodeCount / (2.0 * graph.EdgeCount));
        float[][] features = [new float[length], new float[length], new float[length], new float[length]];
        double[] clustering = Clustering.Of(graph, cancellation).Local;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            features[0][node] = scale * graph.Degree(node);
            features[1][node] = (float)clustering[node];
        }

        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach (int other in graph[node])
            {
                features[2][node] += features[0][other] / graph.Degree(node);
                features[3][node] += features[1][other] / graph.Degree(node);
            }
        }

        return features;
    }
}
