namespace EpiPS.Formats;

// TableReader finds the header of delimited text or of a worksheet, and gives a Table. A RowCursor streams its rows, and
// ColumnParser and Clock read their numbers and dates.

/// <summary>Reads delimited text or a worksheet as a table: skips titles, and finds the header if there is one.</summary>
internal static class TableReader
{
    private const int SampleRows = 1000, SampleCells = 100_000, MostTitleRows = 30;

    /// <summary>Rows of any length, with nothing taken for a title or a header.</summary>
    public static Table ReadRows(InputFile file, HeaderWords words)
    {
        Table all = file.IsWorkbook ? Worksheet.Read(file, words) : DelimitedText.Read(file, words.IsKnown);
        all = file.IsWorkbook ? all : all with { Sample = SampleOf(all) };
        if (all.Sample.Count > 0)
        {
            return all;
        }

        throw file.Empty();
    }

    public static List<TableRow> SampleOf(Table table)
    {
        List<TableRow> sample = [];
        int cells = 0;
        foreach (TableRow row in table.Rows()
            .TakeWhile(_ => sample.Count < SampleRows && (cells < SampleCells || sample.Count < 3)))
        {
            sample.Add(row);
            cells += row.Cells.Length;
        }

        return sample;
    }

    /// <param name="usual">Names by which a header is known.</param>
    /// <param name="given">The user's names or numbers for columns, null where not given.</param>
    public static Table Read(InputFile file, IEnumerable<string> usual, params string?[] given)
    {
        var words = new HeaderWords(usual, [.. given, .. file.Options.Where?.Keys ?? []]);
        Table all = ReadRows(file, words);
        List<TableRow> rows = [.. all.Sample];
        int? named = file.IsRows ? 0 : NamedHeader(rows, words);
        int top = named ?? TitleCount(rows);
        file.Notes.Count("title rows skipped", top);
        rows.RemoveRange(0, top);

        TableRow first = rows[0];
        string[]? header = named is not null || HeadsValues(rows) || HeadsMatrix(rows) || HeadsDates(rows) ? first.Cells : null;
        if (header is not null)
        {
            rows.RemoveAt(0);
            if (rows.Count > 0 && IsSecondHeader(first, rows))
            {
                header = rows[0].Cells.Any(cell => cell is ['#', ..]) ? header : Joined(header, rows[0]);
                first = rows[0];
                rows.RemoveAt(0);
            }

            header = all.Separator is ' ' or '\t' && LacksCorner(header, rows) ? ["", .. header] : header;
        }
        else if (Array.TrueForAll(given, name => name is null) && !first.Cells.Any(ColumnParser.IsValue)
            && !Recurs(first.Cells, rows.Skip(1)))
        {
            file.Notes.Add(
                $"'{string.Join(", ", first.Cells.Take(3))}' was read as data (if it is a header, give a column by its name)");
        }

        // A separator at the end of each row adds no column.
        string[] widest = header ?? first.Cells;
        int width = widest.Length;
        while (width > 1 && widest[width - 1] == "" && rows.TrueForAll(row => row[width - 1] == ""))
        {
            width--;
        }

        return ChosenRows.Of(all with
        {
            Header = header?[..width],
            Width = width,
            Sample = rows,
            FirstLine = first.Line + (header is null ? 0 : 1),
        });
    }

    /// <summary>The first row that has a known name and is neither a title nor data that happens to hold such a word.</summary>
    private static int? NamedHeader(List<TableRow> rows, HeaderWords words)
    {
        int widest = rows.Max(row => row.Filled);
        int longest = rows.Skip(rows.Count / 2).Max(row => row.Cells.Length);
        bool IsHeader(int top, bool allowValues)
        {
            TableRow row = rows[top];
            string[] names = [.. row.Cells.Where(words.IsKnown).Distinct()];
            bool standsOut =
                top == 0 || rows[top - 1].Line + 1 < row.Line || rows.Take(top).All(above => above.Filled < row.Filled)
                || (names.Any(name => words.Asked.Contains(Table.Key(name)))
                && !rows.Take(top).Any(above => above.Cells.Any(ColumnParser.IsValue)));
            return (allowValues || !row.Cells.Any(ColumnParser.IsValue))
                && names switch
                {
                    [] => false,
                    [var name] => (name.Length > 1 || words.Asked.Contains(Table.Key(name)))
                        && 2 * row.Filled > widest
                        && row.Filled <= longest
                        && standsOut
                        && !Recurs(names, rows.Skip(top + 1)),
                    _ => standsOut || names.Count(name => name.Length > 1) > 1,
                };
        }

        // Of several rows of names, the one with those that were asked for is the header.
        int[] headers = [.. Enumerable.Range(0, Math.Min(rows.Count, MostTitleRows)).Where(top => IsHeader(top, false))];
        return headers.Length > 0
            ? headers.MaxBy(top => rows[top].Cells.Select(Table.Key).Intersect(words.Asked).Count())
            : IsHeader(0, allowValues: true) ? 0 : null;
    }

