namespace EpiPS.Formats;

/// <summary>Reads delimited text or a worksheet as a table: skips titles, and finds the header if there is one.</summary>
internal static class TableReader
{
    private const int SampleRows = 1000, SampleCells = 100_000, MostTitleRows = 30;

    /// <summary>Rows of any length, with nothing taken for a title or a header.</summary>
    public static Table ReadRows(InputFile file, Func<string, bool> isName)
    {
        Table all = file.IsWorkbook ? Worksheet.Read(file) : DelimitedText.Read(file, isName);
        if (!file.IsWorkbook)
        {
            List<TableRow> sample = [];
            int cells = 0;
            foreach (TableRow row in all.Rows()
                    .TakeWhile(_ => sample.Count < SampleRows && (cells < SampleCells || sample.Count < 3)))
            {
                sample.Add(row);
                cells += row.Cells.Length;
            }

            all = all with { Sample = sample };
        }

        return all.Sample.Count > 0 ? all : throw file.Empty();
    }

    /// <param name="usual">Names by which a header is known.</param>
    /// <param name="given">The user's names or numbers for columns, null where not given.</param>
    public static Table Read(InputFile file, IEnumerable<string> usual, params string?[] given)
    {
        HashSet<string> asked = [.. given.OfType<string>().Where(name => !int.TryParse(name, out _)).Select(Table.Key)];
        HashSet<string> known = [.. usual.Select(Table.Key), .. asked];
        Table all = ReadRows(file, name => known.Contains(Table.Key(name)));
        List<TableRow> rows = [.. all.Sample];
        int? named = NamedHeader(rows, known, asked);
        int top = named ?? TitleCount(rows);
        file.Notes.Count("title rows skipped", top);
        rows.RemoveRange(0, top);

        TableRow first = rows[0];
        string[]? header = named is not null || HeadsValues(rows) || HeadsMatrix(rows) ? first.Cells : null;
        if (header is not null)
        {
            rows.RemoveAt(0);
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

        return all with
        {
            Header = header?[..width],
            Width = width,
            Sample = rows,
            FirstLine = first.Line + (header is null ? 0 : 1),
        };
    }

    /// <summary>The first row that has a known name and is neither a title nor data that happens to hold such a word.</summary>
    private static int? NamedHeader(List<TableRow> rows, HashSet<string> known, HashSet<string> asked)
    {
        int widest = rows.Max(row => row.Filled), longest = rows.Skip(rows.Count / 2).Max(row => row.Cells.Length);
        bool IsHeader(int top, bool allowValues)
        {
            TableRow row = rows[top];
            string[] names = [.. row.Cells.Where(cell => known.Contains(Table.Key(cell))).Distinct()];
            bool standsOut =
                top == 0 || rows[top - 1].Line + 1 < row.Line || rows.Take(top).All(above => above.Filled < row.Filled);
            return (allowValues || !row.Cells.Any(ColumnParser.IsValue))
                && names switch
                {
                    [] => false,
                    [var name] => (name.Length > 1 || asked.Contains(Table.Key(name)))
                        && 2 * row.Filled > widest
                        && row.Filled <= longest
                        && standsOut
                        && !Recurs(names, rows.Skip(top + 1)),
                    _ => standsOut || names.Count(name => name.Length > 1) > 1,
                };
        }

        return Enumerable
            .Range(0, Math.Min(rows.Count, MostTitleRows))
            .Cast<int?>()
            .FirstOrDefault(top => IsHeader(top!.Value, false))
            ?? (IsHeader(0, allowValues: true) ? 0 : null);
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

    /// <summary>R's write.table starts each row with a name of its own, and gives that column no heading.</summary>
    private static bool LacksCorner(string[] header, List<TableRow> rows) => rows.Exists(row => row.Cells[^1] != "")
        && rows.TrueForAll(row => row.Cells.Length == header.Length + 1) && rows.DistinctBy(row => row[0]).Count() == rows.Count;

    private static bool Recurs(string[] cells, IEnumerable<TableRow> rows) =>
        cells.Where(cell => cell != "").ToHashSet() is var words && rows.Any(row => words.Overlaps(row.Cells));
}
