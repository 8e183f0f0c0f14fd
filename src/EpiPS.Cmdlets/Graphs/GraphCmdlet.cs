using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>A cmdlet that reads the edges of a piped graph, or of some of its layers.</summary>
public abstract class GraphCmdlet : EpiCmdlet
{
    /// <summary>The graph.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>Use the pairs of these layers, in place of the graph's own edges.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Layer { get; set; }

    /// <summary>A warning for whatever reads only a graph's own edges, if some layers are not among them.</summary>
    internal static string? LayersLeftOut(ContactGraph graph)
    {
        string[] others = [.. graph.Layers.Where(layer => !layer.IsWithinOwnEdges).Select(layer => layer.Name)];
        return others.Length == 0
            ? null
            : $"Only the graph's own {graph.EdgeCount} edges are used, not the layers {Require.List(others)}. "
                + "Choose layers with -Layer, here or on Select-ContactGraph.";
    }

    private protected sealed override void Process()
    {
        WarnOnce(Layer is null ? LayersLeftOut(Graph) : null);
        Process(Layer is null ? Graph : Layering.Flatten(Graph, Layer, Cancellation));
    }

    private protected abstract void Process(ContactGraph graph);
}
