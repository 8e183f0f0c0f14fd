using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation.Growth;

/// <summary>
/// Runs the growth model, and turns a finished <see cref="GrowthOutbreak"/> into an outcome or an observed graph.
/// </summary>
internal sealed class GrowthSimulator(GrowthModel model, GrowthPopulation population, GrowthHistory history, IGrowthRates? rates)
    : Simulator(model, Compile(model), new OutbreakStart(model, history.End, history.Nodes))
{
    // The transitions, in the order of Compile. A traced detection follows its spontaneous twin.
    public const int Infection = 0;
    public const int Detection = 1;
    public const int EarlierDetection = 3;

    public GrowthModel Growth => model;

    public GrowthPopulation Population => population;

    public GrowthHistory History => history;

    public IGrowthRates? Rates => rates;

    public InterventionPlan Interventions { get; } = new(model, model.CommonFeatures);

    public SchedulePath? Schedule { get; } = model.TransmissionSchedule?.ToPath(model.Timescale, 0);

    public override IEnumerable<Tally> Tallies =>
    [
        new("Traced", [Detection + 1, EarlierDetection + 1], IsCumulative: true),
        .. base.Tallies,
        new("Detections", [Detection, Detection + 1, EarlierDetection, EarlierDetection + 1]),
    ];

    protected override bool IsEndless => rates is null ? model.DetectionRate == 0
        : model.RequiredGraph.GetNodes().Any(person => rates.DetectionRate(person, model.DetectionRate) == 0);

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        var outbreak = GrowthOutbreak.Begin(this, key, workspace, changes, canFork: false);
        outbreak.AdvanceTo(Start.MaxTime);
        return outbreak.Summarize();
    }

    public override Outbreak Begin(RandomKey key, Workspace workspace, List<Change>? changes = null) =>
        GrowthOutbreak.Begin(this, key, workspace, changes, canFork: true);

    /// <summary>The outcome with the history and the graph.</summary>
    public Outcome Complete(Outcome outcome, GrowthOutbreak outbreak)
    {
        return outcome with
        {
            FinalSize = outcome.FinalSize + history.Nodes.Length,
            Traced =
                history.Types.Count(type => type == 1)
                + outbreak.Detections.Count(change => change.Transition == Detection + 1),
            ObservedEdges = ObservedEdges(outbreak, null),
            Edges = outbreak.Pool.EdgeCount + (history.Graph?.EdgeCount ?? 0),
        };
    }

    public override ContactGraph? Observe(RandomKey key, Workspace workspace, GraphView view)
    {
        List<Change>? changes = view.Links == LinkKind.Infection ? EmptyList(workspace) : null;
        var outbreak = GrowthOutbreak.Begin(this, key, workspace, changes, canFork: false);
        outbreak.Advance(Start.MaxTime, view.MostDetected - history.Nodes.Length);
        List<Change> detections = outbreak.Detections;
        if (history.Nodes.Length + detections.Count > view.MostDetected)
        {
            return null;
        }

        int[] nodes = [.. detections.Select(change => change.Node)];
        int[] sites = Array.ConvertAll(nodes, node => node % People);
        int earlier = history.Nodes.Length;
        int count = earlier + nodes.Length;
        NodeColumn[] columns =
        [
            .. population.Labels.Select(label => label with { Values = [.. history.Own(label), .. label.Take(sites).Values] }),
            new(NodeColumn.DetectionTime, ColumnKind.Number, [.. history.Times, .. detections.Select(change => change.Time)]),
            new(
                NodeColumn.DetectionType, ColumnKind.Text,
                [.. history.Types, .. detections.Select(change => (double)(change.Transition - Detection))],
                Category.DetectionType.Levels),
        ];
        var ids = new NodeIds(count, place => place < earlier ? history.Graph!.Ids[place] : base.IdOf(nodes[place - earlier]));
        var edges = new EdgeList();
        if (changes is null)
        {
            ObservedEdges(outbreak, edges);
        }
        else
        {
            AddHistory(edges);
            Dictionary<int, int> ranks = history.Nodes.Concat(nodes).Select(KeyValuePair.Create).ToDictionary();
            GraphView.AddLinks(edges, GraphView.FirstInfections(changes, Disease), node => ranks.GetValueOrDefault(node, -1));
        }

        return new(edges.Build(count), ids, columns, axis: model.Axis with { WholeDays = false }) { LinkKind = view.Links };
    }

    public override string IdOf(int node) => history.IdOf(node) ?? base.IdOf(node);

    private static Disease Compile(GrowthModel model) => new(
        [new("Susceptible", Role.Susceptible), new("Infectious", Role.Infectious), new("Removed", Role.Removed)],
        [
            new("Infection", 0, 1) { By = 1 }, new("Detection", 1, 2), new("TracedDetection", 1, 2),
            new("EarlierDetection", 0, 2), new("EarlierTracedDetection", 0, 2),
        ],
        seeded: 1,
        immune: 2,
        model);

    private void AddHistory(EdgeList? edges)
    {
        foreach ((int source, int target, _) in history.Graph?.Adjacency.Edges() ?? [])
        {
            edges?.Add(source, target);
        }
    }

    /// <summary>Counts the edges among the detected, who are numbered in order of detection.</summary>
    /// <param name="edges">If given, receives them.</param>
    private int ObservedEdges(GrowthOutbreak outbreak, EdgeList? edges)
    {
        int count = history.Graph?.EdgeCount ?? 0;
        AddHistory(edges);

        for (int edge = 0; edge < outbreak.Pool.EdgeCount; edge++)
        {
            (int node, int other) = outbreak.Pool.Edge(edge);
            int place = outbreak.Pool.DetectionRank(node);
            int otherPlace = outbreak.Pool.DetectionRank(other);
            if ((place | otherPlace) >= 0 && Math.Max(place, otherPlace) >= history.Nodes.Length)
            {
                edges?.Add(place, otherPlace);
                count++;
            }
        }

        return count;
    }
}
