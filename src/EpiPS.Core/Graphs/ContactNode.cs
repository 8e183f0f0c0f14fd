namespace EpiPS.Graphs;

/// <summary>One person of a graph.</summary>
public readonly struct ContactNode
{
    private readonly ContactGraph _graph;

    internal ContactNode(ContactGraph graph, int index)
    {
        _graph = graph;
        Index = index;
    }

    /// <summary>The person's place in the graph, from 0.</summary>
    public int Index { get; }

    public string Id => _graph.Ids[Index];

    public int Degree => _graph.Adjacency.Degree(Index);

    /// <summary>An attribute's value: a double, long, bool, DateTime or string, or null if it is missing.</summary>
    public object? this[string attribute] => _graph.Column(attribute, "The caller")[Index];
}
