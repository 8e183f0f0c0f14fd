using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>
/// What a line list says of a model's layers: how long after the others of their group or contacts the cases fell ill.
/// </summary>
internal static class LayerFeatures
{
    /// <summary>Lags, as shares of the data's span, are counted in classes that widen by √2.</summary>
    private const int LagClasses = 10;

    /// <summary>
    /// For each layer: the cases by their lag after the first of their group and after the latest, those who were the first, the
    /// links within the layer, and how closely its cases bunch.
    /// </summary>
    /// <param name="graph">In order of detection.</param>
    /// <param name="people">The model's graph, in which the cases are found by id.</param>
    public static List<double> Of(ContactGraph graph, ContactGraph people, double span)
    {
        List<double> features = [];
        double[] times = ObservedGraph.DetectionTimes(graph);
        int[] nodes = [.. times.Select((_, place) => people.Ids.IndexOf(graph.Ids[place]))];
        foreach (ContactLayer layer in people.Layers.Where(layer => layer.HasNamedContacts))
        {
            var counts = new double[2 * LagClasses + 2];
            int ClassOf(double lag) => (int)Math.Clamp(LagClasses + 1 + 2 * Math.Log2(lag / span), 0, LagClasses - 1);

            // By group, or in a layer of edges by person: when the first and the latest case that they meet fell ill.
            Dictionary<int, (double First, double Latest)> met = [];
            void Meet(int key, double time) => met[key] = (met.TryGetValue(key, out var known) ? known.First : time, time);
            for (int place = 0; place < nodes.Length; place++)
            {
                int node = nodes[place];
                int key = layer.Edges is null ? layer.GroupOf(node) : node;
                if (key < 0)
                {
                    continue;
                }

                if (met.TryGetValue(key, out var earlier))
                {
                    counts[ClassOf(times[place] - earlier.First)]++;
                    counts[LagClasses + ClassOf(times[place] - earlier.Latest)]++;
                }
                else
                {
                    counts[^2]++;
                }

                foreach (int other in layer.Edges is null ? [key] : layer.Edges.Adjacency[node])
                {
                    Meet(other, times[place]);
                }

                foreach (int other in graph.Adjacency[place])
                {
                    counts[^1] += other < place
                        && (layer.Edges?.Adjacency.HasEdge(node, nodes[other]) ?? layer.GroupOf(nodes[other]) == key) ? 1 : 0;
                }
            }

            features.AddRange(counts);
            features.AddRange(layer.Edges is null ? Bunching(layer, nodes, times) : []);
        }

        return features;
    }

    /// <summary>
    /// By the cases' ranks in the outbreak: the mean of the members', and the mean distance from their group's middle one. Then
    /// that distance in time. These still tell a group that burns through when one case far from the others sets the span.
    /// </summary>
    private static double[] Bunching(ContactLayer layer, int[] nodes, double[] times)
    {
        int[][] groups = [.. Enumerable.Range(0, nodes.Length).GroupBy(place => layer.GroupOf(nodes[place]))
            .Where(group => group.Key >= 0).Select(group => group.ToArray())];
        double Mean(Func<int, int, double> of) =>
            groups.SelectMany(group => group.Select(place => of(place, group[group.Length / 2]))).DefaultIfEmpty().Average();
        return
        [
            Mean((place, _) => place),
            Mean((place, middle) => Math.Abs(place - middle)),
            Mean((place, middle) => Math.Abs(times[place] - times[middle])),
        ];
    }
}
