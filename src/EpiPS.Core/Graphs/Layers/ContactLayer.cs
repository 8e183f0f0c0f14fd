namespace EpiPS.Graphs;

public enum LayerKind
{
    /// <summary>Listed pairs, static or timed.</summary>
    Edges,

    /// <summary>Everyone meets the others in their household, class or ward.</summary>
    Groups,

    /// <summary>Everyone meets everyone.</summary>
    WellMixed,
}

/// <summary>
/// One setting in which people meet. Groups and well-mixed layers store members, not pairs. <see cref="Layering"/> makes layers,
/// and each gets a route and a rate of its own when a model is prepared.
/// </summary>
public sealed record ContactLayer
{
    /// <summary>The name of the layer of a graph's own edges.</summary>
    internal const string OwnName = "Contact";

    internal ContactLayer(string name, LayerKind kind)
    {
        Name = name;
        Kind = kind;
    }

    public string Name { get; }

    public LayerKind Kind { get; }

    /// <summary>The attributes that the members of a group share, with commas between them.</summary>
    public string? GroupBy => Groups is null ? null : string.Join(", ", Groups.Attributes);

    /// <summary>Whether a rate is divided among the others in the group, and is not for each pair.</summary>
    public bool PerCapita { get; internal init; }

    public int? GroupCount => Groups?.Count;

    /// <summary>The number of pairs who can meet.</summary>
    public long PairCount => Edges?.EdgeCount ?? Groups?.PairCount ?? (long)People * (People - 1) / 2;

    internal int People { get; init; }

    /// <summary>A graph without layers on the same people and the same clock.</summary>
    internal ContactGraph? Edges { get; init; }

    internal Membership? Groups { get; init; }

    /// <summary>Whether its pairs are among the graph's own edges, which analyses read by default.</summary>
    internal bool IsWithinOwnEdges { get; init; }

    internal bool IsTimed => Edges?.Contacts is not null;

    /// <summary>Whether a person could name those whom they meet here, as ring vaccination needs.</summary>
    internal bool HasNamedContacts => Kind != LayerKind.WellMixed;

    public override string ToString() => Name;

    internal int Degree(int node) => Edges?.Adjacency.Degree(node) ?? Groups?.Others(node) ?? People - 1;

    /// <summary>One of a person's contacts, numbered from 0 to their degree.</summary>
    internal int Contact(int node, int index) =>
        Edges?.Adjacency[node][index] ?? Groups?.Other(node, index) ?? (index < node ? index : index + 1);
}
