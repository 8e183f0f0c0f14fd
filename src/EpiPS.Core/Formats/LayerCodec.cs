using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// A graph's layers and its listed links as bytes. Layers are kept as they were asked for, by attribute name and id, so that they
/// hold even if another program has reordered the people. They end an .epigraph file, and are one base 64 attribute of a graph in
/// GraphML, GEXF and GML.
/// </summary>
internal static class LayerCodec
{
    private enum Form : byte
    {
        OwnEdges,
        PartOfOwnEdges,
        OtherEdges,
        Groups,
        WellMixed,
    }

    /// <summary>Whether the graph has any of this to write.</summary>
    public static bool IsNeeded(ContactGraph graph) => graph.IsLayered || graph.LinkKind != LinkKind.Contact || KeepsLinks(graph);

    /// <summary>The order of bare pairs of contacts says nothing, and is left out.</summary>
    public static bool KeepsLinks(ContactGraph graph) => graph.Links is { } links
        && (graph.LinkKind == LinkKind.Infection || links.Columns.Length > 0
        || graph.FindColumn(NodeColumn.DetectionTime) is not null);

    public static void Write(BinaryWriter writer, ContactGraph graph)
    {
        IReadOnlyList<ContactLayer> layers = graph.IsLayered ? graph.Layers : [];
        writer.Write(layers.Count);
        foreach (ContactLayer layer in layers)
        {
            Form form = FormOf(layer, graph);
            writer.Write(layer.Name);
            writer.Write((byte)form);
            writer.Write(layer.PerCapita);
            NativeGraph.WriteTexts(writer, layer.Groups?.Attributes ?? []);
            byte[]? edges = null;
            if (form is Form.PartOfOwnEdges or Form.OtherEdges)
            {
                edges = [.. NativeGraph.Encode(new(layer.Edges!.Adjacency, graph.Ids, null, layer.Edges.Contacts, graph.Axis))];
            }

            NativeGraph.WriteList(writer, edges);
        }

        if (graph.LinkKind == LinkKind.Infection || KeepsLinks(graph))
        {
            writer.Write(graph.LinkKind == LinkKind.Infection);
        }

        if (KeepsLinks(graph))
        {
            LinkTable links = graph.Links!.Take([.. graph.Links.In(graph).Select(link => link.Row)]);
            NativeGraph.WriteTexts(writer, links.Sources);
            NativeGraph.WriteTexts(writer, links.Targets);
            NativeGraph.WriteColumns(writer, links.Columns);
        }
    }

    /// <summary>The graph with the layers that follow in the stream.</summary>
    public static ContactGraph Read(BinaryReader reader, ContactGraph graph)
    {
        ContactGraph plain = graph;
        int count = reader.ReadInt32();
        graph = count > 0 ? graph.WithLayers([]) : graph;
        for (int left = count; left > 0; left--)
        {
            string name = reader.ReadString();
            var form = (Form)reader.ReadByte();
            bool perCapita = reader.ReadBoolean();
            string[] attributes = NativeGraph.ReadTexts(reader);
            byte[] edges = NativeGraph.ReadList<byte>(reader) ?? [];
            graph = form switch
            {
                Form.OwnEdges => graph.WithLayers([.. graph.Layers, Layering.OfEdges(name, plain, isWithinOwnEdges: true)]),
                Form.PartOfOwnEdges => graph.WithLayers(
                    [.. graph.Layers, Layering.OfEdges(name, Layering.OnPeopleOf(graph, NativeGraph.Decode(edges)), true)]),
                Form.OtherEdges => Layering.AddEdges(graph, name, NativeGraph.Decode(edges)),
                Form.Groups => Layering.AddGroups(graph, name, attributes, perCapita),
                Form.WellMixed => Layering.AddWellMixed(graph, name, perCapita),
                _ => throw new InvalidDataException("a layer is of an unknown kind"),
            };
        }

        bool isInfection = reader.BaseStream.Position < reader.BaseStream.Length && reader.ReadBoolean();
        LinkTable? links = reader.BaseStream.Position < reader.BaseStream.Length ? ReadLinks(reader) : null;
        return graph.WithLinks(isInfection ? LinkKind.Infection : LinkKind.Contact, links);
    }

    public static string ToText(ContactGraph graph)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        Write(writer, graph);
        return Convert.ToBase64String(buffer.ToArray());
    }

    public static ContactGraph FromText(string text, ContactGraph graph, string source)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(Convert.FromBase64String(text)));
            return Read(reader, graph);
        }
        catch (Exception error) when (error is FormatException or IOException or InvalidDataException or EpiException)
        {
            throw InputFile.Malformed(
                source, null, $"its layers, in {GraphContent.LayersName}, do not fit it ({error.Message.TrimEnd('.')})");
        }
    }

    private static LinkTable ReadLinks(BinaryReader reader)
    {
        string[] sources = NativeGraph.ReadTexts(reader);
        string[] targets = NativeGraph.ReadTexts(reader);
        if (sources.Length != targets.Length)
        {
            throw new InvalidDataException("the links' ends differ in number");
        }

        return LinkTable.Between(sources, targets, NativeGraph.ReadColumns(reader, sources.Length));
    }

    private static Form FormOf(ContactLayer layer, ContactGraph graph) => layer switch
    {
        { Kind: LayerKind.Groups } => Form.Groups,
        { Kind: LayerKind.WellMixed } => Form.WellMixed,
        _ when ReferenceEquals(layer.Edges!.Adjacency, graph.Adjacency) => Form.OwnEdges,
        { IsWithinOwnEdges: true } => Form.PartOfOwnEdges,
        _ => Form.OtherEdges,
    };
}
