using System.Net;
using System.Text;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>GML. Labels are the ids where every node has its own, as in NetworkX; otherwise the numbers are.</summary>
internal sealed class GmlReader(InputFile file)
{
    private readonly List<Block> _nodes = [], _edges = [];
    private readonly StringBuilder _word = new();
    private TextReader _text = TextReader.Null;
    private Block? _graph;
    private int _line = 1;

    public GraphTables Read()
    {
        using (_text = InputFile.OpenText(file.Text))
        {
            ReadBlock(0);
        }

        Block graph = _graph ?? throw file.Malformed(null, "it has no 'graph ['");
        file.Notes.Count(GraphTables.Directed, graph["directed"] == "1" ? _edges.Count : 0);
        string Required(Block block, string key) => block[key] ?? throw file.Malformed(block.Line, $"the {key} is missing");
        bool byLabel = _nodes.Select(node => node["label"]).Where(label => !string.IsNullOrEmpty(label)).Distinct()
            .Count() == _nodes.Count;
        Dictionary<string, string> names = [];
        TableBuilder nodes = new(file, "id");
        TableBuilder edges = new(file, "source", "target");
        foreach (Block node in _nodes)
        {
            string id = Required(node, "id");
            if (!names.TryAdd(id, byLabel ? node["label"]! : id))
            {
                throw file.Malformed(node.Line, $"a second node has the id {id}");
            }

            Add(nodes, node, [names[id]], byLabel ? ["id", "label"] : ["id"]);
        }

        foreach (Block edge in _edges)
        {
            string End(string key) =>
                names.GetValueOrDefault(Required(edge, key))
                ?? throw file.Malformed(edge.Line, $"no node has the id {edge[key]}");
            Add(edges, edge, [End("source"), End("target")], ["source", "target", "id", "key"]);
        }

        return new(edges.ToEdges(graph[GraphContent.OriginName]), nodes.ToNodes(graph[GraphContent.OriginName]))
        {
            Layers = graph[GraphContent.LayersName],
        };
    }

    /// <summary>An attribute that is ever in quotes is text.</summary>
    private static void Add(TableBuilder table, Block block, string[] own, string[] used)
    {
        Entry[] attributes = [.. block.Entries.Where(entry => !used.Contains(entry.Key))];
        table.Add(block.Line, own, attributes.Select(entry => (entry.Key, entry.Value)));
        foreach (Entry entry in attributes.Where(entry => entry.IsQuoted))
        {
            table.Declare(entry.Key, ColumnKind.Text);
        }
    }

    private Block ReadBlock(int depth)
    {
        FileLimits.Check(file.Path, depth, FileLimits.Nesting, "levels of nesting");
        var block = new Block(_line, []);
        while (NextWord() is var key && key != (depth == 0 ? null : "]"))
        {
            if (key is null or "[" or "]")
            {
                throw file.Malformed(_line, "its brackets do not balance");
            }

            if (!(NextWord() is { } word and not "]"))
            {
                throw file.Malformed(_line, $"'{key}' has no value");
            }

            string value = word;
            if (value == "[")
            {
                Keep(key, ReadBlock(depth + 1), depth);
            }
            else
            {
                block.Entries.Add(value[0] == '"' ? new(key, WebUtility.HtmlDecode(value[1..]), true) : new(key, value, false));
            }
        }

        return block;
    }

    private void Keep(string key, Block block, int depth)
    {
        switch (key.ToUpperInvariant(), depth)
        {
            case ("GRAPH", 0) when _graph is not null:
                throw file.Malformed(block.Line, "a second graph starts, and a file may hold only one");
            case ("GRAPH", 0):
                _graph = block;
                break;
            case ("NODE", 1):
                _nodes.Add(block);
                break;
            case ("EDGE", 1):
                _edges.Add(block);
                break;
            case (not ("GRAPHICS" or "LABELGRAPHICS"), 2):
                file.Notes.Count("nested attributes not read");
                break;
        }
    }

    /// <summary>A bracket, a bare word, or a string with its opening quote. Null at the end.</summary>
    private string? NextWord()
    {
        file.Options.Cancellation.ThrowIfCancellationRequested();
        int first = TakeVisible();
        if (first is < 0 or '[' or ']')
        {
            return first < 0 ? null : first == '[' ? "[" : "]";
        }

        int line = _line;
        _word.Clear().Append((char)first);
        while (_text.Peek() is >= 0 and int next
            && (first == '"' ? next != '"' : next is not ('[' or ']' or '"') && !char.IsWhiteSpace((char)next)))
        {
            FileLimits.Check(file.Path, _word.Append((char)Take()).Length, FileLimits.LineBytes, "characters in one value");
        }

        if (first == '"' && Take() < 0)
        {
            throw file.Malformed(line, "a quote is never closed");
        }

        return _word.ToString();
    }

    /// <summary>The next character that is neither blank nor in a comment.</summary>
    private int TakeVisible()
    {
        for (bool comment = false; Take() is >= 0 and int letter;)
        {
            comment = letter == '#' || (comment && letter is not ('\r' or '\n'));
            if (!comment && !char.IsWhiteSpace((char)letter))
            {
                return letter;
            }
        }

        return -1;
    }

    private int Take()
    {
        int letter = _text.Read();
        _line += letter == '\n' ? 1 : 0;
        return letter;
    }

    private readonly record struct Entry(string Key, string Value, bool IsQuoted);

    private sealed record Block(int Line, List<Entry> Entries)
    {
        public string? this[string key] => Entries.Find(entry => entry.Key == key).Value;
    }
}
