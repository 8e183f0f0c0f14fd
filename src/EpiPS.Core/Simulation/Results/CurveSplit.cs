using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>
/// Divides a run's changes into groups, each of which gets a curve: by a person's attribute, or by the layer of a contact.
/// </summary>
internal sealed class CurveSplit
{
    private const string ByLayer = "Layer";
    private const int MostGroups = 200;

    /// <summary>Each person's group; null where the groups are layers.</summary>
    private readonly int[]? _groupOf;
    private readonly int[] _sizes = [];

    public CurveSplit(EpidemicModel model, string name)
    {
        ContactGraph graph = model.Graph
            ?? throw new EpiException(
                "MissingGraph", $"-GroupBy needs a graph with layers or attributes, and the model has none.");
        if (name.Equals(ByLayer, StringComparison.OrdinalIgnoreCase) && (graph.IsLayered || graph.FindColumn(name) is null))
        {
            Column = ByLayer;
            Groups = [.. graph.ModelLayers.Select(layer => layer.Name), "(outside)"];
            return;
        }

        if (model is GrowthModel { History: not null })
        {
            throw new EpiException(Require.Conflict, $"A history's people lack the population's attributes. Leave -GroupBy out.");
        }

        NodeColumn column = graph.Column(name, "GroupBy");
        int[] examples =
        [
            .. Enumerable.Range(0, graph.NodeCount).DistinctBy(node => column.Values[node])
                .OrderBy(node => column.Kind == ColumnKind.Text ? column.TextAt(node) : null, StringComparer.Ordinal)
                .ThenBy(node => column.Values[node]),
        ];
        if (examples.Length > MostGroups)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"'{name}' has {examples.Length:N0} values, and a curve takes up to {MostGroups}. Group by a coarser attribute.");
        }

        Dictionary<double,
        int> places = Enumerable.Range(0, examples.Length).ToDictionary(place => column.Values[examples[place]]);
        Column = column.Name;
        Groups = Array.ConvertAll(examples, node => column.TextAt(node) ?? "(missing)");
        _groupOf = Array.ConvertAll(column.Values, value => places[value]);
        _sizes = new int[Groups.Length];
        Array.ForEach(_groupOf, group => _sizes[group]++);
    }

    public string Column { get; }

    /// <summary>By layer, the last group has the first cases and the imports.</summary>
    public string[] Groups { get; }

    /// <summary>One for each group. People are in no one layer, so a layer has only its infections.</summary>
    public RunSeries[] SeriesOf(Simulator simulator, List<Change> changes, ITimeBins bins)
    {
        List<Change>[] parts = Array.ConvertAll(Groups, _ => new List<Change>());
        foreach (Change change in changes)
        {
            bool isContact = simulator.Disease.Transitions[change.Transition].By >= 0;
            parts[_groupOf?.AtSiteOf(change.Node) ?? (isContact ? change.Layer : Groups.Length - 1)].Add(change);
        }

        return [.. parts.Select((part, group) =>
        {
            int[][] moves = bins.Tabulate(part, simulator.Disease.Transitions.Length);
            RunSeries series = RunSeries.Of(simulator, moves, _sizes.ElementAtOrDefault(group));
            return _groupOf is null ? new([Tally.Incidence], 0, [series.Find(Tally.Incidence)!], [true]) : series;
        })];
    }
}
