using EpiPS.Graphs;
using QuikGraph;

namespace EpiPS.Analysis;

/// <summary>One direction of an edge, with its place in the adjacency.</summary>
internal readonly record struct Arc(int Source, int Target, int Slot) : IEdge<int>
{
    /// <summary>QuikGraph keeps its values in dictionaries, and this keeps a person's arcs together in them.</summary>
    public override int GetHashCode() => Slot;
}

/// <summary>
/// An adjacency as QuikGraph's algorithms read it, without a copy. They take no cancellation token, so the view throws when it is
/// read after Ctrl+C.
/// </summary>
internal sealed class GraphView(Adjacency graph, CancellationToken cancellation) : IVertexListGraph<int, Arc>
{
    public bool IsDirected => true;

    public bool AllowParallelEdges => false;

    public bool IsVerticesEmpty => graph.NodeCount == 0;

    public int VertexCount => graph.NodeCount;

    public IEnumerable<int> Vertices => Enumerable.Range(0, graph.NodeCount).Select(Checked);

    public bool ContainsVertex(int vertex) => vertex >= 0 && vertex < graph.NodeCount;

    public bool ContainsEdge(int source, int target) => graph.HasEdge(source, target);

    public int OutDegree(int vertex) => graph.Degree(vertex);

    public bool IsOutEdgesEmpty(int vertex) => graph.Degree(vertex) == 0;

    public Arc OutEdge(int vertex, int index) => new(vertex, graph[vertex][index], graph.Offsets[vertex] + index);

    public IEnumerable<Arc> OutEdges(int vertex) =>
        Enumerable.Range(0, graph.Degree(Checked(vertex))).Select(index => OutEdge(vertex, index));

    public bool TryGetOutEdges(int vertex, out IEnumerable<Arc> edges)
    {
        edges = ContainsVertex(vertex) ? OutEdges(vertex) : [];
        return ContainsVertex(vertex);
    }

    public bool TryGetEdge(int source, int target, out Arc edge)
    {
        bool exists = ContainsEdge(source, target);
        edge = exists ? new(source, target, graph.Slot(source, target)) : default;
        return exists;
    }

    public bool TryGetEdges(int source, int target, out IEnumerable<Arc> edges)
    {
        edges = TryGetEdge(source, target, out Arc edge) ? [edge] : [];
        return ContainsVertex(source);
    }

    private int Checked(int vertex)
    {
        cancellation.ThrowIfCancellationRequested();
        return vertex;
    }
}
