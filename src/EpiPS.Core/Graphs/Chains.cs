using QuikGraph;
using QuikGraph.Algorithms;

namespace EpiPS.Graphs;

/// <summary>
/// Who infected whom in an observed graph: generations, offspring and serial intervals, and the links that cannot be.
/// </summary>
internal sealed class Chains
{
    public const string Infector = nameof(Infector);

    private Chains(ContactGraph graph)
    {
        Graph = graph;
        Table = LinkTable.Of(graph);
        Links = Table.In(graph);
        Times = graph.FindColumn(NodeColumn.DetectionTime) is { IsNumeric: true } times
            ? times.Values
            : [.. Enumerable.Repeat(double.NaN, graph.NodeCount)];
        Problems = FindProblems();

        // A case with several possible sources counts for each, and hangs under the first that is possible.
        SourceCounts = new int[graph.NodeCount];
        Offspring = new double[graph.NodeCount];
        Parents = [.. Enumerable.Repeat(-1, graph.NodeCount)];
        var distinct = Links.Where(link => link.Source != link.Target).DistinctBy(link => (link.Source, link.Target)).ToArray();
        Array.ForEach(distinct, link => SourceCounts[link.Target]++);
        Array.ForEach(distinct, link => Offspring[link.Source]++);
        foreach ((int source, int target, _) in Links.Where((_, place) => Problems[place] is null).Reverse())
        {
            Parents[target] = source;
        }

        int[] order =
            [.. Directed(Parents.Select((parent, node) => (parent, node)).Where(link => link.parent >= 0)).TopologicalSort()];
        Generations = new int[graph.NodeCount];
        Descendants = new int[graph.NodeCount];
        foreach (int node in order.Where(node => Parents[node] >= 0))
        {
            Generations[node] = Generations[Parents[node]] + 1;
        }

        foreach (int node in Enumerable.Reverse(order).Where(node => Parents[node] >= 0))
        {
            Descendants[Parents[node]] += Descendants[node] + 1;
        }
    }

    public ContactGraph Graph { get; }

    public LinkTable Table { get; }

    public (int Source, int Target, int Row)[] Links { get; }

    /// <summary>Each person's detection time, or NaN.</summary>
    public double[] Times { get; }

    /// <summary>For each link, why it cannot be; null if it can.</summary>
    public string?[] Problems { get; }

    public int[] SourceCounts { get; }

    public double[] Offspring { get; }

    /// <summary>−1 where no possible source is known.</summary>
    public int[] Parents { get; }

    public int[] Generations { get; }

    public int[] Descendants { get; }

    /// <summary>The links that are possible, dated, and their case's only one.</summary>
    public IEnumerable<(double From, double To, int Source)> SureIntervals => Links
        .Where((link, place) => Problems[place] is null && SourceCounts[link.Target] == 1 && !double.IsNaN(IntervalOf(link)))
        .DistinctBy(link => link.Target)
        .Select(link => (Times[link.Source], Times[link.Target], link.Source));

    public string? Warning =>
        Problems.OfType<string>().GroupBy(kind => kind, (kind, same) => $"{kind}: {same.Count()}").ToArray() is [_, ..] kinds
        ? $"Some links are impossible ({string.Join("; ", kinds)}). They are kept, "
            + $"and Get-TransmissionLink shows each one's Problem."
        : null;

    public static Chains Of(ContactGraph graph) => graph.Derived(own => new Chains(own));

    public double IntervalOf((int Source, int Target, int Row) link) => Times[link.Target] - Times[link.Source];

    /// <summary>The graph with each case's place in its chain.</summary>
    public ContactGraph ToTree() => Graph.WithLinkKind(LinkKind.Infection).WithColumns(
        NodeColumn.FromText(Infector, Parents.Select(parent => parent < 0 ? null : Graph.Ids[parent])),
        new("Generation", ColumnKind.Integer, Array.ConvertAll(Generations, count => (double)count)),
        new("SerialInterval", ColumnKind.Number,
            [.. Parents.Select((parent, node) => parent < 0 ? double.NaN : Times[node] - Times[parent])]),
        new(nameof(Offspring), ColumnKind.Integer, Offspring),
        new(nameof(Descendants), ColumnKind.Integer, Array.ConvertAll(Descendants, count => (double)count)));

    private AdjacencyGraph<int, SEdge<int>> Directed(IEnumerable<(int Source, int Target)> links)
    {
        var directed = new AdjacencyGraph<int, SEdge<int>>(allowParallelEdges: true);
        directed.AddVertexRange(Enumerable.Range(0, Graph.NodeCount));
        directed.AddEdgeRange(links.Select(link => new SEdge<int>(link.Source, link.Target)));
        return directed;
    }

    /// <summary>A case can fall ill before its source, but hardly by more than the usual time between the two.</summary>
    private string?[] FindProblems()
    {
        double[] forward = [.. Links.Select(IntervalOf).Where(interval => interval > 0).Order()];
        double usual = forward.Length > 0 ? forward[forward.Length / 2] : 0;
        Dictionary<int, int> components = [];
        Directed(Links.Select(link => (link.Source, link.Target))).StronglyConnectedComponents(components);
        return Array.ConvertAll(Links, link =>
            link.Source == link.Target ? "a case is its own source"
            : components[link.Source] == components[link.Target] ? "part of a cycle"
            : IntervalOf(link) < -usual ? "onset long before the source's"
            : null);
    }
}