    /// <summary>Titles are the leading rows that hold one piece of text, above wider ones.</summary>
    private static int TitleCount(List<TableRow> rows) =>
        rows.FindIndex(row => row.Filled != 1 || row.Cells.Any(ColumnParser.IsValue)) is > 0 and <= MostTitleRows and int top
            && rows[top].Filled > 1 ? top : 0;

    /// <summary>Whether the first row has only words, and one of them stands above numbers or dates.</summary>
    private static bool HeadsValues(List<TableRow> rows) =>
        !rows[0].Cells.Any(ColumnParser.IsValue)
        && Enumerable
            .Range(0, rows[0].Cells.Length)
            .Any(column =>
                rows[0][column] != ""
                && rows.Skip(1).Take(MostTitleRows).Select(row => row[column]).Where(cell => cell != "").ToArray()
                    is { Length: > 0 } below
                && below.Count(ColumnParser.IsValue) > 0.75 * below.Length);

    /// <summary>Whether the first row repeats the first column after a corner, as in a matrix whose ids are numbers.</summary>
    private static bool HeadsMatrix(List<TableRow> rows) => rows.Count > 2 && !ColumnParser.IsValue(rows[0][0])
        && rows.Skip(1).Select(row => row[0]).SequenceEqual(rows[0].Cells.Skip(1).Take(rows.Count - 1));

    /// <summary>Whether the first row ends in dates that stand above numbers, as in a table with a column for each day.</summary>
    private static bool HeadsDates(List<TableRow> rows) =>
        rows is [{ Cells: [.., var before, var last] }, { Cells: [.., var value] }, ..]
        && SeriesCalendar.IsPeriod(before) && SeriesCalendar.IsPeriod(last) && !SeriesCalendar.IsPeriod(value);

    /// <summary>
    /// Whether the row under the header is HXL's tags, or more names: only words, with one above a column of dates, where the
    /// header has gaps or merged cells.
    /// </summary>
    private static bool IsSecondHeader(TableRow header, List<TableRow> rows)
    {
        string[] cells = [.. rows[0].Cells.Where(cell => cell != "")];
        if (cells.Length > 0 && Array.TrueForAll(cells, cell => cell is ['#', var letter, ..] && char.IsAsciiLetterLower(letter)))
        {
            return true;
        }

        bool spans = header.Cells.Skip(1)
            .Where((cell, column) => (cell == "" || cell == header[column]) && rows[0][column + 1] != "").Any();
        return spans && cells.Length > 1 && !cells.Any(cell => CellText.IsUnknown(cell)) && HeadsValues(rows)
            && rows.ElementAtOrDefault(1).Cells?.Any(SeriesCalendar.IsPeriod) == true;
    }

    /// <summary>The lower name, after the upper one that spans it if the lower is not the only one of its kind.</summary>
    private static string[] Joined(string[] upper, TableRow lower) =>
    [
        .. upper.Select((name, column) => lower[column] == "" ? name
            : lower.Cells.Count(cell => cell == lower[column]) == 1 ? lower[column]
            : $"{upper[..(column + 1)].LastOrDefault(cell => cell != "")} {lower[column]}".Trim()),
    ];

    /// <summary>R's write.table starts each row with a name of its own, and gives that column no heading.</summary>
    private static bool LacksCorner(string[] header, List<TableRow> rows) => rows.Exists(row => row.Cells[^1] != "")
        && rows.TrueForAll(row => row.Cells.Length == header.Length + 1) && rows.DistinctBy(row => row[0]).Count() == rows.Count;

    private static bool Recurs(string[] cells, IEnumerable<TableRow> rows) =>
        cells.Where(cell => cell != "").ToHashSet() is var words && rows.Any(row => words.Overlaps(row.Cells));
}
