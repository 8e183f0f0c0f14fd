using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Graphviz's DOT, in which every value is text. Each timed contact is an edge of its own.</summary>
internal static class DotWriter
{
    public static void Write(GraphContent content, Stream stream)
    {
        ContactGraph graph = content.Graph;
        using StreamWriter writer = GraphContent.OpenText(stream);
        writer.WriteLine("graph {");
        writer.Write(content.Origin is { } origin ? $"  {GraphContent.OriginName}={Quoted(origin)};\n" : "");
        foreach (int node in content.Nodes)
        {
            writer.WriteLine(
                $"  {Quoted(graph.Ids[node])}{List(graph.Columns.Select(column => (column.Name, GraphContent.Value(column, node))))};"
            );
        }

        foreach (GraphLink link in content.Links)
        {
            string values = List(
                content.LinkFields.Select((name, field) => (name, (string?)InvariantNumber.Format(link[field]))));
            writer.WriteLine($"  {Quoted(graph.Ids[link.Source])} -- {Quoted(graph.Ids[link.Target])}{values};");
        }

        writer.WriteLine("}");
        content.NoteSpan();
    }

    private static string List(IEnumerable<(string Name, string? Value)> attributes) =>
        string.Join(", ", attributes.Where(pair => pair.Value is not null)
            .Select(pair => $"{Quoted(pair.Name)}={Quoted(pair.Value!)}")) is [_, ..] list
            ? $" [{list}]"
            : "";

    private static string Quoted(string text) =>
        $"\"{text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
