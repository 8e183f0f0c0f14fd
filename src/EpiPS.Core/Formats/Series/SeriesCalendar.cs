using System.Globalization;
using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

internal enum CalendarUnit
{
    Day,
    Week,
    Month,
}

/// <summary>
/// Reads a table's distinct times together, since one alone may not show its kind: 2024-05 is a month or a week, and a week may
/// be ISO's or MMWR's. Dates are milliseconds, as in <see cref="DateText"/>.
/// </summary>
internal sealed partial class SeriesCalendar
{
    private const int Months = 12;
    private const int LongYear = 53;

    private static readonly string[] s_monthFormats =
        ["MMM yyyy", "MMMM yyyy", "MMM-yyyy", "yyyy-MMM", "yyyy MMM", "yyyy MMMM", "MMM-yy", "M/yyyy", "M.yyyy", "M-yyyy"];

    private readonly SeriesLayout _layout;
    private readonly List<(string Text, int Line)> _cells;
    private readonly IncidenceReadOptions _options;
    private readonly FileNotes _notes;

    public SeriesCalendar(SeriesLayout layout, List<(string Text, int Line)> cells, IncidenceReadOptions options, FileNotes notes)
    {
        _layout = layout;
        _cells = cells;
        _options = options;
        _notes = notes;
        Times = ReadPeriods() ?? ReadDatesOrNumbers();
    }

    /// <summary>One for each distinct cell. A week or a month is its first day.</summary>
    public double[] Times { get; }

    public bool HasDates { get; private set; } = true;

    /// <summary>Week or Month if the times are spelled as such.</summary>
    public CalendarUnit Unit { get; private set; }

    private int Column => _layout.IsWide ? _layout.Counts[0] : _layout.Times[^1];

    /// <summary>Whether it is a date, a week or a month in a spelling that no number has.</summary>
    public static bool IsPeriod(string cell) =>
        ColumnParser.IsDate(cell) || (!ColumnParser.IsNumber(cell) && Split(cell) is not null);

