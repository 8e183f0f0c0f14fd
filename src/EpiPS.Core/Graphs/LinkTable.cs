namespace EpiPS.Graphs;

/// <summary>
/// A graph's links as its source listed them: each with its direction and its own columns, also those that repeat or loop. They
/// go by id, so a part of the graph shares the table, and has the links whose two people it has.
/// </summary>
internal sealed record LinkTable(NodeIds Ids, IReadOnlyList<(int Source, int Target)> Ends, NodeColumn[] Columns)
{
    public string[] Sources => [.. Ends.Select(link => Ids[link.Source])];

    public string[] Targets => [.. Ends.Select(link => Ids[link.Target])];

    public static LinkTable Between(string[] sources, string[] targets, NodeColumn[] columns)
    {
        var ids = new NodeIdTable();
        (int, int)[] ends = [.. sources.Zip(targets, (source, target) => (ids.Intern(source), ids.Intern(target)))];
        return new(ids.ToIds(), ends, columns);
    }

    /// <summary>Links between people who are all in the graph, by their numbers and their row of the table.</summary>
    public (int Source, int Target, int Row)[] In(ContactGraph graph)
    {
        int InGraph(int node) => ReferenceEquals(graph.Ids, Ids) ? node : graph.Ids.IndexOf(Ids[node]);
        return Ends
            .Select((link, row) => (Source: InGraph(link.Source), Target: InGraph(link.Target), row))
            .Where(link => link.Source >= 0 && link.Target >= 0)
            .ToArray();
    }

    public LinkTable Take(int[] rows) =>
        new(Ids, Array.ConvertAll(rows, row => Ends[row]), Array.ConvertAll(Columns, column => column.Take(rows)));

    /// <summary>The graph's own, or an error that says how to get them.</summary>
    public static LinkTable Of(ContactGraph graph)
    {
        if (graph.Links is null && graph.EdgeCount > 0)
        {
            throw new EpiException(
                "MissingLinks",
                $"This graph does not say which way its links point. Import a line list or a table of pairs, "
                    + $"with -LinkKind Infection if it is long, timed or in a graph format.");
        }

        return graph.Links ?? Between([], [], []);
    }
}
