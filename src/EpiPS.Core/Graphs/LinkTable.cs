namespace EpiPS.Graphs;

/// <summary>
/// A graph's links as its source listed them: each with its direction and its own columns, also those that repeat or loop. They
/// go by id, so a part of the graph shares the table, and has the links whose two people it has.
/// </summary>
internal sealed record LinkTable(string[] Sources, string[] Targets, NodeColumn[] Columns)
{
    /// <summary>Links between people who are all in the graph, by their numbers and their row of the table.</summary>
    public (int Source, int Target, int Row)[] In(ContactGraph graph) =>
    [
        .. Enumerable.Range(0, Sources.Length)
            .Select(row => (Source: graph.Ids.IndexOf(Sources[row]), Target: graph.Ids.IndexOf(Targets[row]), row))
            .Where(link => link.Source >= 0 && link.Target >= 0),
    ];

    public LinkTable Take(int[] rows) =>
        new(Array.ConvertAll(rows, row => Sources[row]), Array.ConvertAll(rows, row => Targets[row]),
            Array.ConvertAll(Columns, column => column.Take(rows)));

    /// <summary>The graph's own, or an error that says how to get them.</summary>
    public static LinkTable Of(ContactGraph graph) => graph.Links
        ?? (graph.EdgeCount == 0 ? new([], [], []) : throw new EpiException(
            "MissingLinks",
            $"This graph does not say which way its links point. Import a line list or a table of pairs, "
                + $"with -LinkKind Infection if it is long, timed or in a graph format."));
}
