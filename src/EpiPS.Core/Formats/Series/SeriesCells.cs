using System.Text;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>One count, or one case of a line list.</summary>
/// <param name="Time">Its place among the table's distinct times.</param>
/// <param name="Part">For running totals that are added up: which of them it continues.</param>
/// <param name="Count">NaN if missing.</param>
internal readonly record struct SeriesEntry(int Line, int Time, int Part, double Count);

/// <summary>The cells of a table in any layout, as a list of entries for each series. Each distinct time is kept once.</summary>
internal sealed class SeriesCells
{
    /// <summary>Joins the cells of a time that is spread over columns, and the values that name a series.</summary>
    public const string Joint = ", ";

    private readonly SeriesLayout _layout;
    private readonly IncidenceReadOptions _options;
    private readonly FileNotes _notes;
    private readonly NodeIdTable _times = new();
    private readonly NodeIdTable _names = new();
    private readonly NodeIdTable _parts = new();
    private readonly StringBuilder _joined = new();
    private char[] _buffer = new char[64];

    public SeriesCells(SeriesLayout layout, IncidenceReadOptions options, FileNotes notes)
    {
        _layout = layout;
        _options = options;
        _notes = notes;
        Read(options.Sum ? TotalRows.Find(layout, notes) : []);
        if (Times.Count == 0)
        {
            throw new EpiException(
                "InvalidSeries",
                $"{layout.Table.Source} has no times in {layout.Table.NameOf(layout.Times[^1])}. Check -TimeColumn.",
                EpiErrorKind.InvalidData);
        }
    }

    /// <summary>Each distinct time as the table spells it, and the first line that has it.</summary>
    public List<(string Text, int Line)> Times { get; } = [];

    /// <summary>In order of first mention.</summary>
    public List<(string? Name, List<SeriesEntry> Entries)> Series { get; } = [];

    public string Source => _layout.Table.Source;

    /// <summary>A count that is withheld, such as "&lt;5".</summary>
    private static bool IsWithheld(ReadOnlySpan<char> cell) =>
        cell is ['<' or '≤', _, ..] or "x" or "X" || CellText.IsUnknown(cell);

    public EpiException BadTime(SeriesEntry entry, string wanted) =>
        _layout.Table.BadCell(entry.Line, _layout.IsWide ? _layout.Counts[0] : _layout.Times[^1], Times[entry.Time].Text, wanted);

    /// <summary>The error for two counts at one time, with the columns that tell them apart.</summary>
    public EpiException Repeated(SeriesEntry first, SeriesEntry second)
    {
        Table table = _layout.Table;
        TableRow[] rows = [.. table.Rows().Where(row => row.Line == first.Line || row.Line == second.Line).Take(2)];
        int[] differing =
            [.. _layout.Others.Where(column => rows[0][column] != rows[^1][column] && table.Find(null, NodeTable.Ids) != column)
            .OrderBy(column => ColumnParser.IsNumber(rows[0][column]))];
        if (differing is not [int column, ..])
        {
            return BadTime(second, $"each time once (line {first.Line} has it too), or -Sum to add up the counts");
        }

        static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";
        string name = Quoted(table.NameOf(column));
        string groups = string.Join(", ", _layout.Groups.Append(column).Select(one => Quoted(table.NameOf(one))));
        return new(
            "InvalidValue",
            $"{table.Source} holds several series: lines {first.Line} and {second.Line} are both for {Times[second.Time].Text}, "
                + $"and differ in {name}. "
                + $"Pick one with -Where @{{ {name} = {Quoted(rows[0][column])} }}, split them with -GroupBy {groups}, "
                + $"or add them up with -Sum.",
            EpiErrorKind.InvalidData);
    }

