using EpiPS.Graphs;
using QuikGraph;
using QuikGraph.Algorithms.MaximumFlow;
using QuikGraph.Algorithms.Search;
using QuikGraph.Collections;

namespace EpiPS.Analysis;

/// <summary>One person on a path, and how far they are from its start.</summary>
public sealed record PathStep(int Step, string Id, double Distance);

/// <summary>Paths and cuts between two people, by QuikGraph's algorithms.</summary>
internal static class Routes
{
    /// <summary>A flow network takes about this much for each edge, in QuikGraph's lists and dictionaries.</summary>
    private const int FlowBytesPerEdge = 200;

    /// <summary>A shortest path, with weights as lengths if asked; empty if there is none.</summary>
    public static PathStep[] Shortest(
        ContactGraph graph, string source, string target, bool weighted = false, CancellationToken cancellation = default)
    {
        int start = graph.Ids.Resolve(source, "Source");
        int goal = graph.Ids.Resolve(target, "Target");
        double[]? lengths = EdgeValues.Of(graph, weighted);
        var nearest = new NearestFirst(start);
        var search = new BreadthFirstSearchAlgorithm<int, Arc>(
            new GraphView(graph.Adjacency, cancellation), nearest, new Dictionary<int, GraphColor>());
        search.ExamineEdge += arc => nearest.Relax(arc, lengths?[arc.Slot] ?? 1);
        search.ExamineVertex += node =>
        {
            if (node == goal)
            {
                search.Abort();
            }
        };
        search.Compute(start);
        return [.. nearest.PathTo(goal).Select((stop, step) => new PathStep(step, graph.Ids[stop.Node], stop.Distance))];
    }

    /// <summary>The fewest edges, or the lightest, whose removal parts two people: the cut nearest to the source.</summary>
    public static ContactEdge[] MinimumCut(
        ContactGraph graph, string source, string target, bool weighted = false, CancellationToken cancellation = default)
    {
        int start = graph.Ids.Resolve(source, "Source");
        int goal = graph.Ids.Resolve(target, "Target");
        if (start == goal)
        {
            throw new EpiException("SameNode", $"Source and Target are both '{source}'. Name two people.");
        }

        Adjacency edges = graph.Adjacency;
        HashSet<int> side = SourceSide(edges, EdgeValues.Of(graph, weighted), start, goal, cancellation);
        return
        [
            .. edges
                .Edges()
                .Where(edge => side.Contains(edge.Source) != side.Contains(edge.Target))
                .Select(edge => new ContactEdge(graph.Ids[edge.Source], graph.Ids[edge.Target])
                {
                    Weight = edges.Weights?[edge.Slot],
                }),
        ];
    }

    /// <summary>Those whom the source still reaches once a maximum flow has filled the edges (Edmonds and Karp).</summary>
    private static HashSet<int> SourceSide(
        Adjacency edges, double[]? capacities, int start, int goal, CancellationToken cancellation)
    {
        Require.Memory((double)FlowBytesPerEdge * edges.EdgeCount, () =>
            Message.Invariant($"A cut of {edges.EdgeCount:N0} edges"));

        // The flow algorithm wants a graph that it can change. Each arc's reverse is known, so it need not be searched for.
        var view = new GraphView(edges, cancellation);
        var network = new AdjacencyGraph<int, Arc>(allowParallelEdges: true, edges.NodeCount);
        Arc Between(int from, int to) => new(from, to, edges.Slot(from, to));
        var reverses = new ReversedEdgeAugmentorAlgorithm<int, Arc>(network, Between);
        reverses.AddReversedEdges();
        network.AddVertexRange(view.Vertices);
        foreach (Arc arc in view.Vertices.SelectMany(view.OutEdges))
        {
            network.AddEdge(arc);
            reverses.ReversedEdges[arc] = Between(arc.Target, arc.Source);
        }

        var flow = new EdmondsKarpMaximumFlowAlgorithm<int, Arc>(network, Capacity, Between, reverses);
        using (cancellation.Register(flow.Abort))
        {
            flow.Compute(start, goal);
        }

        cancellation.ThrowIfCancellationRequested();

        // The last search for more flow did not find the goal, and has coloured all that it did.
        return [.. flow.VerticesColors.Where(node => node.Value != GraphColor.White).Select(node => node.Key)];

        double Capacity(Arc arc)
        {
            cancellation.ThrowIfCancellationRequested();
            return capacities?[arc.Slot] ?? 1;
        }
    }

    /// <summary>
    /// The queue that makes QuikGraph's search Dijkstra's. Its ready-made one would choose another of several equally short paths
    /// than users' scripts have been getting.
    /// </summary>
    private sealed class NearestFirst(int start) : IQueue<int>
    {
        private readonly Dictionary<int, (int Previous, double Distance)> _reached = new() { [start] = (-1, 0) };
        private readonly PriorityQueue<int, double> _queue = new([(start, 0)]);

        public int Count => _queue.Count;

        public void Relax(Arc arc, double length)
        {
            double through = _reached[arc.Source].Distance + length;
            if (!_reached.TryGetValue(arc.Target, out (int Previous, double Distance) known) || through < known.Distance)
            {
                _reached[arc.Target] = (arc.Source, through);
                _queue.Enqueue(arc.Target, through);
            }
        }

        public Stack<(int Node, double Distance)> PathTo(int goal)
        {
            Stack<(int Node, double Distance)> path = [];
            for (int node = goal; _reached.TryGetValue(node, out (int Previous, double Distance) stop); node = stop.Previous)
            {
                path.Push((node, stop.Distance));
            }

            return path;
        }

        /// <summary>
        /// The search offers each node once. It is in the queue by then, and is put in again whenever it gets nearer.
        /// </summary>
        public void Enqueue(int value)
        {
        }

        public int Dequeue() => _queue.Dequeue();

        public int Peek() => _queue.Peek();

        public bool Contains(int value) => ToArray().Contains(value);

        public int[] ToArray() => [.. _queue.UnorderedItems.Select(item => item.Element)];
    }
}
