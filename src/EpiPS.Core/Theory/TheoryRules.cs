using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Theory;

/// <summary>What the theory of large, unweighted, static networks covers.</summary>
internal static class TheoryRules
{
    /// <summary>Here a model may leave out NodeCount, or its network altogether.</summary>
    public static void Check(SirModel model)
    {
        bool hasPeople = model.Graph is not null || model.NodeCount is not null || model.WellMixed;
        SirModel plain = model with { Intervention = [] };
        (
            hasPeople ? plain : plain with { NodeCount = Require.MostNodes, WellMixed = model.DegreeDistribution is null }
        ).Validate();
        model.WithTimesOnClock(Timescale.None).Intervention.ToList().ForEach(measure => measure.Validate());
        Refuse(model switch
        {
            { Graph.Contacts: not null } => "contact times. Drop them with Select-ContactGraph -Aggregate",
            { Graph.IsWeighted: true } => "edge weights. Import the graph without them",
            { Susceptibility: not null } or { Infectiousness: not null } => "differences in susceptibility or infectiousness",
            { HasImmune: true } => "people who start immune",
            _ => null,
        });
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
