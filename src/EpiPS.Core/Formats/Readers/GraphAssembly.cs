using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Joins a file's edges, its own nodes and those of -NodePath into a graph on one clock.</summary>
internal static class GraphAssembly
{
    /// <summary>Longer lists were not typed, and are not searched for slips.</summary>
    private const int MostTyped = 50_000;

    public static ContactGraph Build(GraphTables tables, Table? people, GraphReadOptions options, FileNotes notes)
    {
        RefuseUnused(tables, people, options);
        EdgeColumns? columns = tables.Edges is null ? null : EdgeColumns.Find(tables, options, notes);
        var ids = new NodeIdTable();
        var clock = new Clock();

        // The id and detection columns are those of -NodePath, if there is one.
        NodeTable? own = tables.Nodes is null ? null : new(tables.Nodes, people is null ? options : new(), ids, clock, notes);
        NodeTable? listed = people is null ? null : new(people, options, ids, clock, notes);
        EdgeTable? edges = columns is null ? null : new(tables.Edges!, columns, options, ids, clock);
        edges?.Read();
        clock.StartAt(options.TimeOrigin);
        notes.Count("rows without two ids dropped", tables.IsLineList ? 0 : edges?.Incomplete ?? 0);
        (Adjacency adjacency, ContactTimes? times) = edges?.Build(notes) ?? (Adjacency.Edgeless(ids.Count), null);
        if ((listed ?? own)?.Unlisted(ids.Count).ToArray() is [int first, ..] unlisted)
        {
            notes.Count($"people added without attributes, since the list of people lacks them ('{ids[first]}' is the first)",
                unlisted.Length);
        }

        notes.List("ids that look alike but were kept apart", tables.Nodes is null || tables.IsLineList || people is not null
            ? LookAlikes(ids.Count, node => ids[node].ToString())
            : []);
        var graph = new ContactGraph(adjacency, ids.ToIds(), [.. own?.Columns(ids.Count, clock) ?? []], times, clock.Axis)
        {
            LinkKind = tables.Edges is { } links
                && (tables.IsLineList || EdgeColumns.NamesInfector(links)) ? LinkKind.Infection : LinkKind.Contact,
        };
        NodeColumn[] added = [.. listed?.Columns(ids.Count, clock) ?? []];
        notes.List("attributes replaced by those of -NodePath", added.Select(column => column.Name)
            .Where(name => graph.FindColumn(name) is not null));
        graph = graph.WithColumns(added);
        notes.List("values that look alike but were kept apart", graph.Columns.SelectMany(column =>
            LookAlikes(column.Levels?.Length ?? 0, level => column.Levels![level]).Select(pair => $"{pair} in {column.Name}")));
        graph = edges?.AddLayers(graph) ?? graph;
        graph = tables.Layers is null ? graph : LayerCodec.FromText(tables.Layers, graph, tables.Nodes!.Source);
        return graph.WithLinkKind(options.LinkKind ?? graph.LinkKind);
    }

    /// <summary>Texts that differ only in case, in full-width letters, or in a final "." or ".0".</summary>
    private static IEnumerable<string> LookAlikes(int count, Func<int, string> text)
    {
        static string Plain(string id)
        {
            const int fullWidth = '\uFF01' - '!';
            id = id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id.TrimEnd('.');
            return string.Concat(
                id.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - fullWidth) : letter));
        }

        return Enumerable.Range(0, count > MostTyped ? 0 : count).Select(text)
            .GroupBy(Plain, StringComparer.OrdinalIgnoreCase).Where(alike => alike.Count() > 1)
            .Select(alike => string.Join(" and ", alike.Take(2)));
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
