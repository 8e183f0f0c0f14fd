using System.Text.RegularExpressions;

namespace EpiPS.Formats;

// Each format's reader gives GraphTables of nodes and edges. GraphAssembly builds the graph from those, alike for all formats.

/// <summary>Tells a file's format from how it starts, and hands it to its reader.</summary>
internal static partial class GraphReaders
{
    public static GraphFormat Detect(InputFile file)
    {
        if (SavedFile.HasMark(file.Bytes))
        {
            return GraphFormat.EpiGraph;
        }

        string head = file.IsWorkbook || file.IsRows ? "" : InputFile.Head(file.Text).ReplaceLineEndings("\n").TrimStart();
        return head switch
        {
            ['<', ..] when head.Contains("<graphml", StringComparison.Ordinal) => GraphFormat.GraphML,
            ['<', ..] when head.Contains("<gexf", StringComparison.Ordinal) => GraphFormat.Gexf,
            _ when head.StartsWith('%') && head.TrimStart('%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase) =>
                GraphFormat.MatrixMarket,
            ['{', ..] when NodeLink().IsMatch(head) => GraphFormat.NodeLink,
            _ when NetworkXReader.IsEdgeList(head) => GraphFormat.NetworkXEdgeList,
            _ when Konect().IsMatch(head) => GraphFormat.Konect,
            _ when Pajek().IsMatch(head) => GraphFormat.Pajek,
            _ when Foreign().Match(head) is { Success: true } foreign => throw file.Unsupported(
                foreign.Value[0] switch
                {
                    '<' => "HTML, or XML of another kind",
                    '{' or '[' => "JSON other than NetworkX's node-link form",
                    _ => "DOT",
                },
                "Save it as GraphML or CSV"),
            _ when Gml().IsMatch(head) => GraphFormat.Gml,
            _ when Path.GetFileName(file.Path).Contains(".adjlist", StringComparison.OrdinalIgnoreCase) =>
                GraphFormat.AdjacencyList,
            _ => GraphFormat.Csv,
        };
    }

    public static GraphTables Read(InputFile file, GraphFormat format, GraphReadOptions options) => format switch
    {
        GraphFormat.GraphML => new GraphMLReader(file).Read(),
        GraphFormat.Gexf => new GexfReader(file).Read(),
        GraphFormat.Gml => new GmlReader(file).Read(),
        GraphFormat.Pajek => new PajekReader(file).Read(),
        GraphFormat.MatrixMarket => MatrixMarketReader.Read(file),
        GraphFormat.AdjacencyList => AdjacencyReader.ReadList(file),
        GraphFormat.Konect => KonectReader.Read(file),
        GraphFormat.NodeLink => NetworkXReader.ReadNodeLink(file),
        GraphFormat.NetworkXEdgeList => NetworkXReader.ReadEdgeList(file),
        _ => ReadTable(file, format, options),
    };

    private static GraphTables ReadTable(InputFile file, GraphFormat format, GraphReadOptions options)
    {
        string?[] links = [.. options.LinkColumns.Select(column => column.Value as string)];
        string?[] people = options.NodePath is null ? [.. options.PersonColumns.Select(column => column.Value as string)] : [];
        Table table = TableReader.Read(
            file, [.. EdgeColumns.Sources, .. EdgeColumns.Targets, .. EdgeColumns.Times, .. NodeTable.Ids],
            [.. links, .. people]);
        if (table.Sample.Count == 0 && options.NodePath is null)
        {
            throw file.Empty();
        }

        bool detect = format == GraphFormat.Csv;
        if (format == GraphFormat.AdjacencyMatrix
            || (detect && links.Concat(people).All(name => name is null) && AdjacencyReader.IsMatrix(table)))
        {
            return AdjacencyReader.ReadMatrix(file, table);
        }

        if (detect && links.Concat(people).All(name => name is null))
        {
            TableKind.RefuseOtherThanLinks(file, table);
        }

        (table, string? idColumn) = options.NodePath is null ? TableKind.FindIds(table, options, file.Notes) : (table, null);
        options = options with { IdColumn = options.IdColumn ?? idColumn };
        people = idColumn is null ? people : [idColumn];
        (int? source, int? target) = EdgeColumns.Ends(table, options);
        int? id = table.Find(people.FirstOrDefault(), NodeTable.Ids);
        bool linked = target is not null && target == id;
        bool asked = people.Any(name => name is not null);

        // With nothing but ids, infectors and a word on the link, it is a list of links and not of cases.
        bool isLineList = format == GraphFormat.LineList || (detect && options.NodePath is null
            && (linked
                ? table.UsedColumns.Count() > 3 || asked
                : (source ?? target) is null && (asked || (id is not null && table.Width != 2))));
        if (!isLineList)
        {
            return new(table) { AreRows = true };
        }

        linked |= options.SourceColumn is not null;
        if (!linked && detect)
        {
            file.Notes.Add(
                "no column names the infectors, so there are no links "
                    + "(-SourceColumn gives one, and -Format LineList does without)");
        }

        return new(linked ? table : null, table) { IsLineList = true, IdColumn = idColumn };
    }

    [GeneratedRegex(@"\A%\s*(a?sym|bip)\b")]
    private static partial Regex Konect();

    [GeneratedRegex(@"""(nodes|links|edges)""\s*:\s*\[")]
    private static partial Regex NodeLink();

    [GeneratedRegex(@"^[ \t]*\*vertices\s", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pajek();

    [GeneratedRegex(@"(^|"" )[ \t]*graph\s*\[", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Gml();

    [GeneratedRegex(@"\A(<[?!]|<html|\{\s*""|\[\s*[{\[]|(strict\s+)?(di)?graph\b[^\n,;]*\s*\{)")]
    private static partial Regex Foreign();
}
