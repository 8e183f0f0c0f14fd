using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Cells of text, with the line of the file that they came from. A missing value is empty.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell != "");

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Rows that can be read any number of times, with column names if the source had them.</summary>
/// <param name="Width">The number of columns, or 0 if rows may differ in length.</param>
internal sealed record Table(string Source, TableOptions Options, string[]? Header, int Width, Func<RowCursor> Cursor)
{
    /// <summary>The first rows, by which the columns are recognised.</summary>
    public IReadOnlyList<TableRow> Sample { get; init; } = [];

    /// <summary>Where the data starts, below titles and the header.</summary>
    public int FirstLine { get; init; }

    /// <summary>The number of lines, where that is known without reading them.</summary>
    public int LineCount { get; init; }

    /// <summary>Null unless it is delimited text, in which alone numbers have local spellings.</summary>
    public char? Separator { get; init; }

    /// <summary>The types that the file declares.</summary>
    public IReadOnlyList<ColumnKind?> Kinds { get; init; } = [];

    /// <summary>In a worksheet: the columns in which one cell stands for several rows.</summary>
    public int[] MergedColumns { get; init; } = [];

    /// <summary>In a line list: whether a column called source holds the infectors, if its values were looked at.</summary>
    public bool? SourceIsInfector { get; init; }

    /// <summary>The number or date from which the file says that its times count.</summary>
    public string? Origin { get; init; }

    /// <summary>The columns, without those that have neither a name nor a value.</summary>
    public IEnumerable<int> UsedColumns =>
        Enumerable.Range(0, Width).Where(column => Header?[column] is { Length: > 0 } || Sample.Any(row => row[column] != ""));

    public static Table FromRows(string source, TableOptions options, string[] header, IEnumerable<TableRow> rows) =>
        new(source, options, header, header.Length, () => new ListCursor(rows));

    public RowCursor Open() => Cursor().Within(this);

    public IEnumerable<TableRow> Rows()
    {
        using RowCursor cursor = Open();
        while (cursor.Next())
        {
            yield return cursor.ToRow();
        }
    }

    public string NameOf(int column) => Header?[column] is { Length: > 0 } name ? name : $"Column{column + 1}";

    /// <summary>Names are compared without case, spaces, dots, hyphens and underscores, so "Case ID" is case_id.</summary>
    public static string Key(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '.' or '-'))).ToUpperInvariant();

    /// <summary>The column that the user gave by name or number, else the first with a usual name, else null.</summary>
    public int? Find(string? given, params string[] usual)
    {
        int? First(Predicate<string> matches) => Array.FindIndex(Header ?? [], matches) is >= 0 and int column ? column : null;
        int? Named(string name) => First(cell => cell == name) ?? First(cell => Key(cell) == Key(name));
        if (given is null)
        {
            return usual.Select(Named).FirstOrDefault(column => column is not null);
        }

        if (Named(given) is { } named)
        {
            return named;
        }

        if (int.TryParse(given, out int number) && number >= 1 && number <= Width)
        {
            return number - 1;
        }

        throw new EpiException("UnknownColumn", $"{Source} has no column '{given}'. {Choices}", EpiErrorKind.NotFound);
    }

    public EpiException MissingColumn(string what, string remedy) =>
        new("MissingColumn", $"{Source} does not show {what}. Give {remedy}. {Choices}", EpiErrorKind.InvalidData);

    public EpiException BadCell(int line, int column, ReadOnlySpan<char> cell, string wanted, string id = "InvalidValue")
    {
        const int mostShown = 60;
        string found = cell.IsEmpty ? "no value" : $"'{cell[..Math.Min(cell.Length, mostShown)]}'";
        return new(id, $"{Source}, line {line}, column {Header?[column] ?? $"{column + 1}"}: found {found}. Give {wanted}.",
            EpiErrorKind.InvalidData);
    }

    private string Choices => Header is null
        ? $"It has no header, so give a column's number from 1 to {Width}."
        : $"Its columns, by name or by number from 1, are: {Require.List(Enumerable.Range(0, Width).Select(NameOf))}.";
}
