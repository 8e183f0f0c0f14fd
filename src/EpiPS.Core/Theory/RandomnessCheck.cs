using EpiPS.Analysis;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Theory;

/// <summary>
/// Whether a graph is enough like a configuration network, which has few triangles and no preference by degree.
/// </summary>
/// <param name="Warning">Null if it is.</param>
internal sealed record RandomnessCheck(string? Warning)
{
    private const double MostTransitivity = 0.1;
    private const double MostAssortativity = 0.15;

    /// <summary>Pairs of neighbours sampled, which gives the transitivity to about ±0.003 at any size.</summary>
    private const int Samples = 20_000;

    public static string? Of(ContactGraph? graph) => graph?.Derived(Check).Warning;

    private static RandomnessCheck Check(ContactGraph graph)
    {
        double transitivity = SampleTransitivity(graph.Adjacency);
        double assortativity = DegreeMoments.Assortativity(graph.Adjacency) ?? 0;
        string[] faults =
        [
            .. transitivity > MostTransitivity
                ? [FormattableString.Invariant($"clustered (transitivity {transitivity:0.00})")]
                : (string[])[],
            .. Math.Abs(assortativity) > MostAssortativity
                ? [FormattableString.Invariant($"sorted by degree (assortativity {assortativity:0.00})")]
                : (string[])[],
        ];
        return new(faults.Length == 0 ? null
            : $"This graph is {string.Join(" and ", faults)}, but the theory assumes a random network with its degrees. "
                + $"Check the answer with Invoke-SirSimulation.");
    }

    private static double SampleTransitivity(Adjacency graph)
    {
        double pairs = 0;
        double[] sums =
        [
            .. Enumerable.Range(0, graph.NodeCount).Select(node => pairs += graph.Degree(node) * (graph.Degree(node) - 1.0)),
        ];
        RandomStream random = RandomKey.FromSeed(0).Stream();
        int closed = 0;
        for (int sample = 0; sample < Samples && pairs > 0; sample++)
        {
            ReadOnlySpan<int> neighbors = graph[Search.FirstAbove(sums, random.NextDouble() * pairs)];
            int first = random.NextIndex(neighbors.Length);
            closed += graph.HasEdge(
                neighbors[first], neighbors[(first + 1 + random.NextIndex(neighbors.Length - 1)) % neighbors.Length])
                ? 1
                : 0;
        }

        return (double)closed / Samples;
    }
}
