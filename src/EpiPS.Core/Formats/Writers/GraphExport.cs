using System.IO.Compression;
using EpiPS.Graphs;

namespace EpiPS.Formats;

// GraphExport picks a writer and says what its format would lose. All writers read one GraphContent.

/// <summary>The files that one graph is written to, and what they could not hold.</summary>
internal sealed class GraphExport
{
    private const string Packed = ".gz";

    private static readonly Dictionary<string, GraphExportFormat> s_endings = new(StringComparer.OrdinalIgnoreCase)
    {
        [".csv"] = GraphExportFormat.Csv,
        [".graphml"] = GraphExportFormat.GraphML,
        [".gml"] = GraphExportFormat.Gml,
        [".gexf"] = GraphExportFormat.Gexf,
        [".net"] = GraphExportFormat.Pajek,
        [".dot"] = GraphExportFormat.Dot,
        [".gv"] = GraphExportFormat.Dot,
        [".epigraph"] = GraphExportFormat.EpiGraph,
    };

    private readonly FileNotes _notes = new();
    private readonly string _name;

    public GraphExport(
        ContactGraph graph, string path, GraphExportFormat? format, string? nodePath, CancellationToken cancellation)
    {
        _name = Path.GetFileName(path);
        format ??= FormatOf(path);
        TableOptions.Refuse("on formats other than CSV", ("NodePath", format == GraphExportFormat.Csv ? null : nodePath));
        if (nodePath is not null && Path.GetFullPath(nodePath) == Path.GetFullPath(path))
        {
            throw new EpiException("ConflictingPaths", $"-NodePath is the file of the edges. Give it a name of its own.");
        }

        var content = new GraphContent(graph, _notes, cancellation);
        bool holdsLayers = format switch
        {
            GraphExportFormat.Pajek or GraphExportFormat.Dot => false,
            GraphExportFormat.Csv => CsvWriter.CanListLayers(graph),
            _ => true,
        };
        _notes.List("layers left out", graph.IsLayered && !holdsLayers ? graph.Layers.Select(layer => layer.Name) : []);
        bool listsLinks = format == GraphExportFormat.Csv && graph is { Links: not null, Contacts: null }
            && !CsvWriter.CanListLayers(graph);
        bool losesKind = format is GraphExportFormat.Csv or GraphExportFormat.Pajek or GraphExportFormat.Dot;
        _notes.Count(
            "links of infection written as plain pairs, which -LinkKind Infection reads back",
            listsLinks && graph.LinkKind == LinkKind.Infection ? graph.EdgeCount : 0);
        _notes.Count(
            "links whose direction and columns were left out",
            losesKind && !listsLinks
                && (graph.LinkKind == LinkKind.Infection || graph.Links?.Columns.Length > 0) ? graph.EdgeCount : 0);
        Action<Stream> write = format switch
        {
            GraphExportFormat.Csv => stream => CsvWriter.WriteEdges(content, stream, withNodes: nodePath is not null),
            GraphExportFormat.GraphML => stream => GraphMLWriter.Write(content, stream),
            GraphExportFormat.Gml => stream => GmlWriter.Write(content, stream),
            GraphExportFormat.Gexf => stream => GexfWriter.Write(content, stream),
            GraphExportFormat.Pajek => stream => PajekWriter.Write(content, stream),
            GraphExportFormat.Dot => stream => DotWriter.Write(content, stream),
            _ => stream => NativeGraph.Write(stream, graph),
        };
        Files = nodePath is null
            ? [Pack(path, write)]
            : [Pack(path, write), Pack(nodePath, stream => CsvWriter.WriteNodes(content, stream))];
    }

    public (string Path, Action<Stream> Write)[] Files { get; }

    /// <summary>Known once the files are written.</summary>
    public string? Warning =>
        _notes.Warning($"writing {_name}") is { } warning ? $"{warning} An .epigraph file keeps everything." : null;

    private static bool IsPacked(string path) => path.EndsWith(Packed, StringComparison.OrdinalIgnoreCase);

    private static GraphExportFormat FormatOf(string path)
    {
        if (!s_endings.TryGetValue(
            Path.GetExtension(IsPacked(path) ? path[..^Packed.Length] : path), out GraphExportFormat format))
        {
            throw new EpiException("UnknownFormat",
                $"The name {path} shows no format. Give -Format, or end it in one of {Require.List(s_endings.Keys)}.");
        }

        return format;
    }

    private static (string, Action<Stream>) Pack(string path, Action<Stream> write)
    {
        void WritePacked(Stream stream)
        {
            using var packed = new GZipStream(stream, CompressionLevel.Optimal);
            write(packed);
        }

        return (path, IsPacked(path) ? WritePacked : write);
    }
}
