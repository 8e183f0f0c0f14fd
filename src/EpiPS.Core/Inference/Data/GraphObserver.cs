using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// An observed graph, seen at several times. The statistics at each are the new detections (by type, where the data have it), and
/// the edges, components and largest component so far. With a history, only the people detected after it count.
/// </summary>
internal sealed class GraphObserver : Observer
{
    public const string Components = nameof(Components);

    private const int SummaryTimes = 10;
    private const int MatchingTimes = 5;

    private static readonly string[] s_shape = ["Edges", Components, "LargestComponent"];

    private readonly string[] _detections;
    private readonly bool _wholeDays;
    private readonly int _earlierPeople;
    private readonly double _after = double.NegativeInfinity;
    private readonly bool _hasDetails;
    private readonly ObservedData.Graph _data;

    /// <summary>A model's graph with layers, if the observed people are in it.</summary>
    private readonly ContactGraph? _people;
    private double _linkProbability;

    public GraphObserver(ObservedData.Graph data, IReadOnlyList<EpidemicModel> models, AbcOptions options)
    {
        _people = options.IsReleased
            || models.Any(model => model.IsOpen) ? null : models.Select(model => model.Graph).FirstOrDefault(people =>
            people is { IsLayered: true }
                && Enumerable.Range(0, data.Detected.NodeCount).All(node => people.Ids.IndexOf(data.Detected.Ids[node]) >= 0));
        if (_people is not null && models.Any(model => model.Graph?.NodeCount != _people.NodeCount))
        {
            throw new EpiException(Require.Conflict,
                $"Models that are compared on a line list with layers must have the same people. Build them on one graph.");
        }

        // Among a layered model's own people, those without a time are the ones who escaped.
        bool hasEscaped = _people?.NodeCount == data.Detected.NodeCount && data.Detected.Span is not null
            && data.Detected.Contacts is null;
        ContactGraph graph =
            ObservedGraph.InDetectionOrder(hasEscaped ? Selection.Window(data.Detected, null, null) : data.Detected, "Observed");
        if (models.Select(model => (model as GrowthModel)?.History).Distinct().ToArray() is not [var history])
        {
            throw new EpiException(
                Require.Conflict,
                $"Models that are compared on one graph must start from the same history, or all from none.");
        }

        if (history is not null)
        {
            _earlierPeople = history.NodeCount;
            _after = history.Span ?? _after;
            if ((history.Axis.Origin, history.Axis.StartDate) != (graph.Axis.Origin, graph.Axis.StartDate))
            {
                throw new EpiException(
                    Require.Conflict,
                    $"The history and the observed graph count time from different origins. "
                        + $"Cut the history from the observed graph with Get-ObservedGraph -Time.");
            }
        }

        if (options.ReportingProbability != 1)
        {
            throw NoReporting();
        }

        _data = data;
        _hasDetails = !options.IsReleased;
        _linkProbability = Require.Probability(data.LinkProbability ?? 1, nameof(data.LinkProbability));
        foreach (EpidemicModel model in data.Compartment is null ? [] : models)
        {
            ViewOf(model.Prepare());
        }

        _wholeDays = graph.Axis.WholeDays;
        Times = ChooseTimes(Math.Max(0, _after), options.MaxTime ?? data.Until ?? graph.Span, options);
        Labels = options.Matching.Label ?? SharedLabels(graph, models);
        _detections =
            IsComplete(graph, NodeColumn.DetectionType) && models.All(TellsDetectionTypes)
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

    public override IEnumerable<string> Parameters => [nameof(_data.LinkProbability)];

    /// <summary>Whether the statistic is of new detections, and not of the graph so far.</summary>
    public static bool CountsDetections(string statistic) => !s_shape.Contains(statistic);

    public static EpiException NoReporting() => new(
        Require.Conflict, $"ReportingProbability thins counts, and does not apply to an observed graph. Leave it out.");

    public override Observer With(IEnumerable<(string Name, double Value)> values)
    {
        var copy = (GraphObserver)MemberwiseClone();
        copy._linkProbability = Require.Probability(values.Single().Value, nameof(_data.LinkProbability));
        return copy;
    }

    public override Sample? Simulate(Simulator simulator, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        GraphView view = ViewOf(simulator) with { MostDetected = (int)Math.Min(mostCases + _earlierPeople, int.MaxValue) };
        if (simulator.Observe(key, workspace, view) is not { } graph)
        {
            return null;
        }

        if (_linkProbability < 1)
        {
            graph = WithKnownLinks(graph, key[RunStreams.Reporting].Stream());
        }

        if (_wholeDays)
        {
            double[] days = Array.ConvertAll(ObservedGraph.DetectionTimes(graph), Math.Floor);
            graph = graph.WithColumns(new NodeColumn(NodeColumn.DetectionTime, ColumnKind.Number, days));
        }

        return Describe(graph);
    }

    public override double[] Features(Sample sample) => GraphFeatures.Of(sample, Times.Length, _detections.Length);

    public override (string Name, double Total)[] Totals(double[] statistics) =>
        [("Detections", base.Totals(statistics).Take(_detections.Length).Sum(type => type.Total))];

    private bool TellsDetectionTypes(EpidemicModel model) =>
        model is GrowthModel || (_data.Compartment is null && model.TracesCases);

    private GraphView ViewOf(Simulator simulator)
    {
        if (_data.Compartment is not null && simulator.Model is GrowthModel)
        {
            throw Require.NoEffect(nameof(_data.Compartment), "in the growth model, which has its own detections");
        }

        return new(_data.LinkKind ?? LinkKind.Contact)
        {
            Seen = _data.Compartment is { } name ? EventSelection.Named(name, simulator.Disease) : null,
        };
    }

    private ContactGraph WithKnownLinks(ContactGraph graph, RandomStream random)
    {
        var known = new EdgeList();
        foreach ((int source, int target, _) in graph.Adjacency.Edges())
        {
            if (random.NextDouble() < _linkProbability)
            {
                known.Add(source, target);
            }
        }

        return new(known.Build(graph.NodeCount), graph.Ids, graph.Columns, axis: graph.Axis);
    }

    private static double[] ChooseTimes(double start, double? end, AbcOptions options)
    {
        if (options.Matching.Time is { } given)
        {
            if (options.MaxTime is null && given[0] >= start)
            {
                return [.. given];
            }

            throw new EpiException(
                Require.Conflict,
                $"-Time ends the fit at its last value, so it cannot go with -MaxTime; nor can it begin before {start}, "
                    + $"where the runs do.");
        }

        int count = options.Distance is AbcDistance.Matching or AbcDistance.Both or AbcDistance.Objective
            ? MatchingTimes
            : SummaryTimes;
        if (end > start)
        {
            return [
                .. Enumerable
                    .Range(1, count)
                    .Select(place => place == count ? end.Value : start + (end.Value - start) * place / count),
            ];
        }

        throw new EpiException(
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
                        model is GrowthModel
                            || (name != NodeColumn.DetectionType && model.Graph is { } people && IsComplete(people, name)))),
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

        double span = Times[^1] - Math.Max(0, _after);
        return new(statistics, graph)
        {
            Details = _hasDetails ? [.. GraphFeatures.Details(graph, types, components, span),
                .. _people is null ? [] : LayerFeatures.Of(graph, _people, span)] : null,
        };
    }
}
