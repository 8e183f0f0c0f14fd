using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Theory;

/// <summary>What the theory of large, unweighted, static networks covers.</summary>
internal static class TheoryRules
{
    /// <summary>What equations and thresholds both cover. Who the first cases are does not matter in a large network.</summary>
    private const Features Common =
        Features.GeneralPeriods | Features.RandomNetwork | Features.NamedPeople | Features.Interventions;

    /// <summary>
    /// The model with rates in place of a reproduction number, or a refusal. Here it may leave out NodeCount, or its network
    /// altogether.
    /// </summary>
    /// <param name="supports">
    /// What the caller covers beyond the common. It refuses the periods and measures that it lacks.
    /// </param>
    public static SirModel Check(SirModel model, Features supports)
    {
        Refuse(model.Partnership is null ? null : Features.Partnerships.Beyond(Features.None));
        bool hasPeople = model.Graph is not null || model.NodeCount is not null || model.WellMixed;
        SirModel plain = model with { Intervention = [], Method = default, TimeStep = null };
        plain = hasPeople ? plain : plain with { NodeCount = Require.MostNodes, WellMixed = model.DegreeDistribution is null };
        Simulator simulator = plain.Prepare();
        var rated = (SirModel)simulator.Model;
        model.WithTimesOnClock(Timescale.None).Intervention.ToList().ForEach(measure => measure.Validate());
        Refuse((rated.FeaturesOf(simulator.Disease) | model.CommonFeatures) switch
        {
            var features when features.HasFlag(Features.TimedContacts) =>
                "contact times. Drop them with Select-ContactGraph -Aggregate",
            var features when features.HasFlag(Features.Weights) => "edge weights. Import the graph without them",
            var features => features.Beyond(Common | supports),
        });
        return model with { ReproductionNumber = null, TransmissionRate = rated.TransmissionRate, LayerRate = rated.LayerRate };
    }

    /// <param name="feature">What the model has and the theory lacks, if anything.</param>
    public static void Refuse(string? feature)
    {
        if (feature is not null)
        {
            throw new EpiException(
                "NotCoveredByTheory", $"This theory does not cover {feature}. Invoke-SirSimulation takes the model as it is.");
        }
    }
}
