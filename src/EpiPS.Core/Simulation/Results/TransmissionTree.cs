using EpiPS.Execution;
using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>Who infected whom in one run. A node is one infection, so a person who is infected again has another.</summary>
internal sealed class TransmissionTree
{
    private readonly Simulator _simulator;
    private readonly List<Infection> _infections = [];

    public TransmissionTree(SimulationRun run, Workspace workspace)
    {
        (_simulator, List<Change> changes) = run.Replay(workspace);
        Disease disease = _simulator.Disease;

        // A stable sort, and every engine lists a person's infection before those that the person causes.
        Dictionary<int, Infection> latest = [];
        foreach (Change change in changes.OrderBy(change => change.Time))
        {
            if (disease.Infects[change.Transition])
            {
                Infection? parent = change.Source < 0 ? null : latest.GetValueOrDefault(change.Source);
                int episode = (latest.GetValueOrDefault(change.Node)?.Episode ?? 0) + 1;
                _infections.Add(
                    latest[change.Node] = new(
                        _infections.Count, change.Node, episode, change.Time, parent, (parent?.Generation ?? -1) + 1)
                    {
                        Layer = change.Layer,
                    });
                parent?.Offspring += 1;
            }
            else if (disease.Clears(change.Transition))
            {
                latest[change.Node].End = change.Time;
            }
        }
    }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<Infection> Infections => _infections;

    public ContactGraph ToGraph()
    {
        var edges = new EdgeList();
        _infections.ForEach(infection => edges.Add(infection.Index, (infection.Parent ?? infection).Index));
        NodeColumn Column(string name, ColumnKind kind, Func<Infection, double?> value) =>
            new(name, kind, [.. _infections.Select(infection => value(infection) ?? double.NaN)]);
        NodeColumn[] columns =
        [
            NodeColumn.FromText(
                "Infector",
                _infections.Select(infection => infection.Parent is null ? null : IdOf(infection.Parent))),
            Column("InfectionTime", ColumnKind.Number, infection => infection.Time),
            Column("RecoveryTime", ColumnKind.Number, infection => infection.End),
            Column("Generation", ColumnKind.Integer, infection => infection.Generation),
            Column("GenerationInterval", ColumnKind.Number, infection => infection.Interval),
            Column("Offspring", ColumnKind.Integer, infection => infection.Offspring),
        ];
        if (_simulator.Model.Graph is { IsLayered: true, Layers: var layers })
        {
            IEnumerable<string?> names =
                _infections.Select(infection => infection.Parent is null ? null : layers[infection.Layer].Name);
            columns = [.. columns, NodeColumn.FromText("Layer", names)];
        }

        int[] nodes = [.. _infections.Select(infection => infection.Node)];
        LinkTable links = ToLinks(columns[^1].Name == "Layer" ? columns[^1..] : []);
        NodeIds ids = new([.. _infections.Select(IdOf)]);
        ContactGraph tree =
            new(edges.Build(nodes.Length), ids, _simulator.AttributesOf(nodes), axis: _simulator.Model.Axis) { Links = links };
        return tree.WithColumns(columns);
    }

    /// <param name="columns">With a value for each infection.</param>
    private LinkTable ToLinks(NodeColumn[] columns) =>
        LinkTable.Between(
            [.. _infections.Select(infection => IdOf(infection.Parent ?? infection))], [.. _infections.Select(IdOf)], columns)
            .Take([.. _infections.Where(infection => infection.Parent is not null).Select(infection => infection.Index)]);

    private string IdOf(Infection infection) =>
        _simulator.IdOf(infection.Node) + (infection.Episode > 1 ? $"#{infection.Episode}" : "");

    public sealed class Infection(int index, int node, int episode, double time, Infection? parent, int generation)
    {
        public int Index => index;

        public int Node => node;

        public int Episode => episode;

        public double Time => time;

        public Infection? Parent => parent;

        public int Generation => generation;

        public double? Interval => time - parent?.Time;

        public int Layer { get; init; }

        public int Offspring { get; set; }

        /// <summary>Null if the run stopped first.</summary>
        public double? End { get; set; }
    }
}
