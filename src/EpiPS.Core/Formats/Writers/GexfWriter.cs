using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// GEXF 1.2, the latest that NetworkX reads. Timed contacts are their edge's spells; an instant ends when it starts.
/// </summary>
internal static class GexfWriter
{
    public static void Write(GraphContent content, Stream stream)
    {
        using var xml = new XmlOutput(stream, "http://www.gexf.net/1.2draft");
        xml.Start("gexf", ("version", "1.2"));
        if (content.Origin is not null || LayerCodec.IsNeeded(content.Graph))
        {
            xml.Start("meta");
            Note("description", GraphContent.OriginName, content.Origin);
            Note("keywords", GraphContent.LayersName, content.Layers);
            xml.End();
        }

        void Note(string element, string name, string? value)
        {
            if (value is not null)
            {
                xml.Leaf(element, $"{name}={value}");
            }
        }

        bool timed = content.Graph.Contacts is not null;
        xml.Start("graph", ("defaultedgetype", "undirected"), ("mode", timed ? "dynamic" : "static"),
            ("timeformat", timed ? "double" : null));
        WriteNodes(content, xml);
        WriteEdges(content, xml);
        content.NoteSpan();
    }

    private static void WriteNodes(GraphContent content, XmlOutput xml)
    {
        (NodeColumn Column, string Id)[] keys =
            [.. content.Graph.Columns.Select((column, index) => (column, XmlTypes.IdOf(column.Kind, index)))];
        xml.Start("attributes", ("class", "node"), ("mode", "static"));
        Array.ForEach(keys, key =>
            xml.Leaf("attribute", null, ("id", key.Id), ("title", key.Column.Name), ("type", XmlTypes.NameOf(key.Column.Kind))));
        xml.End();
        xml.Start("nodes");
        foreach (int node in content.Nodes)
        {
            xml.Start("node", ("id", content.Graph.Ids[node]), ("label", content.Graph.Ids[node]));
            if (Array.FindAll(keys, key => !double.IsNaN(key.Column.Values[node])) is [_, ..] filled)
            {
                xml.Start("attvalues");
                Array.ForEach(
                    filled, key => xml.Leaf("attvalue", null, ("for", key.Id), ("value", GraphContent.Value(key.Column, node))));
                xml.End();
            }

            xml.End();
        }

        xml.End();
    }

    private static void WriteEdges(GraphContent content, XmlOutput xml)
    {
        ContactGraph graph = content.Graph;
        int edge = 0;
        xml.Start("edges");
        foreach (GraphLink link in content.Edges)
        {
            string? weight = graph.IsWeighted ? InvariantNumber.Format(link.First) : null;
            xml.Start("edge", ("id", $"{edge}"), ("source", graph.Ids[link.Source]), ("target", graph.Ids[link.Target]),
                ("weight", weight));
            if (graph.Contacts is { } times)
            {
                xml.Start("spells");
                for (int contact = times.First[edge]; contact < times.First[edge + 1]; contact++)
                {
                    double start = times.Starts[contact];
                    double end = (times.Ends ?? times.Starts)[contact];
                    xml.Leaf("spell", null, ("start", InvariantNumber.Format(start)), ("end", InvariantNumber.Format(end)));
                }

                xml.End();
            }

            xml.End();
            edge++;
        }
    }
}
