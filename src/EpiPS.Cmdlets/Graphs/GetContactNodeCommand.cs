using EpiPS.Analysis;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Lists the people of a graph.</summary>
/// <remarks>
/// <para>
/// Each record has Id, Degree and one property for each node attribute. An attribute that has one of those names comes back
/// with the prefix Attribute, as in AttributeDegree.
/// </para>
/// </remarks>
/// <example>
/// <para>The five best-connected people.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 500 -EdgesPerNode 2 -Seed 1 | Get-ContactNode | Sort-Object Degree -Bottom 5
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "ContactNode")]
[OutputType(TypeName)]
public sealed class GetContactNodeCommand : GraphCmdlet
{
    private const string TypeName = "EpiPS.ContactNode";

    /// <summary>Only the people with these ids, in this order.</summary>
    [Parameter]
    public string[]? Node { get; set; }

    /// <summary>
    /// Adds these unweighted measures; Degree adds DegreeCentrality. Betweenness and Closeness cost nodes times edges.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public CentralityKind[] Centrality { get; set; } = [];

    private protected override void Process(ContactGraph graph)
    {
        IEnumerable<int> nodes = Node?.Select(id => graph.Ids.Resolve(id, nameof(Node))).ToArray()
            ?? Enumerable.Range(0, graph.NodeCount);
        NodeColumn[] columns = [.. Centrality.Distinct().Select(kind => ToColumn(graph, kind)), .. graph.Columns];
        WriteAll(nodes.Select(node => ToRow(graph, node, columns)));
    }

    private NodeColumn ToColumn(ContactGraph graph, CentralityKind kind) => new(
        kind == CentralityKind.Degree ? "DegreeCentrality" : kind.ToString(),
        kind == CentralityKind.CoreNumber ? ColumnKind.Integer : ColumnKind.Number,
        Centralities.Of(graph.Adjacency, kind, Work("Measuring centrality")));

    private static PSObject ToRow(ContactGraph graph, int node, NodeColumn[] columns) => columns.Aggregate(
        Row.Create(TypeName).With("Id", graph.Ids[node]).With("Degree", graph.Adjacency.Degree(node)),
        (row, column) => row.With(row.Properties[column.Name] is null ? column.Name : "Attribute" + column.Name, column[node]));
}
