using EpiPS.Graphs;

namespace EpiPS.Simulation.Growth;

/// <summary>
/// The people who were detected before a run starts. They are part of the population: each takes the place of the member with the
/// same id or, failing that, of the last member not yet taken.
/// </summary>
internal sealed class GrowthHistory
{
    private Dictionary<int, int>? _personAt;

    public GrowthHistory(GrowthModel model)
    {
        ContactGraph population = model.RequiredGraph;
        Graph = model.History is null ? null : ObservedGraph.InDetectionOrder(model.History, nameof(model.History));
        Times = Graph is null ? [] : ObservedGraph.DetectionTimes(Graph);
        if (Times.Length > population.NodeCount)
        {
            throw new EpiException(
                "MoreInfectedThanPeople",
                $"History has {Times.Length} people, but the population, which includes them, only {population.NodeCount}. "
                    + $"Use a larger one.");
        }

        // A date stands for its whole day.
        End = Times.Length == 0 ? 0 : Times[^1] + (Graph!.Axis.WholeDays ? 1 : 0);
        if (model.StartTime < End)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"StartTime is {model.StartTime}, but History runs until {End}. "
                    + $"Start later, or cut the history with Get-ObservedGraph -Time.");
        }

        Nodes = [.. Enumerable.Range(0, Times.Length).Select(person => population.Ids.IndexOf(Graph!.Ids[person]))];
        HashSet<int> taken = [.. Nodes];
        for (int person = 0, spare = population.NodeCount - 1; person < Nodes.Length; person++)
        {
            for (; Nodes[person] < 0; spare--)
            {
                Nodes[person] = taken.Contains(spare) ? -1 : spare;
            }
        }

        Types = Own(Category.DetectionType);
    }

    /// <summary>In order of detection; null without a history.</summary>
    public ContactGraph? Graph { get; }

    /// <summary>Each person's place in the population.</summary>
    public int[] Nodes { get; }

    public double[] Times { get; }

    /// <summary>1 if traced, 0 if not, NaN if not recorded.</summary>
    public double[] Types { get; }

    public double End { get; }

    /// <summary>The id of the history's person who holds this place in the population, if any does.</summary>
    public string? IdOf(int node) =>
        (_personAt ??= Enumerable.Range(0, Nodes.Length).ToDictionary(person => Nodes[person])).TryGetValue(node, out int found)
            ? Graph!.Ids[found]
            : null;

    /// <summary>The history's own values of a label of the population; NaN where it has none.</summary>
    public double[] Own(NodeColumn label) =>
        Category.All.FirstOrDefault(category => category.Name == label.Name) is { } known ? Own(known)
        : Graph?.FindColumn(label.Name) is { } own && own.Kind == label.Kind
            ? Array.ConvertAll(own.Values, value => own.Levels is null || double.IsNaN(value) ? value
                : Array.IndexOf(label.Levels!, own.Levels[(int)value]) is >= 0 and int level ? level : double.NaN)
        : Unknown();

    private double[] Own(Category category) =>
        Graph?.FindColumn(category.Name) is { } own ? category.Recode(own).Values : Unknown();

    private double[] Unknown() => Array.ConvertAll(Times, _ => double.NaN);
}
