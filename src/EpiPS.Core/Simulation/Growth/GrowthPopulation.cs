using EpiPS.Graphs;

namespace EpiPS.Simulation.Growth;

/// <summary>A population's attributes as the growth model reads them. A class is 2·(is a man) + (is bisexual).</summary>
internal sealed class GrowthPopulation
{
    public const int ClassCount = 4;

    private GrowthPopulation(ContactGraph graph)
    {
        if (graph.Contacts is not null || graph.IsWeighted)
        {
            throw new EpiException(
                "NotAPopulation",
                $"The growth model makes its own contacts, and cannot use a graph's contact times or weights. "
                    + $"Give it people from New-ContactGraph -Population.");
        }

        NodeColumn sex = Read(graph, NodeColumn.Sex, Category.Sex.Recode, "F or M");
        NodeColumn orientation = Read(graph, NodeColumn.Orientation, Category.Orientation.Recode, "Heterosexual or Bisexual");
        NodeColumn hidden = Read(graph, NodeColumn.HiddenDegree, KeepCounts, "a whole number of 0 or more");
        EdgeList.RequireCountable(hidden.Values.Sum());
        Classes = [.. sex.Values.Zip(orientation.Values, (man, bisexual) => (byte)(2 * man + bisexual))];
        HiddenDegrees = Array.ConvertAll(hidden.Values, degree => (int)degree);
        HiddenStubs = [.. Enumerable.Range(0, ClassCount).Select(kind => Enumerable.Range(0, graph.NodeCount)
            .Where(node => Classes[node] == kind).SelectMany(node => Enumerable.Repeat(node, HiddenDegrees[node])).ToArray())];
        InitialEdges = [.. graph.Adjacency.Edges().Select(edge => (edge.Source, edge.Target))];
        Labels = [sex, orientation, .. graph.Columns.ExceptBy(
            [NodeColumn.Sex, NodeColumn.Orientation, NodeColumn.HiddenDegree, NodeColumn.DetectionTime, NodeColumn.DetectionType],
            column => column.Name,
            StringComparer.OrdinalIgnoreCase)];
    }

    public byte[] Classes { get; }

    public int[] HiddenDegrees { get; }

    /// <summary>For each class, its members, each repeated by their hidden degree.</summary>
    public int[][] HiddenStubs { get; }

    public (int Node, int Other)[] InitialEdges { get; }

    /// <summary>The attributes that a detection reveals.</summary>
    public NodeColumn[] Labels { get; }

    public static GrowthPopulation Of(ContactGraph graph) => graph.Derived(graph => new GrowthPopulation(graph));

    /// <summary>Their sexes differ, or both are bisexual.</summary>
    public static bool AreCompatible(int kind, int other) => (kind ^ other) >= 2 || (kind & other & 1) == 1;

    public bool AreBothWomen(int node, int other) => (Classes.AtSiteOf(node) | Classes.AtSiteOf(other)) < 2;

    private static NodeColumn KeepCounts(NodeColumn column) =>
        column with
        {
            Values = Array.ConvertAll(column.Values, value =>
                column.IsNumeric && value >= 0 && double.IsInteger(value) ? value : double.NaN),
        };

    private static NodeColumn Read(ContactGraph graph, string name, Func<NodeColumn, NodeColumn> understand, string wanted)
    {
        NodeColumn given = graph.FindColumn(name) ?? throw new EpiException(
            "NotAPopulation",
            $"The growth model needs the attribute {name}, which this graph lacks. "
                + $"Use New-ContactGraph -Population, or import people with Sex, Orientation and HiddenDegree.");
        NodeColumn column = understand(given);
        if (Array.FindIndex(column.Values, double.IsNaN) is >= 0 and int node)
        {
            throw new EpiException(
                "NotAPopulation", $"{name} is '{given.TextAt(node)}' for '{graph.Ids[node]}'. Give {wanted}.",
                EpiErrorKind.InvalidData);
        }

        return column;
    }
}
