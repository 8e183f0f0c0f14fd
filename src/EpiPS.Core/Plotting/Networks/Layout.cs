using EpiPS.Graphs;
using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>Places people so that distances on the page follow those in the graph, by multidimensional scaling.</summary>
internal static class Layout
{
    /// <summary>The stress is a sum over all pairs, and a page of more people than this is a blot anyway.</summary>
    public const int MostNodes = 1000;
    public const int MostEdges = 12_000;

    /// <summary>Pushing nodes apart takes seconds in a larger component, whose dots are small enough without it.</summary>
    private const int MostToSpread = 400;

    public static bool Fits(Adjacency graph) => graph is { NodeCount: <= MostNodes, EdgeCount: <= MostEdges };

    /// <param name="aspect">The width over the height that separate components are packed to.</param>
    /// <param name="spacing">The room kept around each node, in edge lengths. By default, more where ids are printed.</param>
    public static ScreenPoint[] Of(Adjacency graph, double aspect, CancellationToken cancellation, double? spacing = null)
    {
        const double edgeLength = 100;
        double radius = (spacing ?? (graph.NodeCount <= NetworkPanel.MostLabels ? 0.6 : 0.25)) * edgeLength / 2;
        var geometry = new GeometryGraph();
        Node[] nodes = [.. Enumerable.Range(0, graph.NodeCount)
            .Select(_ => new Node(CurveFactory.CreateCircle(radius, new Point())))];
        Array.ForEach(nodes, geometry.Nodes.Add);
        foreach ((int source, int target, _) in graph.Edges())
        {
            geometry.Edges.Add(new(nodes[source], nodes[target]) { Length = edgeLength });
        }

        var settings = new MdsLayoutSettings
        {
            ScaleX = 1,
            ScaleY = 1,
            AdjustScale = true,
            RunInParallel = false,
            RemoveOverlaps = graph.Components().Largest <= MostToSpread,
            NodeSeparation = radius,
            PackingAspectRatio = aspect,
        };
        var stop = new CancelToken();
        using CancellationTokenRegistration link = cancellation.Register(() => stop.Canceled = true);

        // Msagl looks at its token only between long steps, so Ctrl+C does not wait for it.
        Task.Run(() => new MdsGraphLayout(settings, geometry).Run(stop), cancellation)
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
        return Array.ConvertAll(nodes, node => new ScreenPoint(node.Center.X, node.Center.Y));
    }
}
