using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// An observed graph, seen at several times. The statistics at each are the new detections (by type, where the data have it), and
/// the edges, components and largest component so far. With a history, only the people detected after it count.
/// </summary>
internal sealed class GraphDesign : Design
{
    private const int SummaryTimes = 10;
    private const int MatchingTimes = 5;

    private static readonly string[] s_shape = ["Edges", "Components", "LargestComponent"];

    private readonly string[] _detections;
    private readonly bool _wholeDays;
    private readonly int _earlierPeople;
    private readonly double _after = double.NegativeInfinity;

    public GraphDesign(ObservedData.Graph data, IReadOnlyList<EpidemicModel> models, AbcOptions options)
    {
        ContactGraph graph = ObservedGraph.InDetectionOrder(data.Detected, "Observed");
        if (models.Select(model => (model as GrowthModel)?.History).Distinct().ToArray() is not [var history])
        {
            throw new EpiException(
                Require.Conflict,
                $"Models that are compared on one graph must start from the same history, or all from none.");
        }

        if (history is not null)
        {
            (_earlierPeople, _after) = (history.NodeCount, history.Span ?? _after);
            if ((history.Axis.Origin, history.Axis.StartDate) != (graph.Axis.Origin, graph.Axis.StartDate))
            {
                throw new EpiException(
                    Require.Conflict,
                    $"The history and the observed graph count time from different origins. "
                        + $"Cut the history from the observed graph with Get-ObservedGraph -Time.");
            }
        }

        _wholeDays = graph.Axis.WholeDays;
        Times = ChooseTimes(Math.Max(0, _after), options.MaxTime ?? data.Until ?? graph.Span, options);
        Labels = options.Matching.Label ?? SharedLabels(graph, models);
        _detections =
            IsComplete(graph, NodeColumn.DetectionType) && models.All(model => model is GrowthModel)
                ? Category.DetectionType.Levels
                : ["Detections"];
        Names = [.. Times.SelectMany(time => _detections.Concat(s_shape).Select(name => new StatisticName(name, time)))];
        Observed = Describe(graph);
    }

    public double[] Times { get; }

    public IReadOnlyList<string> Labels { get; }

    public override StatisticName[] Names { get; }

    public override Sample Observed { get; }

    /// <summary>A date stands for its whole day.</summary>
    public override double? End => _wholeDays ? Math.Floor(Times[^1]) + 1 : Times[^1];

    public override Sample? Simulate(
        Simulator simulator, double reporting, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        ContactGraph? graph = simulator.Observe(key, workspace, (int)Math.Min(mostCases + _earlierPeople, int.MaxValue));
        return graph is null
            ? null
            : Describe(
                _wholeDays
                    ? graph.WithColumns(
                        new NodeColumn(
                            NodeColumn.DetectionTime, ColumnKind.Number,
                            Array.ConvertAll(ObservedGraph.DetectionTimes(graph), Math.Floor)))
                    : graph);
    }

    private static double[] ChooseTimes(double start, double? end, AbcOptions options)
    {
        if (options.Matching.Time is { } given)
        {
            return options.MaxTime is null && given[0] >= start
                ? [.. given]
                : throw new EpiException(
                    Require.Conflict,
                    $"-Time ends the fit at its last value, so it cannot go with -MaxTime; nor can it begin before {start}, "
                        + $"where the runs do.");
        }

        int count = options.Distance is AbcDistance.Matching or AbcDistance.Both or AbcDistance.Objective
            ? MatchingTimes
            : SummaryTimes;
        return end > start
            ?
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(place => place == count ? end.Value : start + (end.Value - start) * place / count),
            ]
            : throw new EpiException(
                "NothingObserved",
                $"The observed graph has no detection after time {start}. Give -MaxTime, the time at which observation stopped.");
    }

    /// <summary>Those of the paper's four labels that the data have for everyone and that every model produces.</summary>
    private static string[] SharedLabels(ContactGraph graph, IReadOnlyList<EpidemicModel> models) =>
        [
            NodeColumn.DetectionTime,
            .. Category
                .All.Select(category => category.Name)
                .Where(name =>
                    IsComplete(graph, name)
                    && models.All(model =>
                        model is GrowthModel || (name != NodeColumn.DetectionType && IsComplete(model.RequiredGraph, name)))),
        ];

    private static bool IsComplete(ContactGraph graph, string name) =>
        graph.FindColumn(name) is { } column
        && !Category.All.First(category => category.Name == name).Recode(column).Values.Any(double.IsNaN);

    private Sample Describe(ContactGraph ordered)
    {
        ContactGraph graph = ObservedGraph.Between(ordered, _after, Times[^1]);
        double[] detected = ObservedGraph.DetectionTimes(graph);
        double[]? types =
            _detections.Length > 1 ? Category.DetectionType.Recode(graph.FindColumn(NodeColumn.DetectionType)!).Values : null;
        var components = new DisjointSets(graph.NodeCount);
        var statistics = new double[Names.Length];
        for (int place = 0, node = 0, edges = 0; place < Times.Length; place++)
        {
            Span<double> row = statistics.AsSpan(place * (_detections.Length + s_shape.Length));
            for (; node < detected.Length && detected[node] <= Times[place]; node++)
            {
                row[(int)(types?[node] ?? 0)]++;
                foreach (int other in graph.Adjacency[node][..Search.FirstAbove(graph.Adjacency[node], node)])
                {
                    components.Join(node, other);
                    edges++;
                }
            }

            ((double[])[edges, components.Count - (detected.Length - node), Math.Min(node, components.Largest)]).CopyTo(
                row[_detections.Length..]);
        }

        return new(statistics, graph);
    }
}
