using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Formats;

/// <summary>Writes a contact graph as CSV, GraphML, GML, GEXF, Pajek, DOT or EpiPS's own format.</summary>
/// <remarks>
/// <para>
/// The name's ending chooses the format: .csv, .graphml, .gml, .gexf, .net, .dot or .gv, or .epigraph. A further .gz packs the
/// file.
/// </para>
/// <para>
/// An .epigraph file keeps everything and loads fastest. One warning says what another format could not hold. In CSV, text that a
/// spreadsheet would run as a formula gets a leading apostrophe, which Import-ContactGraph takes off.
/// </para>
/// </remarks>
/// <example>
/// <para>Write a graph for Gephi, igraph or NetworkX, and read it again.</para>
/// <code>New-ContactGraph -Complete -NodeCount 4 | Export-ContactGraph four.graphml; Import-ContactGraph four.graphml</code>
/// </example>
/// <example>
/// <para>Write the links and the people as two tables.</para>
/// <code>
/// Import-ContactGraph examples/data/linelist.csv | Export-ContactGraph links.csv -NodePath people.csv
/// Get-Content people.csv -TotalCount 3
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "ContactGraph", SupportsShouldProcess = true)]
public sealed class ExportContactGraphCommand : WriterCmdlet
{
    private readonly List<ContactGraph> _graphs = [];

    /// <summary>The graph to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>The format, where the name's ending does not show it.</summary>
    [Parameter]
    public GraphExportFormat? Format { get; set; }

    /// <summary>
    /// With CSV, a second file for the people and their attributes. Without it, people who have no links are left out.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? NodePath { get; set; }

    private protected override void Process() => _graphs.Add(Graph);

    private protected override void End()
    {
        var export = new GraphExport(
            Require.Single(_graphs, "graph"), Target, Format, NodePath is null ? null : ResolveTarget(NodePath), Cancellation);
        WriteFiles(export.Files);
        Warn(export.Warning);
    }
}
