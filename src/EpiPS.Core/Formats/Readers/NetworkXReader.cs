using System.Text.Json;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>NetworkX's own forms: the JSON of node_link_data, and the edge list with a dictionary after each pair.</summary>
internal static partial class NetworkXReader
{
    public static bool IsEdgeList(string head) =>
        head.Split('\n').FirstOrDefault(line => line is not ['#', ..]) is { } first && EdgeLine().IsMatch(first);

    public static GraphTables ReadEdgeList(InputFile file)
    {
        var edges = new TableBuilder(file, "source", "target");
        foreach ((int line, string text) in file.Lines().Where(line => line.Text[0] != '#'))
        {
            if (EdgeLine().Match(text) is not { Success: true } match)
            {
                throw file.Malformed(line, "it is not two ids and a dictionary");
            }

            GroupCollection parts = match.Groups;
            edges.Add(line, [parts[1].Value, parts[2].Value], Item().Matches(parts[3].Value)
                .Select(item => (item.Groups[1].Value, item.Groups[2].Value)));
        }

        return new(edges.ToEdges(null));
    }

    public static GraphTables ReadNodeLink(InputFile file)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(file.Text, new() { MaxDepth = FileLimits.Nesting });
            JsonElement graph = document.RootElement;
            TableBuilder nodes = Read(file, graph.GetProperty("nodes"), "id");
            JsonElement links = graph.TryGetProperty("links", out JsonElement named) ? named : graph.GetProperty("edges");
            bool isDirected = graph.TryGetProperty("directed", out JsonElement directed)
                && directed.ValueKind == JsonValueKind.True;
            file.Notes.Count(GraphTables.Directed, isDirected ? links.GetArrayLength() : 0);
            return new(Read(file, links, "source", "target").ToEdges(null), nodes.ToNodes(null));
        }
        catch (JsonException error)
        {
            throw file.Malformed((int?)error.LineNumber + 1, "it is not valid JSON");
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException)
        {
            throw file.Unsupported("JSON that lacks nodes with an id, or links with a source and a target",
                "Save it with NetworkX's node_link_data, or as GraphML");
        }
    }

    private static TableBuilder Read(InputFile file, JsonElement items, params string[] own)
    {
        static string Text(JsonElement value) =>
            value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.GetString() ?? "" : value.GetRawText();
        var table = new TableBuilder(file, own);
        int place = 0;
        foreach (JsonElement item in items.EnumerateArray())
        {
            file.Options.Cancellation.ThrowIfCancellationRequested();
            table.Add(
                ++place,
                Array.ConvertAll(own, name => Text(item.GetProperty(name))),
                item.EnumerateObject().Where(field => !own.Contains(field.Name))
                    .Select(field => (field.Name, Text(field.Value))));
        }

        return table;
    }

    [GeneratedRegex(@"\A(\S+?)[ \t,;]+([^\s,;]+)[ \t,;]+\{(.*)\}\s*\z")]
    private static partial Regex EdgeLine();

    /// <summary>A key, and a value that is quoted, wrapped as np.float64(1.5) is, or bare.</summary>
    [GeneratedRegex(@"'([^']*)': (?:'(?<2>[^']*)'|np\.\w+\((?<2>[^)]*)\)|(?<2>[^,]+))")]
    private static partial Regex Item();
}
