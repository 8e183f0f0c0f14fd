using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets;

internal static class Timescales
{
    /// <summary>The type name by which a flat row says that its times are seconds.</summary>
    public const string InSeconds = "EpiPS.TimeInSeconds";

    /// <summary>The clock of the first of these inputs that has one.</summary>
    public static Timescale Of(params IEnumerable<PSObject> items) =>
        items.Select(item => item.BaseObject switch
        {
            ContactGraph graph => graph.Timescale,
            SimulationRun run => run.Model.Timescale,
            AbcFit fit => fit.Problem.Data.TimescaleFor(fit.Problem.Candidates[0].Model),
            PredictiveCheck check => Of(PSObject.AsPSObject(check.Fit)),
            ScenarioComparison comparison => comparison.ScenarioRuns.Model.Timescale,
            _ when item.TypeNames.Contains(InSeconds) => new(null, CountsSeconds: true),
            _ => Timescale.None,
        }).FirstOrDefault(clock => clock != Timescale.None, Timescale.None);
}
