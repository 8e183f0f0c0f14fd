using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// GML, which is ASCII and numbers its nodes. The ids are the labels, and each timed contact is an edge of its own.
/// </summary>
internal static partial class GmlWriter
{
    public static void Write(GraphContent content, Stream stream)
    {
        NodeColumn[] columns = content.Columns(Key, "id", "label");
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.WriteLine("graph [\n  directed 0");
        writer.Write(content.Graph.Contacts is null ? "" : "  multigraph 1\n");
        writer.Write(content.Origin is { } origin ? $"  {GraphContent.OriginName} {Quoted(origin)}\n" : "");
        writer.Write(content.Layers is { } layers ? $"  {GraphContent.LayersName} {Quoted(layers)}\n" : "");
        foreach (int node in content.Nodes)
        {
            IEnumerable<string> values = columns.Where(column => !double.IsNaN(column.Values[node]))
                .Select(column => $" {column.Name} {Value(column, node)}");
            writer.WriteLine($"  node [ id {node} label {Quoted(content.Graph.Ids[node])}{string.Concat(values)} ]");
        }

        foreach (GraphLink link in content.Links)
        {
            IEnumerable<string> values = content.LinkFields.Select((name, field) => $" {name} {GraphContent.Real(link[field])}");
            writer.WriteLine($"  edge [ source {link.Source} target {link.Target}{string.Concat(values)} ]");
        }

        writer.WriteLine("]");
        content.Notes.List(
            "dates written as text", columns.Where(column => column.Kind == ColumnKind.Date).Select(column => column.Name));
        content.Notes.List("truth values written as 0 and 1", columns.Where(column => column.Kind == ColumnKind.Boolean)
            .Select(column => column.Name));
        content.NoteSpan();
    }

    private static string Key(string name) =>
        NotInKey().Replace(name is [var first, ..] && char.IsAsciiLetter(first) ? name : $"x{name}", "_");

    private static string Value(NodeColumn column, int node) => column.Kind switch
    {
        ColumnKind.Boolean => column.Values[node] != 0 ? "1" : "0",
        ColumnKind.Date or ColumnKind.Text => Quoted(column.TextAt(node)!),
        _ => GraphContent.Value(column, node)!,
    };

    private static string Quoted(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(letter => letter.Value switch
    {
        '"' => "&quot;",
        '&' => "&amp;",
        < ' ' or > '~' => $"&#{letter.Value};",
        _ => letter.ToString(),
    }))}\"";

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotInKey();
}
