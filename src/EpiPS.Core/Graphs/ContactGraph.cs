using System.Collections.Concurrent;

namespace EpiPS.Graphs;

// A ContactGraph is an immutable Adjacency with ids, attributes, and perhaps contact times, layers and directed links. EdgeList
// and ContactList build one. Selection, Aggregation and NullModels make one from another.

public enum GraphKind
{
    /// <summary>Edges that are always there.</summary>
    Static,

    /// <summary>Contacts at points in time.</summary>
    Instants,

    /// <summary>Contacts with a start and a duration.</summary>
    Intervals,
}

/// <summary>What a graph's edges say.</summary>
public enum LinkKind
{
    /// <summary>Who met whom.</summary>
    Contact,

    /// <summary>Who infected whom.</summary>
    Infection,
}

/// <summary>
/// An immutable, simple, undirected network of people, with their ids and attributes and, if recorded, contact times.
/// </summary>
public sealed class ContactGraph
{
    private ConcurrentDictionary<Type, object>? _derived;
    private ContactLayer[]? _layers;

    internal ContactGraph(
        Adjacency adjacency,
        NodeIds? ids = null,
        IReadOnlyList<NodeColumn>? columns = null,
        ContactTimes? contacts = null,
        TimeAxis? axis = null)
    {
        Adjacency = adjacency;
        Ids = ids ?? NodeIds.Numbered(adjacency.NodeCount);
        Columns = columns ?? [];
        Contacts = contacts;
        Axis = axis ?? TimeAxis.Zero;
    }

    public GraphKind Kind =>
        Contacts is null ? GraphKind.Static
        : Contacts.HasDurations ? GraphKind.Intervals
        : GraphKind.Instants;

    public int NodeCount => Adjacency.NodeCount;

    /// <summary>The number of distinct pairs in contact.</summary>
    public int EdgeCount => Adjacency.EdgeCount;

    /// <summary>The number of timed contacts; null on a static graph.</summary>
    public int? ContactCount => Contacts?.Count;

    public bool IsWeighted => Adjacency.Weights is not null;

    /// <summary>The end of the recording or, on a static graph, the last detection time.</summary>
    public double? Span => Contacts?.Span
        ?? FindColumn(NodeColumn.DetectionTime)?.Values.Where(double.IsFinite).Select(time => (double?)time).Max();

    /// <summary>What time 0 was on the source's own scale, where that was numeric.</summary>
    public double TimeOrigin => Axis.Origin;

    /// <summary>The date of time 0, where the source had dates. Times are then in days.</summary>
    public DateTime? StartDate => Axis.StartDate;

    /// <summary>Whether the edges say who met whom, or who infected whom as a line list's do.</summary>
    public LinkKind LinkKind { get; internal init; }

    /// <summary>Null unless the source said which way its links point.</summary>
    internal LinkTable? Links { get; init; }

    /// <summary>The names of the node attributes.</summary>
    public IReadOnlyList<string> Attributes => Columns.Select(column => column.Name).ToArray();

    /// <summary>The seed that makes this graph again, if it was drawn at random.</summary>
    public long? Seed { get; internal init; }

    /// <summary>
    /// The settings in which people meet. The graph's own edges are the layer Contact, unless they are a line list's links of
    /// infection or were imported by layer.
    /// </summary>
    public IReadOnlyList<ContactLayer> Layers => _layers ??= EdgeCount == 0 || LinkKind == LinkKind.Infection
        ? []
        : [Layering.OfEdges(ContactLayer.OwnName, this, isWithinOwnEdges: true)];

    /// <summary>Whether layers were added. Otherwise models use the graph's edges, whatever they mean.</summary>
    internal bool IsLayered { get; private init; }

    /// <summary>The layers that a model spreads through.</summary>
    internal ContactLayer[] ModelLayers => IsLayered ? _layers! : [Layering.OfEdges(ContactLayer.OwnName, this, true)];

    /// <summary>Whether any times are counted from this graph's time 0.</summary>
    internal bool HasClock => Span is not null || Layers.Any(layer => layer.IsTimed);

    /// <summary>The longest recording among the graph's own contacts and its layers', if it has any.</summary>
    internal ContactTimes? Recording =>
        IsLayered ? Layers.Select(layer => layer.Edges?.Contacts).Append(Contacts).MaxBy(times => times?.Span) : Contacts;

    internal string LayerList => Require.List(Layers.Select(layer => layer.Name));

    internal Adjacency Adjacency { get; }

    internal NodeIds Ids { get; }

    internal IReadOnlyList<NodeColumn> Columns { get; }

    internal ContactTimes? Contacts { get; }

    internal TimeAxis Axis { get; }

    internal Timescale Timescale => Timescale.Of(Axis, Recording);

    /// <summary>A static graph from pairs of ids. Loops are dropped and repeats merged.</summary>
    /// <param name="nodes">Ids to number first, which is how to keep people without an edge.</param>
    public static ContactGraph FromEdges(IEnumerable<(string Source, string Target)> edges, IEnumerable<string>? nodes = null)
    {
        var ids = new NodeIdTable();
        foreach (string id in nodes ?? [])
        {
            ids.Intern(id);
        }

        var list = new EdgeList();
        foreach ((string source, string target) in edges)
        {
            list.Add(ids.Intern(source), ids.Intern(target));
        }

        return new(list.Build(ids.Count), ids.ToIds());
    }

