using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>An edge or a timed contact. Its values are those that <see cref="GraphContent.LinkFields"/> names.</summary>
internal readonly record struct GraphLink(int Source, int Target, double First, double Second = 0)
{
    public double this[int field] => field == 0 ? First : Second;
}

/// <summary>A graph as the text formats see it.</summary>
internal sealed class GraphContent(ContactGraph graph, FileNotes notes, CancellationToken cancellation)
{
    /// <summary>The graph's own attribute that says what time 0 was.</summary>
    public const string OriginName = "epipsTimeOrigin";

    /// <summary>The graph's own attribute that holds its layers, and the column of a CSV file that names a row's layer.</summary>
    public const string LayersName = "epipsLayers";

    public ContactGraph Graph => graph;

    public string? Layers => LayerCodec.IsNeeded(graph) ? LayerCodec.ToText(graph) : null;

    public FileNotes Notes => notes;

    public string[] LinkFields { get; } = graph.Kind switch
    {
        GraphKind.Intervals => ["time", "duration"],
        GraphKind.Instants => ["time"],
        _ => graph.IsWeighted ? ["weight"] : [],
    };

    /// <summary>The number or date of time 0; null if the graph has no times.</summary>
    public string? Origin => graph.Span is null ? null : OriginalTime(0);

    public IEnumerable<int> Nodes => Checked(Enumerable.Range(0, graph.NodeCount));

    /// <summary>Each edge once, with its weight.</summary>
    public IEnumerable<GraphLink> Edges =>
        Checked(graph.Adjacency.Edges())
            .Select(edge => new GraphLink(edge.Source, edge.Target, graph.Adjacency.Weights?[edge.Slot] ?? 1));

    /// <summary>The edges or, if there are times, the contacts in order of time.</summary>
    public IEnumerable<GraphLink> Links => graph.Contacts is not { } times
        ? Edges
        : Checked(Checked(times.All(graph.Adjacency)).OrderBy(contact => contact.Start))
            .Select(contact => new GraphLink(contact.Source, contact.Target, contact.Start, contact.End - contact.Start));

    /// <summary>Another graph that goes into the same file.</summary>
    public GraphContent Of(ContactGraph other) => new(other, notes, cancellation);

    public static StreamWriter OpenText(Stream stream) => new(stream, bufferSize: 1 << 16) { NewLine = "\n" };

    /// <summary>With a decimal point even if it is whole, so that it is read back as a real number.</summary>
    public static string Real(double value) => InvariantNumber.Format(value) switch
    {
        var text when text.Contains('.') || !double.IsFinite(value) => text,
        var text => text.IndexOf('E') is >= 0 and int exponent ? text.Insert(exponent, ".0") : $"{text}.0",
    };

    /// <summary>An attribute's value; null if it is missing.</summary>
    public static string? Value(NodeColumn column, int node) => column[node] switch
    {
        double number => Real(number),
        bool truth => truth ? "true" : "false",
        _ => column.TextAt(node),
    };

    /// <summary>A time on the scale of the data that the graph came from.</summary>
    public string OriginalTime(double time) => graph.StartDate is null
        ? InvariantNumber.Format(graph.TimeOrigin + time)
        : DateText.Format(graph.Axis.DateAt(time) ?? throw new EpiException(
            "UnwritableValue", $"The time {time} lies past the calendar's end. Write the graph as .epigraph.",
                EpiErrorKind.InvalidData));

    /// <summary>The attributes, under names that the format allows.</summary>
    public NodeColumn[] Columns(Func<string, string> spell, params string[] reserved)
    {
        var names = new UniqueNames(reserved);
        NodeColumn[] columns =
        [
            .. graph.Columns.Select(column => column with { Name = names.Take(column.Name, spell(column.Name)) }),
        ];
        names.Report(notes);
        return columns;
    }

    /// <summary>No text format says how long the recording ran on after the last contact.</summary>
    public void NoteSpan()
    {
        if (graph.Contacts is { } times && times.Span > (times.Ends ?? times.Starts).DefaultIfEmpty().Max())
        {
            notes.Add($"the end of the recording, {InvariantNumber.Format(times.Span)}, was left out");
        }
    }

    private IEnumerable<T> Checked<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }
}
