namespace EpiPS.Formats;

/// <summary>Adjacency matrices and lists, in delimited text or a worksheet.</summary>
internal static class AdjacencyReader
{
    /// <summary>
    /// A matrix has its header for row names. Without them it is square, and is all 0 and 1 or has a diagonal of 0.
    /// </summary>
    public static bool IsMatrix(Table table)
    {
        IReadOnlyList<TableRow> rows = table.Sample;
        if (table.Width < 3 || rows.Count < 2)
        {
            return false;
        }

        return HasRowNames(table)
            || (
                rows.Count <= table.Width
                && table.Find(null, "source", "from") is null
                && rows.All(row => row.Cells.All(cell => cell == "" || ColumnParser.IsNumber(cell)))
                && (
                    rows.All(row => row.Cells.All(cell => cell is "" or "0" or "1"))
                    || rows.Select((row, node) => row[node]).All(IsZero))
                && table.Rows().Take(table.Width + 1).Count() == table.Width);
    }

    public static GraphTables ReadMatrix(InputFile file, Table table)
    {
        int skip = HasRowNames(table) ? 1 : 0;
        int count = table.Width - skip;
        int node = 0;
        string[] names = table.Header?[skip..] ?? [.. Enumerable.Range(0, count).Select(MatrixTies.Number)];
        if (names.Where(name => name != "").Distinct().Count() != count)
        {
            throw file.Malformed(
                null, "a matrix needs a different name for each column, and the same names in the same order for its rows");
        }

        ColumnParser[] parsers = [.. Enumerable.Range(skip, count).Select(column => new ColumnParser(table, column))];
        var ties = new MatrixTies(file);
        using RowCursor row = table.Open();
        for (; row.Next(); node++)
        {
            if (node == count || (skip == 1 && !row[0].SequenceEqual(names[node])))
            {
                throw file.Malformed(row.Line, "the matrix is not square with its rows and columns named alike");
            }

            for (int other = 0; other < count; other++)
            {
                ReadOnlySpan<char> cell = row[other + skip];
                file.Notes.Count("missing entries read as no tie", cell.IsEmpty && other != node ? 1 : 0);
                ties.Add(row.Line, node, other, cell is "" or "0" ? 0 : parsers[other].Amount(row.Line, cell));
            }
        }

        if (node != count)
        {
            throw file.Malformed(null, $"the matrix has {node} rows and {count} columns");
        }

        return GraphTables.FromTies(file, names, ties.Edges(place => names[place]), ties.IsWeighted);
    }

    /// <summary>Each row is a person and then their neighbours. A colon may follow the person.</summary>
    public static GraphTables ReadList(InputFile file)
    {
        static string[] Words(TableRow row) =>
            [.. $"{row[0]} ".Split(": ", 2, StringSplitOptions.TrimEntries).Concat(row.Cells.Skip(1)).Where(cell => cell != "")];
        TableRow[] rows = [.. TableReader.ReadRows(file, new([], [])).Rows().Select(row => row with { Cells = Words(row) })];
        IEnumerable<TableRow> ties = rows.SelectMany(row =>
            row.Cells.Skip(1).Select(other => new TableRow(row.Line, [row[0], other])));
        return GraphTables.FromTies(file, rows.SelectMany(row => row.Cells).Distinct(), ties, weighted: false);
    }

    private static bool IsZero(string cell) => cell == "" || !cell.AsSpan().ContainsAnyExcept("0.,e+");

    private static bool HasRowNames(Table table) => table.Header is [_, .. var names] && table.Sample.Count > 0
        && table.Sample.Select(row => row[0]).SequenceEqual(names.Take(table.Sample.Count));
}
