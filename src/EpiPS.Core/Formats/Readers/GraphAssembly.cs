using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Joins a file's edges, its own nodes and those of -NodePath into a graph on one clock.</summary>
internal static class GraphAssembly
{
    public static ContactGraph Build(GraphTables tables, Table? people, GraphReadOptions options, FileNotes notes)
    {
        RefuseUnused(tables, people, options);
        options = options with { IdColumn = options.IdColumn ?? tables.IdColumn };
        EdgeColumns? columns = tables.Edges is null ? null : EdgeColumns.Find(tables, options, notes);
        var ids = new NodeIdTable();
        var clock = new Clock();

        // Numbers such as 45322 are days of detection only if the contacts have no numbers for times.
        bool mayHoldSerials = columns?.Time is not { } time || tables.Edges!.Sample.Any(row => ColumnParser.IsDate(row[time]));
        bool areInfections = options.LinkKind is { } kind
            ? kind == LinkKind.Infection
            : tables.Edges is { } links && (tables.IsLineList || EdgeColumns.NamesInfector(links));

        // The id and detection columns are those of -NodePath, if there is one.
        NodeTable? own =
            tables.Nodes is null ? null : new(tables.Nodes, people is null ? options : new(), ids, clock, notes, mayHoldSerials);
        NodeTable? listed = people is null ? null : new(people, options, ids, clock, notes, mayHoldSerials);
        int listedCount = ids.Count;
        IEnumerable<string> Cases(EdgeColumns ends) =>
            Enumerable.Range(0, listedCount).Select(node => ids[node].ToString())
                .Concat(tables.Edges!.Rows().Select(row => row[ends.Target]));
        bool keepsLinks = tables.Layers is null
            && (areInfections
            || (tables is { AreRows: true, Edges.LineCount: <= LinkRows.MostContactLines } && columns?.Time is null));
        notes.List(
            keepsLinks ? "columns kept with the links, but not read" : "columns not read",
            columns?.Others.Select(tables.Edges!.NameOf) ?? []);
        EdgeTable? edges = columns is null ? null : new(tables.Edges!, columns, options, ids, clock)
        {
            Infectors = areInfections ? new(Cases(columns), notes) : null,
            Links = keepsLinks ? new(tables.Edges!, columns.Others) : null,
        };
        edges?.Read();
        clock.StartAt(options);
        notes.Count("rows without two ids dropped", tables.IsLineList ? 0 : edges?.Incomplete ?? 0);
        (Adjacency adjacency, ContactTimes? times) = edges?.Build(notes) ?? (Adjacency.Edgeless(ids.Count), null);
        if ((listed ?? own)?.Unlisted(ids.Count).ToArray() is [int first, ..] unlisted)
        {
            notes.Count($"people added without attributes, since the list of people lacks them ('{ids[first]}' is the first)",
                unlisted.Length);
        }

        notes.List("ids that look alike but were kept apart", tables.Nodes is null || tables.IsLineList || people is not null
            ? LookAlikes.Among(ids.Count, node => ids[node].ToString())
            : []);
        notes.List(
            "ids read as people that may stand for none (-MissingValue leaves them out)",
            Enumerable.Range(
                0, ids.Count > LookAlikes.MostTyped || (tables.Nodes is not null && !tables.IsLineList) ? 0 : ids.Count)
                    .Where(node => CellText.IsUnknown(ids[node])).Select(node => ids[node].ToString()));
        var graph = new ContactGraph(adjacency, ids.ToIds(), [.. own?.Columns(ids.Count, clock) ?? []], times, clock.Axis)
        {
            LinkKind = areInfections ? LinkKind.Infection : LinkKind.Contact,
        };
        graph = graph.WithLinks(graph.LinkKind, edges?.Links?.Build(graph.Ids));
        NodeColumn[] added = [.. listed?.Columns(ids.Count, clock) ?? []];
        notes.List("attributes replaced by those of -NodePath", added.Select(column => column.Name)
            .Where(name => graph.FindColumn(name) is not null));
        graph = graph.WithColumns(added);
        notes.List("values that look alike but were kept apart", graph.Columns.SelectMany(column =>
            LookAlikes.Among(column.Levels?.Length ?? 0, level => column.Levels![level])
                .Select(pair => $"{pair} in {column.Name}")));
        graph = edges?.AddLayers(graph) ?? graph;
        graph = tables.Layers is null ? graph : LayerCodec.FromText(tables.Layers, graph, tables.Nodes!.Source);
        if (areInfections && graph.Links is not null
            && Chains.Of(graph).Problems.Count(problem => problem is not null) is var impossible)
        {
            notes.Count("impossible links kept (Get-TransmissionLink shows each one's Problem)", impossible);
        }

        return graph.WithLinkKind(options.LinkKind ?? graph.LinkKind);
    }

    private static void RefuseUnused(GraphTables tables, Table? people, GraphReadOptions options)
    {
        if (people is null && !tables.IsLineList)
        {
            TableOptions.Refuse("without -NodePath or a line list", tables.Nodes is null
                ? options.PersonColumns
                : [(nameof(options.IdColumn), options.IdColumn)]);
        }

        if (tables.Edges is null)
        {
            TableOptions.Refuse("on a line list without links", options.LinkColumns);
        }
    }
}
