using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets;

internal static class Timescales
{
    /// <summary>The clock of the first of these inputs that has one.</summary>
    public static Timescale Of(params IEnumerable<PSObject> items) =>
        items.Select(item => item.BaseObject switch
        {
            ContactGraph graph => graph.Timescale,
            SimulationRun run => run.Model.Timescale,
            AbcFit fit => fit.Problem.Data.TimescaleFor(fit.Problem.Candidates[0].Model),
            _ => Timescale.None,
        }).FirstOrDefault(clock => clock != Timescale.None, Timescale.None);
}
