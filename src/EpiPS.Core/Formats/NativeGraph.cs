using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// Our own graph format, which keeps everything. Numbers are little-endian, text is UTF-8 after a 7-bit length, and a list is its
/// 32-bit length and its items. docs/formats.md gives the order.
/// </summary>
internal static class NativeGraph
{
    public static SavedFile File { get; } = new("graph", 2);

    public static void Write(Stream stream, ContactGraph graph) =>
        (File with { Version = VersionOf(graph) }).Write(stream, Encode(graph));

    /// <summary>The oldest version that holds the graph. Version 2 adds the kind of link and the layers at the end.</summary>
    public static int VersionOf(ContactGraph graph) => LayerCodec.IsNeeded(graph) ? 2 : 1;

    public static ArraySegment<byte> Encode(ContactGraph graph)
    {
        var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        WriteTexts(writer, [.. Enumerable.Range(0, graph.NodeCount).Select(node => graph.Ids[node])]);
        (int Source, int Target, int Slot)[] edges = [.. graph.Adjacency.Edges()];
        WriteList(writer, Array.ConvertAll(edges, edge => edge.Source));
        WriteList(writer, Array.ConvertAll(edges, edge => edge.Target));
        WriteList(writer, graph.Adjacency.Weights is { } weights ? Array.ConvertAll(edges, edge => weights[edge.Slot]) : null);
        WriteList(writer, graph.Contacts?.First);
        WriteList(writer, graph.Contacts?.Starts);
        WriteList(writer, graph.Contacts?.Ends);
        writer.Write(graph.Contacts?.Span ?? 0);
        writer.Write(graph.Axis.Origin);
        writer.Write(graph.Axis.StartDate?.Ticks ?? -1);
        writer.Write(graph.Axis.WholeDays);
        WriteList<long>(writer, graph.Seed is { } seed ? [seed] : null);
        WriteColumns(writer, graph.Columns);

        if (LayerCodec.IsNeeded(graph))
        {
            LayerCodec.Write(writer, graph);
        }

        return new(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    /// <exception cref="InvalidDataException">The content contradicts itself.</exception>
    public static ContactGraph Decode(ArraySegment<byte> content)
    {
        using var reader = new BinaryReader(InputFile.Open(content));
        var ids = new NodeIdTable();
        Expect(ReadTexts(reader).Select((id, node) => ids.Intern(id) == node).All(isNew => isNew), "an id is repeated");
        int[] sources = ReadList<int>(reader) ?? [];
        int[] targets = ReadList<int>(reader) ?? [];
        double[]? weights = ReadList<double>(reader);
        Expect(sources.Length == targets.Length
            && (weights?.Length ?? sources.Length) == sources.Length, "the edge lists differ in length");
        Expect(Array.TrueForAll(weights ?? [], weight => weight >= 0), "a weight is negative");
        var edges = new EdgeList(sources.Length, weights is not null);
        for (int edge = 0; edge < sources.Length; edge++)
        {
            Expect((uint)sources[edge] < ids.Count && (uint)targets[edge] < ids.Count, "an edge has an unknown node");
            edges.Add(sources[edge], targets[edge], weights?[edge] ?? 1);
        }

        Adjacency adjacency = edges.Build(ids.Count);
        ContactTimes? contacts = ReadContacts(reader, adjacency.EdgeCount);
        double origin = reader.ReadDouble();
        long ticks = reader.ReadInt64();
        bool wholeDays = reader.ReadBoolean();
        Expect(ticks <= DateTime.MaxValue.Ticks && double.IsFinite(origin), "time 0 is out of range");
        long? seed = ReadList<long>(reader) is [long given] ? given : null;
        NodeColumn[] columns = ReadColumns(reader, ids.Count);
        var axis = new TimeAxis(origin, ticks < 0 ? null : new DateTime(ticks), wholeDays);
        var graph = new ContactGraph(adjacency, ids.ToIds(), columns, contacts, axis) { Seed = seed };
        return reader.BaseStream.Position < reader.BaseStream.Length ? LayerCodec.Read(reader, graph) : graph;
    }

    private static ContactTimes? ReadContacts(BinaryReader reader, int edgeCount)
    {
        int[]? first = ReadList<int>(reader);
        double[] starts = ReadList<double>(reader) ?? [];
        double[]? ends = ReadList<double>(reader);
        double span = reader.ReadDouble();
        if (first is null)
        {
            return null;
        }

        Expect(
            first.Length == edgeCount + 1
                && first[0] == 0
                && first[^1] == starts.Length
                && (ends ?? starts).Length == starts.Length
                && first.Zip(first.Skip(1)).All(pair => pair.First < pair.Second)
                && double.IsFinite(span),
            "the contacts do not fit the edges");
        for (int edge = 0; edge < edgeCount; edge++)
        {
            double before = 0;
            for (int contact = first[edge]; contact < first[edge + 1]; before = (ends ?? starts)[contact++])
            {
                double end = (ends ?? starts)[contact];
                Expect(
                    before <= starts[contact] && starts[contact] <= end && double.IsFinite(end), "the contacts are out of order");
            }
        }

        return new(first, starts, ends, span);
    }

    public static void WriteColumns(BinaryWriter writer, IReadOnlyList<NodeColumn> columns)
    {
        WriteTexts(writer, [.. columns.Select(column => column.Name)]);
        foreach (NodeColumn column in columns)
        {
            writer.Write($"{column.Kind}");

            // NaN has many bit patterns, and equal graphs should give equal files.
            WriteList(writer, Array.ConvertAll(column.Values, value => double.IsNaN(value) ? double.NaN : value));
            WriteTexts(writer, column.Levels ?? []);
        }
    }

    public static NodeColumn[] ReadColumns(BinaryReader reader, int count) =>
        Array.ConvertAll(ReadTexts(reader), name => ReadColumn(reader, name, count));

    private static NodeColumn ReadColumn(BinaryReader reader, string name, int nodeCount)
    {
        Expect(
            Enum.TryParse(reader.ReadString(), out ColumnKind kind) && Enum.IsDefined(kind), "an attribute has an unknown type");
        double[] values = ReadList<double>(reader) ?? [];
        string[] levels = ReadTexts(reader);
        bool Fits(double value) => double.IsNaN(value) || kind switch
        {
            ColumnKind.Text => value >= 0 && value < levels.Length,
            ColumnKind.Date => DateText.InRange(value),
            _ => true,
        };
        Expect(values.Length == nodeCount && Array.TrueForAll(values, Fits), "an attribute does not fit the nodes");
        return new(name, kind, values, kind == ColumnKind.Text ? levels : null);
    }

    private static void Expect(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    /// <summary>A list that is absent has the length −1.</summary>
    public static void WriteList<T>(BinaryWriter writer, T[]? items)
        where T : unmanaged
    {
        writer.Write(items?.Length ?? -1);
        writer.Write(MemoryMarshal.AsBytes(items.AsSpan()));
    }

    public static T[]? ReadList<T>(BinaryReader reader)
        where T : unmanaged
    {
        T[]? items = ReadLength(reader, Unsafe.SizeOf<T>()) is >= 0 and int length ? new T[length] : null;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    public static void WriteTexts(BinaryWriter writer, string[] texts)
    {
        writer.Write(texts.Length);
        Array.ForEach(texts, writer.Write);
    }

    public static string[] ReadTexts(BinaryReader reader) =>
        [.. Enumerable.Range(0, Math.Max(0, ReadLength(reader, 1))).Select(_ => reader.ReadString())];

    /// <summary>Checked against what is left, so that a false length allocates nothing.</summary>
    private static int ReadLength(BinaryReader reader, long itemSize)
    {
        int length = reader.ReadInt32();
        Expect(length * itemSize <= reader.BaseStream.Length - reader.BaseStream.Position, "a list is longer than the file");
        return length;
    }
}
