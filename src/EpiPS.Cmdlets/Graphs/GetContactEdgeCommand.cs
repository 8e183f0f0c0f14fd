using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Lists the edges of a graph, or the contacts of a temporal one.</summary>
/// <remarks>
/// <para>
/// Each record has Source and Target, and Weight, Time, Duration and Date where the graph has them. Edges are undirected, so
/// which end is the source means nothing. Contacts come in order of time.
/// </para>
/// </remarks>
/// <example>
/// <para>The edges of a small ring.</para>
/// <code>New-ContactGraph -WattsStrogatz -NodeCount 6 -NeighborCount 2 -RewireProbability 0 | Get-ContactEdge</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "ContactEdge")]
[OutputType(typeof(ContactEdge))]
public sealed class GetContactEdgeCommand : GraphCmdlet
{
    private protected override void Process(ContactGraph graph) => WriteAll(graph.GetEdges());
}
