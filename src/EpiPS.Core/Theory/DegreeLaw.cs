using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Theory;

/// <summary>A law of degrees with its generating function g.</summary>
internal sealed class DegreeLaw
{
    private DegreeLaw? _excess;

    private DegreeLaw(DiscreteLaw law)
    {
        Degrees = Array.ConvertAll(law.Values, degree => (int)degree);
        Probabilities = law.Probabilities;
        Mean = law.Mean;
    }

    /// <summary>Ascending.</summary>
    public int[] Degrees { get; }

    public double[] Probabilities { get; }

    public double Mean { get; }

    /// <summary>The law of the other edges of someone reached along an edge, whose generating function is g′ / g′(1).</summary>
    public DegreeLaw Excess =>
        _excess ??=
            Mean == 0
                ? this
                : new(new(Degrees.Zip(Probabilities, (degree, probability) => (degree - 1.0, degree * probability))));

    /// <summary>The law of a model's network; null if it names none.</summary>
    public static DegreeLaw? Of(NetworkModel model) => model switch
    {
        { Graph: { } graph } => graph.Derived(Count),
        { Mixing.Degrees: { } law } => new(law.AsCounts(nameof(SirModel.DegreeDistribution))),
        { Mixing.IsWellMixed: true } => new(new([(model.PopulationSize - 1, 1)])),
        _ => null,
    };

    public double Expectation(Func<int, double> function) =>
        Degrees.Zip(Probabilities, (degree, probability) => probability * function(degree)).Sum();

    /// <summary>
    /// 1 − g(1 − x): the chance that some edge succeeds, when each does with the chance x. It keeps its digits for tiny x.
    /// </summary>
    public double AnySucceeds(double chance)
    {
        double sum = 0;
        double any = 0;
        for (int i = 0, previous = 0; i < Degrees.Length; previous = Degrees[i++])
        {
            int more = Degrees[i] - previous;
            any += (1 - any) * (more <= 1 ? more * chance : -NearZero.Expm1(more * NearZero.Log1p(-chance)));
            sum += Probabilities[i] * any;
        }

        return sum;
    }

    /// <summary>g(z), z·g′(z), and z·g″(z) / g′(z), which stays finite where g′ underflows.</summary>
    public (double Value, double Edges, double ExcessDegree) At(double z)
    {
        // Sums are taken relative to the power of the least positive degree.
        int first = Degrees[0] == 0 ? 1 : 0;
        double people = 0;
        double edges = 0;
        double pairs = 0;
        double power = 1;
        for (int i = first; i < Degrees.Length && power > 0; i++)
        {
            int more = i == first ? 0 : Degrees[i] - Degrees[i - 1];
            power *= more == 1 ? z : Math.Pow(z, more);
            people += Probabilities[i] * power;
            edges += Probabilities[i] * power * Degrees[i];
            pairs += Probabilities[i] * power * Degrees[i] * (Degrees[i] - 1.0);
        }

        double scale = Mean == 0 ? 0 : Math.Pow(z, Degrees[first]);
        return (first * Probabilities[0] + scale * people, scale * edges, edges > 0 ? pairs / edges : 0);
    }

    /// <summary>g′(z).</summary>
    public double Slope(double z) => Mean * Excess.At(z).Value;

    private static DegreeLaw Count(ContactGraph graph)
    {
        var degrees = new CountHistogram();
        for (int node = 0; node < graph.NodeCount; node++)
        {
            degrees.Add(graph.Adjacency.Degree(node));
        }

        return new(new(degrees.Frequencies.Select(pair => ((double)pair.Key, (double)pair.Value))));
    }
}
