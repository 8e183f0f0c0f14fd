using EpiPS.Graphs;

namespace EpiPS.Formats;

// Reading goes from an InputFile to a Table (Tables), and from that to a graph (Readers) or to counts (Series). Whatever is
// dropped or guessed goes into FileNotes. Writers and NativeGraph write, always through AtomicFile.

/// <summary>A graph, and a count of whatever was dropped or merged on the way, if anything was.</summary>
public sealed record GraphReadResult(ContactGraph Graph, string? Warning);

/// <summary>Reads graphs from files, and writes them.</summary>
public static class GraphFile
{
    public static GraphReadResult Read(string path, GraphReadOptions? options = null) =>
        Read(new InputFile(path, options ?? new GraphReadOptions(), new()));

    internal static GraphReadResult Read(InputFile file)
    {
        var options = (GraphReadOptions)file.Options;
        Require.Positive(options.ContactDuration ?? 1, nameof(options.ContactDuration));
        GraphFormat format = options.Format == GraphFormat.Detect ? GraphReaders.Detect(file) : options.Format;
        ContactGraph graph = format == GraphFormat.EpiGraph ? ReadNative(file, options) : ReadTables(file, format, options);
        return new(options.Aggregate
            ? Aggregation.Aggregate(graph, options.AggregateWeight)
            : graph, file.Notes.Warning($"reading {Path.GetFileName(file.Path)}"));
    }

    /// <summary>
    /// Replaces the file atomically. The name's ending chooses the format unless one is given, and .gz packs it.
    /// </summary>
    /// <param name="nodePath">With CSV, a second file for the people and their attributes.</param>
    /// <returns>A warning that says what the format could not hold, or null.</returns>
    public static string? Write(
        ContactGraph graph, string path, GraphExportFormat? format = null, string? nodePath = null,
            CancellationToken cancellation = default)
    {
        var export = new GraphExport(graph, path, format, nodePath, cancellation);
        foreach ((string file, Action<Stream> write) in export.Files)
        {
            AtomicFile.Write(file, write);
        }

        return export.Warning;
    }

    /// <summary>From rows that are not in a file.</summary>
    internal static GraphReadResult Read(Table edges, GraphReadOptions options)
    {
        var notes = new FileNotes();
        return new(GraphAssembly.Build(new(edges) { AreRows = true }, null, options, notes), notes.Warning("reading"));
    }

    private static ContactGraph ReadNative(InputFile file, GraphReadOptions options)
    {
        options.RefuseUnused(anyWorkbook: false, anyText: false, anyDelimited: false);
        TableOptions.Refuse("on an EpiGraph file, which holds a finished graph", [
            .. options.LinkColumns, .. options.PersonColumns, (nameof(options.NodePath), options.NodePath),
            (nameof(options.NodeSheet), options.NodeSheet), (nameof(options.TimeOrigin), options.TimeOrigin),
                (nameof(options.DateOrder), options.DateOrder),
            (nameof(options.Where), options.Where), (nameof(options.MissingValue), options.MissingValue)]);
        return NativeGraph.File.Read(file.Bytes, file.Path, NativeGraph.Decode);
    }

    /// <summary>Codes for named columns are those of the main table.</summary>
    private static Dictionary<string, IReadOnlyList<string>>? EveryColumn(TableOptions options) =>
        options.MissingValue?.Where(pair => pair.Key == "*").ToDictionary();

    private static ContactGraph ReadTables(InputFile file, GraphFormat format, GraphReadOptions options)
    {
        // -Sheet is the main file's, if that has sheets.
        string? nodeSheet = options.NodeSheet ?? (file.IsWorkbook ? null : options.Sheet);
        InputFile? nodeFile = options.NodePath is null
            ? null
            : new(options.NodePath, options with { Sheet = nodeSheet, Where = null, MissingValue = EveryColumn(options) },
                file.Notes, options.NodeRows);
        TableOptions.Refuse(
            "unless -NodePath is a workbook",
            (nameof(options.NodeSheet), nodeFile?.IsWorkbook == true ? null : options.NodeSheet));
        bool isTable =
            format
            is GraphFormat.Csv
                or GraphFormat.EdgeList
                or GraphFormat.LineList
                or GraphFormat.AdjacencyMatrix
                or GraphFormat.Konect;
        TableOptions.Refuse(
            "unless the file is a table",
            (nameof(options.Where), isTable ? null : options.Where),
            (nameof(options.MissingValue), isTable
                || (nodeFile is not null
                && options.MissingValue?.Count == EveryColumn(options)?.Count) ? null : options.MissingValue));
        options.RefuseUnused(
            anyWorkbook: file.IsWorkbook || (nodeFile?.IsWorkbook == true && options.NodeSheet is null),
            anyText: file is { IsWorkbook: false, IsRows: false } || nodeFile is { IsWorkbook: false, IsRows: false },
            anyDelimited: (isTable && !file.IsWorkbook) || nodeFile?.IsWorkbook == false);
        Table? people = nodeFile is null ? null : TableReader.Read(
            nodeFile, [.. NodeTable.Ids, "name", "node", "sex", "gender", "age"], options.IdColumn, options.DetectionTimeColumn,
                options.DetectionTypeColumn);
        return GraphAssembly.Build(GraphReaders.Read(file, format, options), people, options, file.Notes);
    }
}