    public static int? MonthOf(string name) =>
        DateTime.TryParseExact(
            name, ["MMM", "MMMM"], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date.Month : null;

    /// <summary>The first week of a year is the one that holds 4 January.</summary>
    private static DateTime WeekOf(int year, int week, DayOfWeek start)
    {
        var fourth = new DateTime(year, 1, 4);
        return fourth.AddDays(7 * (week - 1) - (fourth.DayOfWeek - start + 7) % 7);
    }

    private static int WeeksIn(int year, DayOfWeek start) => (WeekOf(year + 1, 1, start) - WeekOf(year, 1, start)).Days / 7;

    /// <summary>A year and a number within it, and the unit if the spelling shows it.</summary>
    private static (int Year, int Number, CalendarUnit? Unit)? Split(string cell)
    {
        if (DateTime.TryParseExact(cell, s_monthFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime month))
        {
            return (month.Year, month.Month, char.IsAsciiDigit(cell[0]) && !cell.Any(char.IsLetter) ? null : CalendarUnit.Month);
        }

        if (Period().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        CalendarUnit? unit = parts["week"].Success ? CalendarUnit.Week : parts["month"].Success ? CalendarUnit.Month : null;
        return (int.Parse(parts["year"].ValueSpan, CultureInfo.InvariantCulture),
            int.Parse(parts["number"].ValueSpan, CultureInfo.InvariantCulture), unit);
    }

    /// <summary>A program that holds a column as decimals writes the week 5 as 5.0.</summary>
    private static string[] Parts(string time) => Array.ConvertAll(
        time.Split(SeriesCells.Joint), part =>
            InvariantNumber.TryParse(part, out double number) && double.IsInteger(number) ? CellText.Of(number) : part);

    private EpiException Bad(int place, string wanted) =>
        _layout.Table.BadCell(_cells[place].Line, Column, _cells[place].Text, wanted);

    /// <summary>Null unless the times are weeks, months, or dates that are spread over columns.</summary>
    private double[]? ReadPeriods()
    {
        bool isSpread = _layout.Times.Length > 1;
        if (isSpread && _layout.Unit == CalendarUnit.Day)
        {
            return [.. _cells.Select((cell, place) => DayOf(Parts(cell.Text)) ?? throw Bad(place, "a day of that year"))];
        }

        var periods = _cells.ConvertAll(cell => Split(string.Join(' ', Parts(cell.Text))));
        bool isNumbers = !isSpread && _cells.TrueForAll(cell => ColumnParser.IsNumber(cell.Text));
        if (periods.IndexOf(null) is >= 0 and var odd)
        {
            if (odd == 0 && !isSpread
                || isNumbers)
            {
                return null;
            }

            throw Bad(odd, "a week such as 2024-W05 or a month such as 2024-01, like the others");
        }

        (int Year, int Number)[] all = [.. periods.Select(period => (period!.Value.Year, period.Value.Number))];
        CalendarUnit? spelled = periods[0]!.Value.Unit;
        CalendarUnit? named =
            _options.WeekStart is not null ? CalendarUnit.Week : _layout.Unit is CalendarUnit.Day ? null : _layout.Unit;
        CalendarUnit unit = spelled ?? named
            ?? (all.Any(period => period.Number > Months) ? CalendarUnit.Week : CalendarUnit.Month);
        if (isNumbers && named is null && all.Any(period => period.Number is 0 or > LongYear))
        {
            return null;
        }

        // Within one year, numbers are times in their own unit.
        bool isPlain = spelled is null
            && (isNumbers || (isSpread && (unit == CalendarUnit.Week || _options.TimeColumn is not null)));
        if (isPlain && _options.WeekStart is null && all.All(period => period.Year == all[0].Year))
        {
            _notes.List("weeks read as numbers (-WeekStart gives them dates)",
                unit == CalendarUnit.Week ? [_layout.Table.NameOf(Column)] : []);
            HasDates = false;
            return Array.ConvertAll(all, period => (isSpread ? 0 : 100.0 * period.Year) + period.Number);
        }

        Unit = unit;
        if (unit == CalendarUnit.Week)
        {
            return ReadWeeks(all, isSpelled: spelled is not null);
        }

        int badMonth = Array.FindIndex(all, period => period.Number is < 1 or > Months);
        if (badMonth >= 0)
        {
            throw Bad(badMonth, "a month from 1 to 12");
        }

        return Array.ConvertAll(all, period => NodeColumn.FromDate(new(period.Year, period.Number, 1)));
    }

    private double[] ReadWeeks((int Year, int Number)[] weeks, bool isSpelled)
    {
        // A calendar does not fit if it lacks a week 53 that the table has, or has one that the table skips.
        HashSet<(int, int)> present = [.. weeks];
        bool Fits(DayOfWeek start) => weeks.All(week => week.Number <= WeeksIn(week.Year, start)
            && (week.Number != LongYear - 1 || WeeksIn(week.Year, start) < LongYear || present.Contains((week.Year, LongYear))
            || !present.Contains((week.Year + 1, 1))));
        string name = Table.Key(_layout.Table.NameOf(Column));
        bool isMmwr = name.Contains("MMWR", StringComparison.Ordinal) || (!Fits(DayOfWeek.Monday) && Fits(DayOfWeek.Sunday));
        DayOfWeek start = _options.WeekStart ?? (isMmwr ? DayOfWeek.Sunday : DayOfWeek.Monday);
        if (_options.WeekStart is null && (isMmwr || !isSpelled) && !name.Contains("ISO", StringComparison.Ordinal)
            && !name.Contains("MMWR", StringComparison.Ordinal))
        {
            _notes.Add(isMmwr
                ? "the weeks were taken as MMWR's, from Sunday, since ISO's week 53 does not fit them (-WeekStart says which)"
                : "the weeks were taken as ISO's, from Monday (-WeekStart Sunday gives MMWR's)");
        }

        int badWeek = Array.FindIndex(weeks, week => week.Number < 1 || week.Number > WeeksIn(week.Year, start));
        if (badWeek >= 0)
        {
            throw Bad(badWeek, $"a week from 1 to {WeeksIn(weeks[badWeek].Year, start)}, or another -WeekStart");
        }

        return Array.ConvertAll(weeks, week => NodeColumn.FromDate(WeekOf(week.Year, week.Number, start)));
    }

    private static double? DayOf(string[] parts) => parts switch
    {
        [var year, var month, var day] => DateText.Parse($"{year}-{(object?)MonthOf(month) ?? month}-{day}"),
        [var year, var day] when int.TryParse(day, out int number) && number is >= 1 and <= 366 =>
            DateText.Parse($"{year}-01-01") + (number - 1) * DateText.MillisecondsPerDay,
        _ => null,
    };

    private double[] ReadDatesOrNumbers()
    {
        // A table of the distinct times alone, which shows their order of day and month as the whole would.
        TableRow[] rows = [.. _cells.Select(cell => new TableRow(cell.Line, [cell.Text]))];
        Table table =
            Table.FromRows(_layout.Table.Source, _options, [_layout.Table.Header?[Column] ?? $"{Column + 1}"], rows) with
            {
                Sample = rows,
                Separator = _layout.Table.Separator,
            };
        var parser = new ColumnParser(table, 0, mayHoldSerials: true);
        var clock = new Clock();
        double[] times = Array.ConvertAll(rows, row => clock.Read(parser, row.Line, row[0]));
        parser.NoteGuess(_notes);
        HasDates = clock.HasDates;
        if (!HasDates)
        {
            return _layout.Unit == CalendarUnit.Week && !_options.LineList ? Unwrapped(times) : times;
        }

        // Days are those that were written, whatever the hour or the zone.
        double[] written =
            [.. rows.Zip(times, (row, time) =>
                DateText.WithoutZone(row[0]) is var local && local != row[0] ? clock.Read(parser, row.Line, local) : time)];
        double[] days =
            Array.ConvertAll(written, time => Math.Floor(time / DateText.MillisecondsPerDay) * DateText.MillisecondsPerDay);
        bool isAtOneHour = times.All(time => (time - times[0]) % DateText.MillisecondsPerDay == 0)
            && written.SequenceEqual(times);
        bool isByDay = double.IsInteger(_options.Step ?? 1)
            && (_options.LineList || (!isAtOneHour && days.Distinct().Count() == written.Distinct().Count()));
        return isByDay && _options.TimeOrigin?.Contains(':') != true ? days : times;
    }

    /// <summary>A season without its years runs on from week 52 or 53 to week 1.</summary>
    private double[] Unwrapped(double[] weeks)
    {
        int[] falls = [.. Enumerable.Range(1, weeks.Length - 1).Where(place => weeks[place] < weeks[place - 1])];
        if (falls is not [int turn] || weeks[turn - 1] is not (LongYear - 1 or LongYear) || weeks[turn] != 1
            || weeks[^1] >= weeks[0])
        {
            return weeks;
        }

        _notes.Add($"week 1 was taken to follow week {weeks[turn - 1]}");
        return [.. weeks.Select((week, place) => place < turn ? week : week + weeks[turn - 1])];
    }

    [GeneratedRegex(
        @"\A(?:(?<year>(19|20)[0-9]{2})(?:[-_/ ]?(?:(?<week>W|KW|CW|EW|Wk|Week)|(?<month>M))[- ]?(?<number>[0-9]{1,2})"
            + @"|[-_/ ](?<number>[0-9]{1,2})|(?<number>[0-9]{2}))"
            + @"|(?<week>W|KW|CW|EW|Wk|Week)? ?(?<number>[0-9]{1,2})(?:[-_/ ]|, )(?<year>(19|20)[0-9]{2}))\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Period();
}
