using System.Buffers;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>An edge list, and a list of people. Times are on the scale of the original data, so dates are dates again.</summary>
internal static class CsvWriter
{
    // Sep quotes only for its own separator; a reader that detects the separator must not meet any of these bare.
    private static readonly SearchValues<char> s_needQuotes = SearchValues.Create(",;|\t \r\n\"#%");

    /// <summary>Rows can name their layer if all layers are edges with the same columns.</summary>
    public static bool CanListLayers(ContactGraph graph) =>
        graph.IsLayered
        && graph.Layers.All(layer => layer.Edges is not null)
        && graph.Layers.DistinctBy(layer => (layer.Edges!.Kind, layer.Edges.IsWeighted)).Count() == 1;

    public static void WriteEdges(GraphContent content, Stream stream, bool withNodes)
    {
        ContactGraph graph = content.Graph;
        string[] ids = [.. content.Nodes.Select(node => Text(graph.Ids[node]))];
        bool byLayer = CanListLayers(graph);
        if (!byLayer && graph is { Links: { } links, Contacts: null } && LayerCodec.KeepsLinks(graph))
        {
            WriteLinks(content, links, ids, stream);
            NoteLosses(content, withNodes);
            return;
        }

        (GraphContent Edges, string Ending)[] parts = byLayer
            ? [.. graph.Layers.Select(layer => (content.Of(layer.Edges!), $",{Text(layer.Name)}"))]
            : [(content, "")];
        string[] fields = parts[0].Edges.LinkFields;
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.WriteLine(string.Join(',', ["source", "target", .. fields]) + (byLayer ? $",{GraphContent.LayersName}" : ""));
        foreach ((GraphContent edges, string ending) in parts)
        {
            foreach (GraphLink link in edges.Links)
            {
                writer.Write($"{ids[link.Source]},{ids[link.Target]}");
                for (int field = 0; field < fields.Length; field++)
                {
                    writer.Write(',');
                    writer.Write(
                        fields[field] == "time" ? content.OriginalTime(link[field]) : InvariantNumber.Format(link[field]));
                }

                writer.WriteLine(ending);
            }
        }

        NoteLosses(content, withNodes);
    }

    public static void WriteNodes(GraphContent content, Stream stream)
    {
        NodeColumn[] columns = content.Columns(name => name, "id");
        string Cell(NodeColumn column, int node) => GraphContent.Value(column, node) switch
        {
            null => "",
            _ when IsDetectionTime(column) => content.OriginalTime(column.Values[node]),
            var value => column.Kind == ColumnKind.Text ? Text(value) : value,
        };
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.WriteLine(string.Join(',', columns.Select(column => Text(column.Name)).Prepend("id")));
        foreach (int node in content.Nodes)
        {
            writer.WriteLine(
                string.Join(',', columns.Select(column => Cell(column, node)).Prepend(Text(content.Graph.Ids[node]))));
        }

        static bool LooksTyped(string text) =>
            ColumnParser.IsValue(text) ? !AttributeTypes.IsCode(text) : bool.TryParse(text, out _);
        content.Notes.List(
            "text attributes that will be read as numbers, dates or truth values",
            columns.Where(column => column.Levels is [_, ..] levels && Array.TrueForAll(levels, LooksTyped))
                .Select(column => column.Name));
    }

    /// <summary>
    /// Each link as it was listed. A pair of contacts comes once, and so does a weight, which is the sum of the pair's.
    /// </summary>
    private static void WriteLinks(GraphContent content, LinkTable table, string[] ids, Stream stream)
    {
        ContactGraph graph = content.Graph;
        var all = table.In(graph);
        var links = graph is { LinkKind: LinkKind.Infection, IsWeighted: false }
            ? all
            : [.. all.Where(link => link.Source != link.Target)
                .DistinctBy(link => (Math.Min(link.Source, link.Target), Math.Max(link.Source, link.Target)))];
        content.Notes.Count("links that repeat a pair or loop left out", all.Length - links.Length);
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.WriteLine(
            string.Join(',', ["source", "target", .. content.LinkFields, .. table.Columns.Select(column => Text(column.Name))]));
        foreach ((int source, int target, int row) in links)
        {
            string[] weight =
                graph.Adjacency.Weights is { } weights ? [InvariantNumber.Format(
                    weights[graph.Adjacency.Slot(source, target)])] : [];
            IEnumerable<string> cells = table.Columns.Select(column =>
                GraphContent.Value(column, row) is not { } value ? "" : column.Kind == ColumnKind.Text ? Text(value) : value);
            writer.WriteLine(string.Join(',', [ids[source], ids[target], .. weight, .. cells]));
        }
    }

    private static bool IsDetectionTime(NodeColumn column) => column is { Name: NodeColumn.DetectionTime, IsNumeric: true };

    public static string Text(string text) => CellText.Guarded(text) is var guarded && guarded.AsSpan().ContainsAny(s_needQuotes)
        ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : guarded;

    private static void NoteLosses(GraphContent content, bool withNodes)
    {
        ContactGraph graph = content.Graph;
        if (!withNodes)
        {
            content.Notes.Count("people without links left out (-NodePath keeps them)", content.Nodes.Count(
                node => graph.Adjacency.Degree(node) == 0));
            content.Notes.List("attributes left out (-NodePath keeps them)", graph.Attributes);
        }

        IEnumerable<double> detections = graph.Columns.Where(column => withNodes && IsDetectionTime(column))
            .SelectMany(column => column.Values);
        if (detections.Where(double.IsFinite).Concat(graph.Contacts?.Starts ?? []).DefaultIfEmpty().Min() > 0)
        {
            content.Notes.Add($"time 0 was left out (import with -TimeOrigin {content.Origin})");
        }

        content.NoteSpan();
    }
}
