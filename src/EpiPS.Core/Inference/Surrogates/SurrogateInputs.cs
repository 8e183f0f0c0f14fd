using EpiPS.Analysis;
using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>The numbers by which a surrogate knows a model.</summary>
internal static class SurrogateInputs
{
    public const string Unsuitable = "UnsuitableSurrogate";

    /// <param name="isGeneral">Describe the network and the period, in place of listing the model's own parameters.</param>
    public static IReadOnlyDictionary<string, double> Of(EpidemicModel model, bool isGeneral)
    {
        if (!isGeneral)
        {
            return new Dictionary<string, double>(model.Parameters)
            {
                ["NodeCount"] = model.PopulationSize,
                ["EdgeCount"] = model.Graph?.EdgeCount ?? 0,
            };
        }

        if (model
            is SirModel
            {
                Graph: { Contacts: null } graph,
                TransmissionRate: { } rate,
                Period: { } period,
                LatentPeriod: null,
                Dynamics: Dynamics.SIR,
                Intervention: []
            } plain
        && plain.FeaturesOf(plain.CompileDisease()).Beyond(Features.Released) is null)
        {
            return new Dictionary<string, double>(graph.Derived(Describe).Values)
            {
                ["TransmissionRate"] = rate,
                ["PeriodMean"] = period.Mean,
                ["PeriodVariation"] = period.StandardDeviation / period.Mean,
                ["InitialInfected"] = model.InitialNode?.Count ?? model.InitialInfected ?? 1,
            };
        }

        throw new EpiException(
            Unsuitable,
            $"A surrogate for several networks takes plain SIR models on static graphs, with a rate and a period. "
                + $"For any other, train on that one model.");
    }

    public static double Value(IReadOnlyDictionary<string, double> values, SurrogateInput input)
    {
        if (!values.TryGetValue(input.Name, out double value))
        {
            throw new EpiException(
                Unsuitable,
                $"The surrogate was trained on a model with the parameter {input.Name}, which this one lacks. "
                    + $"Train one for this model.");
        }

        return value;
    }

    /// <summary>
    /// Each input that varied in training, from −1 to 1 over that range; on a log scale if it was always positive.
    /// </summary>
    public static double[] Scaled(EpidemicModel model, SurrogateState state)
    {
        IReadOnlyDictionary<string, double> values = Of(model, state.IsGeneral);
        return [.. state.Inputs.Where(input => input.Maximum > input.Minimum).Select(input =>
        {
            double Scale(double value) => input.Minimum > 0 ? Math.Log(Math.Max(value, input.Minimum / 1000)) : value;
            return 2 * (Scale(Value(values, input)) - Scale(input.Minimum)) / (Scale(input.Maximum) - Scale(input.Minimum)) - 1;
        })];
    }

    private static Covariates Describe(ContactGraph graph)
    {
        var degrees = DegreeMoments.Of(graph.Adjacency);
        return new(
            new()
            {
                ["NodeCount"] = graph.NodeCount,
                ["EdgeCount"] = graph.EdgeCount,
                ["Density"] = degrees.Mean / Math.Max(1, graph.NodeCount - 1),
                ["EigenvectorVariance"] = MathNet.Numerics.Statistics.Statistics.PopulationVariance(
                    Centralities.Of(graph.Adjacency, CentralityKind.Eigenvector, new())),
                ["Transitivity"] = Clustering.Of(graph.Adjacency).Transitivity,
                ["Assortativity"] = DegreeMoments.Assortativity(graph.Adjacency) ?? 0,
                ["MeanDegree"] = degrees.Mean,
                ["DegreeVariance"] = degrees.Variance,
                ["DegreeSkewness"] = degrees.Skewness ?? 0,
            });
    }

    private sealed record Covariates(Dictionary<string, double> Values);
}
