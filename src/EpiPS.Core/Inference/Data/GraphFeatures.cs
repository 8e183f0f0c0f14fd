using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>
/// What summaries are learned from, for an observed graph: its growth over time, and the details of its last state.
/// </summary>
internal static class GraphFeatures
{
    // Degrees, the sizes of clusters and the lags along links are counted in classes that double in width.
    private const int DegreeClasses = 8;
    private const int SizeClasses = 6;
    private const int LagClasses = 7;

    /// <summary>Links between the spontaneously detected, the traced, and one of each in either order.</summary>
    private const int LinkTypes = 4;

    /// <summary>Puts a logarithm or the root of a share on about the scale of a count's root.</summary>
    private const double Stretch = 4;

    /// <summary>
    /// Counts of people by degree, of clusters by size, and of links by lag and by type; then the triangles and the hub.
    /// </summary>
    /// <param name="graph">In order of detection.</param>
    /// <param name="types">1 for the traced, if that is known.</param>
    public static double[] Details(ContactGraph graph, double[]? types, DisjointSets clusters, double span)
    {
        var details = new double[DegreeClasses + SizeClasses + 2 * LagClasses + LinkTypes + 2];
        Span<double> degrees = details.AsSpan(0, DegreeClasses);
        Span<double> sizes = details.AsSpan(DegreeClasses, SizeClasses);
        Span<double> lags = details.AsSpan(DegreeClasses + SizeClasses, 2 * LagClasses);
        Span<double> links = details.AsSpan(DegreeClasses + SizeClasses + 2 * LagClasses, LinkTypes);
        double[] detected = ObservedGraph.DetectionTimes(graph);
        var members = new int[graph.NodeCount];
        var metBy = new int[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            ReadOnlySpan<int> contacts = graph.Adjacency[node];
            degrees[ClassOf(contacts.Length < 4 ? contacts.Length : 2 + Math.Log2(contacts.Length), DegreeClasses)]++;
            details[^1] = Math.Max(details[^1], contacts.Length);
            members[clusters.Root(node)]++;
            int type = (int)(types?[node] ?? 0);
            foreach (int earlier in contacts[..Search.FirstAbove(contacts, node)])
            {
                double lag = (detected[node] - detected[earlier]) / span;
                lags[type * LagClasses + ClassOf(LagClasses + Math.Log2(lag), LagClasses)]++;
                links[2 * type + (int)(types?[earlier] ?? 0)]++;
                foreach (int third in graph.Adjacency[earlier][..Search.FirstAbove(graph.Adjacency[earlier], earlier)])
                {
                    details[^2] += metBy[third] == node ? 1 : 0;
                }

                metBy[earlier] = node;
            }
        }

        foreach (int size in members.Where(size => size > 1))
        {
            sizes[ClassOf(Math.Log2(size - 1), SizeClasses)]++;
        }

        return details;
    }

    /// <param name="types">How many of the statistics at each time count new detections.</param>
    public static double[] Of(Sample sample, int times, int types)
    {
        int width = sample.Statistics.Length / times;
        List<double> features = [];
        double people = 0;
        for (int statistic = 0; statistic < width; statistic++)
        {
            double[] course = [.. Enumerable.Range(0, times).Select(time => sample.Statistics[time * width + statistic])];
            if (statistic < types)
            {
                SeriesFeatures.AddBlocks(features, course);
                people += course.Sum();
            }
            else
            {
                features.AddRange(course.Select(Math.Sqrt));
                features.Add(Stretch * Math.Log(1 + course[^1]));
            }
        }

        features.Add(Stretch * Math.Log(1 + people));
        foreach (double count in sample.Details ?? [])
        {
            features.Add(Math.Sqrt(count));
            features.Add(Stretch * Math.Sqrt(count / (1 + people)));
        }

        return [.. features];
    }

    private static int ClassOf(double place, int classes) => (int)Math.Clamp(place, 0, classes - 1);
}
