using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Formats;

/// <summary>Reads a contact graph from a table, a workbook, or the file of another network program.</summary>
/// <remarks>
/// <para>
/// It reads edge lists, line lists, adjacency matrices and lists, as delimited text, workbooks or piped rows; GraphML, GML, GEXF,
/// Pajek, Matrix Market, SNAP, KONECT, NetworkX and SocioPatterns files; and EpiPS's own .epigraph. The format, the separator,
/// the header, gzip and zip are detected.
/// </para>
/// <para>
/// A column is given by name or by its number from 1. Ids are text. Times are numbers or dates; they start at 0 in the graph, and
/// dates become days. Directed ties become undirected. One warning counts whatever was dropped, merged or assumed.
/// </para>
/// </remarks>
/// <example>
/// <para>Timed contacts on a ward.</para>
/// <code>Import-ContactGraph examples/data/ward.csv -ContactDuration 20</code>
/// </example>
/// <example>
/// <para>Traced links, with a list of the cases.</para>
/// <code>Import-ContactGraph examples/data/contacts.csv -NodePath examples/data/cases.csv -DetectionTimeColumn reported</code>
/// </example>
/// <example>
/// <para>One line list that names each case's infector.</para>
/// <code>Import-ContactGraph examples/data/linelist.csv -DetectionTimeColumn onset</code>
/// </example>
[Cmdlet(VerbsData.Import, "ContactGraph", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ContactGraph))]
public sealed class ImportContactGraphCommand : TableReaderCmdlet
{
    /// <summary>The format, where it is not detected. An adjacency list is known only by the ending .adjlist.</summary>
    [Parameter]
    public GraphFormat Format { get; set; }

    /// <summary>
    /// One end of each edge. In a line list, the infector. The default is a usual name such as source, from or infector.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? SourceColumn { get; set; }

    /// <summary>The other end. The default is a usual name such as target or to, or a line list's ids.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? TargetColumn { get; set; }

    /// <summary>The time of each contact. The default is time, t, timestamp or start.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? TimeColumn { get; set; }

    /// <summary>How long each contact lasts from its time, in days where times are dates. The default is duration.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? DurationColumn { get; set; }

    /// <summary>When each contact ends, in place of a duration. The default is end.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? EndColumn { get; set; }

    /// <summary>The weight of each edge. The default is weight.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? WeightColumn { get; set; }

    /// <summary>The column that names each edge's setting, such as home or work. Each value becomes a layer.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? LayerColumn { get; set; }

    /// <summary>
    /// Whether the edges are contacts or say who infected whom. By default they are infections in a line list and under a header
    /// such as infector, and otherwise contacts. A fit observes its simulations in the same way.
    /// </summary>
    [Parameter]
    public LinkKind? LinkKind { get; set; }

    /// <summary>Each row covers this long, ending at its time. Rows that touch become one contact.</summary>
    [Parameter]
    [Number]
    public double? ContactDuration { get; set; }

    /// <summary>Leaves out the pairs whose weight is 0. Their people are kept.</summary>
    [Parameter]
    public SwitchParameter DropZeroWeight { get; set; }

    /// <summary>Drops the times, leaving the static graph.</summary>
    [Parameter]
    public SwitchParameter Aggregate { get; set; }

    /// <summary>What an edge weighs with -Aggregate. The default is None.</summary>
    [Parameter]
    public AggregateWeight AggregateWeight { get; set; }

    /// <summary>A table with a row of attributes for each person. People without links are kept.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? NodePath { get; set; }

    /// <summary>The rows of such a table, in place of -NodePath.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[]? NodeData { get; set; }

    /// <summary>The worksheet of -NodePath, by name or number.</summary>
    [Parameter]
    public string? NodeSheet { get; set; }

    /// <summary>The ids in -NodePath or a line list. The default is id, case_id, or the first column.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? IdColumn { get; set; }

    /// <summary>The column of -NodePath or a line list that says when each case was detected.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? DetectionTimeColumn { get; set; }

    /// <summary>The column of -NodePath or a line list that says Spontaneous or Traced.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? DetectionTypeColumn { get; set; }

    private protected override void Begin()
    {
        Refuse("beside -NodeData", NodeData is null ? [] : [nameof(NodePath)]);
        if (!Aggregate)
        {
            Refuse("without -Aggregate", nameof(AggregateWeight));
        }
    }

    private protected override void Read(InputFile file)
    {
        GraphReadResult result = GraphFile.Read(file);
        Warn(result.Warning);
        WriteObject(result.Graph);
    }

    private protected override TableOptions Options()
    {
        var people = new PipedRows();
        Array.ForEach(NodeData ?? [], people.Add);
        bool isLiteral = IsLiteral || (InputObject is not null && PipedRows.LiteralPathOf(InputObject) is not null);
        return WithShared(new GraphReadOptions
        {
            Format = Format,
            SourceColumn = SourceColumn,
            TargetColumn = TargetColumn,
            TimeColumn = TimeColumn,
            DurationColumn = DurationColumn,
            EndColumn = EndColumn,
            WeightColumn = WeightColumn,
            LayerColumn = LayerColumn,
            LinkKind = LinkKind,
            ContactDuration = ContactDuration,
            Aggregate = Aggregate,
            AggregateWeight = AggregateWeight,
            IdColumn = IdColumn,
            DetectionTimeColumn = DetectionTimeColumn,
            DetectionTypeColumn = DetectionTypeColumn,
            NodePath = NodeData is not null ? $"-{nameof(NodeData)}" : NodePath is null ? null : ResolveOne(NodePath, isLiteral),
            NodeRows = NodeData is null ? null : people.ToTable(),
            NodeSheet = NodeSheet,
            DropZeroWeight = DropZeroWeight,
        });
    }
}