    public IEnumerable<ContactNode> GetNodes() => Enumerable.Range(0, NodeCount).Select(node => new ContactNode(this, node));

    /// <summary>Each edge once or, on a temporal graph, each contact in order of time.</summary>
    public IEnumerable<ContactEdge> GetEdges() =>
        Contacts is null
            ? Adjacency
                .Edges()
                .Select(edge => new ContactEdge(Ids[edge.Source], Ids[edge.Target]) { Weight = Adjacency.Weights?[edge.Slot] })
            : Contacts
                .All(Adjacency)
                .OrderBy(contact => contact.Start)
                .Select(contact => new ContactEdge(Ids[contact.Source], Ids[contact.Target])
                {
                    Time = contact.Start,
                    Duration = Contacts.HasDurations ? contact.End - contact.Start : null,
                    Date = Axis.DateAt(contact.Start),
                });

    public override string ToString() =>
        Message.Invariant($"{NodeCount} nodes, {EdgeCount} edges{(IsLayered ? $", layers {LayerList}" : "")}");

    internal NodeColumn? FindColumn(string name) =>
        Columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The attribute, or an error that names the parameter that asked for it.</summary>
    internal NodeColumn Column(string name, string parameter) => FindColumn(name) ?? throw new EpiException(
        "UnknownAttribute",
        $"{parameter} needs the node attribute '{name}', which the graph lacks. It has: {Require.List(Attributes)}. "
            + $"Import-ContactGraph -NodePath adds attributes.",
        EpiErrorKind.NotFound);

    /// <summary>The place of the layer with this name, or −1.</summary>
    internal int FindLayer(string name) =>
        Layers.ToList().FindIndex(layer => layer.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The place of the layer, or an error that names what asked for it.</summary>
    internal int LayerIndex(string name, string parameter)
    {
        if (FindLayer(name) is >= 0 and int index)
        {
            return index;
        }

        throw new EpiException(
            "UnknownLayer",
            $"{parameter} names the layer '{name}', which the graph lacks. It has: {LayerList}. Add-ContactLayer adds one.",
            EpiErrorKind.NotFound);
    }

    internal ContactGraph WithLayers(IEnumerable<ContactLayer> layers) =>
        new(Adjacency, Ids, Columns, Contacts, Axis)
        {
            _layers = [.. layers],
            IsLayered = true,
            Seed = Seed,
            LinkKind = LinkKind,
            Links = Links,
        };

    internal ContactGraph WithoutLayers() =>
        new(Adjacency, Ids, Columns, Contacts, Axis) { Seed = Seed, LinkKind = LinkKind, Links = Links };

    internal ContactGraph WithLinkKind(LinkKind kind) => WithLinks(kind, Links);

    internal ContactGraph WithLinks(LinkKind kind, LinkTable? links) => kind == LinkKind && ReferenceEquals(links, Links)
        ? this
        : new(Adjacency, Ids, Columns, Contacts, Axis)
        {
            _layers = IsLayered ? _layers : null,
            IsLayered = IsLayered,
            Seed = Seed,
            LinkKind = kind,
            Links = links,
        };

    /// <summary>Who has one of the listed values in every listed attribute.</summary>
    internal bool[] Matches(IEnumerable<(string Attribute, IReadOnlyList<string> Values)> conditions, string parameter) =>
        conditions
            .Aggregate(Enumerable.Repeat(true, NodeCount), (matches, condition) =>
                matches.Zip(Column(condition.Attribute, parameter).Matches(condition.Values, parameter), (all, one) =>
                    all && one))
            .ToArray();

    internal bool[] Matches(IReadOnlyDictionary<string, IReadOnlyList<string>> group, string parameter) =>
        Matches(group.Select(pair => (pair.Key, pair.Value)), parameter);

    /// <summary>The static subgraph on distinct nodes, numbered as listed.</summary>
    internal ContactGraph Induced(int[] nodes) => Layering.ChangeEach(this, part =>
        new(part.Adjacency.Induced(nodes), Ids.Take(nodes), [.. part.Columns.Select(column => column.Take(nodes))], axis: Axis)
        {
            LinkKind = LinkKind,
            Links = Links,
        });

    /// <summary>This graph with more attributes, which replace any of the same name.</summary>
    internal ContactGraph WithColumns(params NodeColumn[] columns) =>
        new(
            Adjacency, Ids,
            [
                .. Columns.ExceptBy(
                    columns.Select(column => column.Name),
                    column => column.Name,
                    StringComparer.OrdinalIgnoreCase),
                .. columns,
            ],
            Contacts,
            Axis)
        {
            _layers = IsLayered ? _layers : null,
            IsLayered = IsLayered,
            LinkKind = LinkKind,
            Links = Links,
        };

    /// <summary>An index computed from this graph alone, built once and kept as long as the graph.</summary>
    internal T Derived<T>(Func<ContactGraph, T> build)
        where T : class
    {
        ConcurrentDictionary<Type, object> derived = LazyInitializer.EnsureInitialized(ref _derived);
        if (derived.TryGetValue(typeof(T), out object? found))
        {
            return (T)found;
        }

        lock (derived)
        {
            return (T)derived.GetOrAdd(typeof(T), static (_, state) => state.build(state.graph), (build, graph: this));
        }
    }
}