    private void Read((int Column, string? Value)[] totals)
    {
        Table table = _layout.Table;
        ColumnParser[] counts =
            [.. _layout.Counts.Where(column => !totals.Contains((column, null)))
                .Select(column => new ColumnParser(table, column))];
        bool splitsColumns = _options is { Sum: false } && _options.CountColumn?.Contains('*') == true;
        int[] partColumns = _options is { Cumulative: true, Sum: true }
            && !_layout.IsWide ? [.. _layout.Others.Where(IsLabel)] : [];
        int? id = _options.LineList ? table.Find(null, NodeTable.Ids) : null;
        var ids = new NodeIdTable();
        TotalMarks[] marks = totals
            .Where(total => total.Value is not null)
            .GroupBy(total => total.Column, total => total.Value!, (column, values) => new TotalMarks(column, values))
            .ToArray();
        using RowCursor row = table.Open();
        while (row.Next())
        {
            if (IsTotal(row, marks))
            {
                continue;
            }

            int time = _layout.IsWide ? 0 : TimeOf(row);
            if (time < 0)
            {
                _notes.Count("rows without a time dropped");
                continue;
            }

            if (_options.LineList)
            {
                bool isRepeat = id is { } at && !row[at].IsEmpty && ids.Count > ids.Intern(row[at]);
                _notes.Count("rows that repeat an id counted as cases of their own", isRepeat ? 1 : 0);
                EntriesOf(row, null).Add(new(row.Line, time, 0, 1));
            }

            List<SeriesEntry>? entries = null;
            int part = _layout.IsWide ? row.Line : partColumns.Length > 0 ? _parts.Intern(Join(row, partColumns)) : 0;
            foreach (ColumnParser count in counts)
            {
                entries = splitsColumns ? EntriesOf(row, table.NameOf(count.Column)) : entries ?? EntriesOf(row, null);
                time = _layout.IsWide ? Intern(table.NameOf(count.Column), table.FirstLine - 1) : time;
                entries.Add(new(row.Line, time, _layout.IsWide ? part : part * table.Width + count.Column, CountIn(count, row)));
            }
        }
    }

    private static bool IsTotal(RowCursor row, TotalMarks[] marks)
    {
        foreach (TotalMarks mark in marks)
        {
            if (mark.IsOn(row))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsLabel(int column) => _layout.Table.Sample.Any(row => row[column] != "" && !ColumnParser.IsValue(row[column]));

    private double CountIn(ColumnParser count, RowCursor row)
    {
        ReadOnlySpan<char> cell = row[count.Column];
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        double? number = count.Number(row.Line, cell);
        if (number is null && IsWithheld(cell))
        {
            _notes.Count($"counts given as '{cell}' read as missing");
            return double.NaN;
        }

        bool mayBeNegative = _options is { Prevalence: false, Cumulative: false };
        if (number is { } value && (value >= 0 || mayBeNegative))
        {
            return value;
        }

        throw count.BadCell(row.Line, cell, "a number of 0 or more, or -MissingValue if this stands for none");
    }

    /// <summary>−1 if any part of it is missing.</summary>
    private int TimeOf(RowCursor row)
    {
        foreach (int column in _layout.Times)
        {
            if (row[column].IsEmpty || (!char.IsAsciiDigit(row[column][0]) && CellText.IsUnknown(row[column])))
            {
                return -1;
            }
        }

        return Intern(Join(row, _layout.Times), row.Line);
    }

    private int Intern(ReadOnlySpan<char> text, int line)
    {
        int time = _times.Intern(text);
        if (time == Times.Count)
        {
            Times.Add((text.ToString(), line));
        }

        return time;
    }

    private List<SeriesEntry> EntriesOf(RowCursor row, string? column)
    {
        bool isSplit = _layout.Groups.Length > 0 || column is not null;
        ReadOnlySpan<char> name = Join(row, _layout.Groups, column);
        int place = isSplit ? _names.Intern(name.IsEmpty ? "(missing)" : name) : 0;
        if (place == Series.Count)
        {
            Series.Add((isSplit ? _names[place].ToString() : null, []));
        }

        return Series[place].Entries;
    }

    /// <summary>The cells as one text, which lasts until the next call.</summary>
    private ReadOnlySpan<char> Join(RowCursor row, int[] columns, string? last = null)
    {
        if (columns.Length <= 1 && last is null)
        {
            return columns.Length == 0 ? [] : row[columns[0]];
        }

        _joined.Clear();
        foreach (int column in columns)
        {
            _joined.Append(_joined.Length > 0 && !row[column].IsEmpty ? Joint : "").Append(row[column]);
        }

        _joined.Append(_joined.Length > 0 && last is not null ? Joint : "").Append(last);
        _buffer = _buffer.Length < _joined.Length ? new char[2 * _joined.Length] : _buffer;
        _joined.CopyTo(0, _buffer, _joined.Length);
        return _buffer.AsSpan(0, _joined.Length);
    }

    /// <summary>The values of one column that mark a row as a total. They take the table's first numbers.</summary>
    private sealed class TotalMarks
    {
        private readonly NodeIdTable _values = new();
        private readonly int _column;
        private readonly int _count;

        public TotalMarks(int column, IEnumerable<string> values)
        {
            _column = column;
            foreach (string value in values)
            {
                _values.Intern(value);
            }

            _count = _values.Count;
        }

        public bool IsOn(RowCursor row) => _values.Intern(row[_column]) < _count;
    }
}
