using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>GraphML. Each timed contact is an edge of its own.</summary>
internal static class GraphMLWriter
{
    public static void Write(GraphContent content, Stream stream)
    {
        using var xml = new XmlOutput(stream, "http://graphml.graphdrawing.org/xmlns");
        void Key(string id, string owner, string name, ColumnKind kind) =>
            xml.Leaf("key", null, ("id", id), ("for", owner), ("attr.name", name), ("attr.type", XmlTypes.NameOf(kind)));
        void Data(string key, string? value)
        {
            if (value is not null)
            {
                xml.Leaf("data", value, ("key", key));
            }
        }

        NodeIds ids = content.Graph.Ids;
        string? origin = content.Origin;
        (NodeColumn Column, string Id)[] keys =
            [.. content.Graph.Columns.Select((column, index) => (column, XmlTypes.IdOf(column.Kind, index)))];
        xml.Start("graphml");
        if (origin is not null)
        {
            Key(GraphContent.OriginName, "graph", GraphContent.OriginName, ColumnKind.Text);
        }

        if (LayerCodec.IsNeeded(content.Graph))
        {
            Key(GraphContent.LayersName, "graph", GraphContent.LayersName, ColumnKind.Text);
        }

        Array.ForEach(keys, key => Key(key.Id, "node", key.Column.Name, key.Column.Kind));
        Array.ForEach(content.LinkFields, field => Key(field, "edge", field, ColumnKind.Number));
        xml.Start("graph", ("edgedefault", "undirected"));
        Data(GraphContent.OriginName, origin);
        Data(GraphContent.LayersName, content.Layers);
        foreach (int node in content.Nodes)
        {
            xml.Start("node", ("id", ids[node]));
            Array.ForEach(keys, key => Data(key.Id, GraphContent.Value(key.Column, node)));
            xml.End();
        }

        foreach (GraphLink link in content.Links)
        {
            xml.Start("edge", ("source", ids[link.Source]), ("target", ids[link.Target]));
            for (int field = 0; field < content.LinkFields.Length; field++)
            {
                Data(content.LinkFields[field], InvariantNumber.Format(link[field]));
            }

            xml.End();
        }

        content.NoteSpan();
    }
}
