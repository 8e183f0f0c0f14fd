namespace EpiPS.Formats;

/// <summary>KONECT's lists: two ids, then a weight, then a time.</summary>
internal static class KonectReader
{
    public static GraphTables Read(InputFile file)
    {
        string banner = file.Lines().FirstOrDefault().Text ?? "";
        Table table = TableReader.Read(file, []);
        if (table.Header is not null || table.Width is < 2 or > 4)
        {
            throw file.Malformed(null, "a KONECT list has two to four columns of numbers");
        }

        // Beside a time, a weight of 1 only fills the column.
        bool filler = table.Width == 4 && table.Rows().All(row => row[2] == "1");
        table = table with { Header = new[] { "source", "target", filler ? "" : "weight", "time" }[..table.Width] };
        if (table.Width == 4 && !banner.Contains("signed", StringComparison.Ordinal) && table.Rows().Any(row => row[2] == "-1")
            && table.Rows().All(row => row[2] is "1" or "+1" or "-1"))
        {
            table = Table.FromRows(
                file.Path, file.Options, ["source", "target", "time", "end"],
                Spells(table, banner.Contains("bip", StringComparison.Ordinal)
                    || banner.Contains("asym", StringComparison.Ordinal)));
        }

        file.Notes.Count(GraphTables.Directed, banner.Contains("asym", StringComparison.Ordinal) ? table.Rows().Count() : 0);
        if (!banner.Contains("bip", StringComparison.Ordinal))
        {
            return new(table);
        }

        // Each side of a two-mode network counts from 1.
        file.Notes.Add("the ids of the two sides were given the prefixes L and R");
        IEnumerable<TableRow> rows = table
            .Rows()
            .Select(row => row with { Cells = [$"L{row[0]}", $"R{row[1]}", .. row.Cells[2..]] });
        return new(Table.FromRows(file.Path, file.Options, table.Header!, rows));
    }

    /// <summary>In a dynamic network +1 begins an edge, and −1 ends it.</summary>
    private static List<TableRow> Spells(Table table, bool isOrdered)
    {
        var time = new ColumnParser(table, 3);
        List<TableRow> spells = [];
        Dictionary<(string, string), TableRow> open = [];
        foreach (TableRow row in table.Rows().OrderBy(row => time.Amount(row.Line, row[3])))
        {
            (string, string) pair = isOrdered || string.CompareOrdinal(row[0], row[1]) < 0 ? (row[0], row[1]) : (row[1], row[0]);
            bool ends = row[2] == "-1";
            if (ends && open.Remove(pair, out TableRow begun))
            {
                begun.Cells[3] = row[3];
            }
            else if (ends)
            {
                spells.Add(row with { Cells = [row[0], row[1], "-Inf", row[3]] });
            }
            else if (open.TryAdd(pair, row with { Cells = [row[0], row[1], row[3], "Inf"] }))
            {
                spells.Add(open[pair]);
            }
        }

        return spells;
    }
}
