namespace EpiPS.Formats;

/// <summary>GraphML. The nodes of nested graphs join the outer one.</summary>
internal sealed class GraphMLReader(InputFile file)
{
    private readonly TableBuilder _nodes = new(file, "id"), _edges = new(file, "source", "target");
    private readonly Dictionary<string, string> _keys = [];
    private string? _origin;
    private string? _layers;
    private int _graphs;

    public GraphTables Read()
    {
        foreach (XmlItem item in XmlItem.Read(file, "graphml", "key", "graph", "node", "edge", "hyperedge"))
        {
            switch (item.Name)
            {
                case "key":
                    Declare(item);
                    break;
                case "node":
                    _nodes.Add(item.Line, [item.Required("id")], Data(item));
                    break;
                case "edge":
                    _edges.Add(item.Line, [item.Required("source"), item.Required("target")], Data(item));
                    bool directed = item["directed"] is { } own
                        ? own is "true" or "1"
                        : item.Parent!["edgedefault"] == "directed";
                    file.Notes.Count(GraphTables.Directed, directed ? 1 : 0);
                    break;
                case "hyperedge":
                    file.Notes.Count("hyperedges dropped");
                    break;
                case "graph" when item.Ancestor("graph") is null:
                    if (++_graphs > 1)
                    {
                        throw file.Malformed(item.Line, "a second graph starts, and a file may hold only one");
                    }

                    _origin = Data(item).FirstOrDefault(data => data.Name == GraphContent.OriginName).Value;
                    _layers = Data(item).FirstOrDefault(data => data.Name == GraphContent.LayersName).Value;
                    break;
            }
        }

        if (_graphs > 0)
        {
            return new(_edges.ToEdges(_origin), _nodes.ToNodes(_origin)) { Layers = _layers };
        }

        throw file.Empty();
    }

    private void Declare(XmlItem key)
    {
        string id = key.Required("id");
        string owner = key["for"] ?? "all";
        _keys[id] = key["attr.name"] ?? id;

        // yEd's keys hold drawings.
        TableBuilder[] tables = key["yfiles.type"] is not null ? [] : owner switch
        {
            "node" => [_nodes],
            "edge" => [_edges],
            "all" => [_nodes, _edges],
            _ => [],
        };
        foreach (TableBuilder table in tables)
        {
            table.Declare(_keys[id], XmlTypes.KindOf(id, key["attr.type"]), key.Descendants("default").FirstOrDefault()?.Text);
        }
    }

    private IEnumerable<(string Name, string Value)> Data(XmlItem item) => item.Children
        .Where(data => data is { Name: "data", Children.Count: 0 })
        .Select(data => (_keys.GetValueOrDefault(data.Required("key")) ?? data.Required("key"), data.Text));
}
