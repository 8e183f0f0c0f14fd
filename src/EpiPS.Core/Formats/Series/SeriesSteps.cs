using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// The steps that all the series of a table share: where they begin and end, how long the table's own are, and how many of those
/// make one of the result's. Months are steps too, though of uneven length.
/// </summary>
internal sealed class SeriesSteps
{
    private const double LeastRoundedStep = 1e-3;
    private const double RoundingError = 1e-11;
    private const double Rounding = 1e-6;
    private const double Year = 366;
    private const int Week = 7;

    private readonly IncidenceReadOptions _options;
    private readonly FileNotes _notes;
    private readonly bool _isMonthly;

    /// <summary>The length of one of the table's own steps, in days, months or the table's numbers.</summary>
    private readonly double _length;

    public SeriesSteps(SeriesCalendar calendar, SeriesCells cells, IncidenceReadOptions options, FileNotes notes)
    {
        _options = options;
        _notes = notes;
        double unit = calendar.HasDates ? DateText.MillisecondsPerDay : 1;
        double from = Bound(options.From, nameof(options.From), calendar) ?? double.NegativeInfinity;
        double to = Bound(options.To, nameof(options.To), calendar) ?? double.PositiveInfinity;
        to += calendar.HasDates && to % unit == 0 ? unit - 1 : 0;
        double[] kept = [.. calendar.Times.Where(time => time >= from && time <= to).Distinct().Order()];
        if (kept.Length == 0)
        {
            throw new EpiException(
                "InvalidSeries", $"No time lies between -From and -To. Give a wider window.", EpiErrorKind.InvalidData);
        }

        double origin = Origin(kept[0], calendar);
        Axis = calendar.HasDates ? new(0, DateText.ToDate(origin), kept.All(time => time % unit == 0)) : new(origin);
        _isMonthly = calendar.Unit == CalendarUnit.Month
            || (calendar.HasDates && !options.LineList && options.Step is null
            && AreMonths([.. kept.Prepend(origin).Distinct()]));
        TableOptions.Refuse("on months", (nameof(options.Step), _isMonthly ? options.Step : null),
            (nameof(options.WeekStart), _isMonthly ? options.WeekStart : null));
        double Offset(double time) => _isMonthly ? MonthNumber(time) - MonthNumber(origin) : (time - origin) / unit;
        double[] offsets = Array.ConvertAll(kept, Offset);
        double? step = options.Step
            ?? (options.WeekStart is not null || calendar.Unit == CalendarUnit.Week ? Week : _isMonthly
                && options.LineList ? 1 : null);
        if (options.LineList && calendar.Unit == CalendarUnit.Week && step % Week != 0)
        {
            throw new EpiException(Require.Conflict, $"The cases are dated by week, so -Step must be a multiple of 7.");
        }

        _length = options.LineList ? step ?? 1 : OwnLength(offsets, step, calendar.HasDates);
        Parts = options.LineList || step is null ? 1 : (int)Math.Min(Math.Round(step.Value / _length), FileLimits.Steps + 1);
        FileLimits.Check(
            cells.Source, offsets[^1] / _length, FileLimits.Steps,
            $"steps of {InvariantNumber.Format(_length)} (-Step sets their length, and -From and -To their span)");
        Count = (int)(offsets[^1] / _length + Rounding) + 1;
        Places = Array.ConvertAll(calendar.Times, time =>
            time > to || (time < from && !options.Cumulative) ? double.NaN : Offset(time) / _length);
        NoteStrays(calendar.HasDates ? kept : [], unit);
        foreach (SeriesEntry entry in options.LineList ? [] : cells.Series.SelectMany(series => series.Entries))
        {
            if (Places[entry.Time] >= 0 && !IsWhole(Places[entry.Time]))
            {
                throw cells.BadTime(
                    entry, $"times that lie whole steps of {InvariantNumber.Format(_length)} from time 0, or -Step "
                    + $"{InvariantNumber.Format(offsets.Where(offset => offset > 0).Aggregate(Divisor))} if each count is for "
                    + $"so long, or -Cumulative for running totals");
            }
        }
    }

    public TimeAxis Axis { get; }

    /// <summary>The number of the table's own steps.</summary>
    public int Count { get; }

    /// <summary>How many of those make one step of the result.</summary>
    public int Parts { get; }

    /// <summary>
    /// For each distinct time, the own steps since time 0; NaN outside the window, but for running totals before it.
    /// </summary>
    public double[] Places { get; }

    public static int StepAt(double place) => (int)Math.Floor(place + Rounding);

    public double TimeOf(int step) => _isMonthly ? (MonthAfter(step) - Axis.StartDate!.Value).TotalDays
        : step % Parts == 0 && _options.Step is { } given ? step / Parts * given
        : step * _length;

    public double LengthOf(int step, int parts) => _isMonthly ? TimeOf(step + parts) - TimeOf(step)
        : parts == Parts && _options.Step is { } given ? given
        : parts * _length;

    private static bool IsWhole(double steps) => Math.Abs(steps - Math.Round(steps)) <= Rounding;

    /// <summary>The greatest length of which both are multiples.</summary>
    private static double Divisor(double one, double other)
    {
        double negligible = Rounding * Math.Min(one, other);
        while (other > negligible)
        {
            (one, other) = (other, Math.Abs(Math.IEEERemainder(one, other)));
        }

        return Tidy(one);
    }

    /// <summary>Without the rounding error of a difference, so that tenths are 0.1 apart.</summary>
    private static double Tidy(double gap) =>
        gap is > LeastRoundedStep and < 1e9 && Math.Abs(Math.Round(gap, 6) - gap) < RoundingError ? Math.Round(gap, 6) : gap;

    private static int MonthNumber(double time) => DateText.ToDate(time) is var date ? 12 * date.Year + date.Month : 0;

    private static bool IsMonthEnd(DateTime date) => date.Day == DateTime.DaysInMonth(date.Year, date.Month);

    /// <summary>Whether the dates are all on one day of their months, or all on the last.</summary>
    private static bool AreMonths(double[] times)
    {
        DateTime[] dates = Array.ConvertAll(times, DateText.ToDate);
        return dates.Length > 1 && dates.All(date => date.TimeOfDay == dates[0].TimeOfDay)
            && (dates.All(date => date.Day == dates[0].Day) || dates.All(IsMonthEnd));
    }

    private DateTime MonthAfter(int steps)
    {
        DateTime start = Axis.StartDate!.Value;
        int months = (int)(steps * _length);
        return IsMonthEnd(start) ? start.AddDays(1).AddMonths(months).AddDays(-1) : start.AddMonths(months);
    }

    private double? Bound(string? text, string name, SeriesCalendar calendar)
    {
        if (text is null)
        {
            return null;
        }

        if (_options.ReadTime(text, name) is var (raw, isDate) && isDate == calendar.HasDates)
        {
            return raw;
        }

        throw new EpiException(
            $"Invalid{name}", $"-{name} {text} does not fit the data. Give a {(calendar.HasDates ? "date" : "number")}.");
    }

    private double Origin(double first, SeriesCalendar calendar)
    {
        if (Bound(_options.TimeOrigin, nameof(_options.TimeOrigin), calendar) is { } given)
        {
            TableOptions.Refuse("beside -TimeOrigin",
                (nameof(_options.WeekStart), calendar.Unit == CalendarUnit.Week ? null : _options.WeekStart));
            string earliest = calendar.HasDates ? DateText.Format(DateText.ToDate(first)) : InvariantNumber.Format(first);
            if (given <= first)
            {
                return given;
            }

            throw new EpiException(
                "InvalidTimeOrigin",
                $"-TimeOrigin {_options.TimeOrigin} does not fit the data. "
                    + $"Give a {(calendar.HasDates ? "date" : "number")} no later than {earliest}, "
                    + $"or leave out what came before with -From.");
        }

        TableOptions.Refuse(
            "where the times have no dates", (nameof(_options.WeekStart), calendar.HasDates ? null : _options.WeekStart));
        return _options.WeekStart is { } start && DateText.ToDate(first) is var date
            ? NodeColumn.FromDate(date.Date.AddDays(-((date.DayOfWeek - start + Week) % Week)))
            : first;
    }

    private double OwnLength(double[] offsets, double? step, bool hasDates)
    {
        double[] gaps = [.. offsets.Zip(offsets.Skip(1), (time, next) => next - time)];
        double gap = gaps.DefaultIfEmpty(step ?? 1).Min();
        if (_options.Cumulative)
        {
            return offsets.Prepend(step ?? 0).Where(offset => offset > 0).DefaultIfEmpty(1).Aggregate(Divisor);
        }

        if (step is { } given)
        {
            return given > gap && IsWhole(given / gap) && !offsets.All(offset => IsWhole(offset / given)) ? gap : given;
        }

        // Days without cases are often left out, so the smallest gap need not be the step.
        if (hasDates && !_isMonthly && gap > 1 && gap % Week != 0 && gaps.Any(other => other != gap)
            && offsets.All(double.IsInteger))
        {
            _notes.Add($"a step of {(_options.MissingAsZero ? 1 : gap)} was guessed (-Step sets it)");
            return _options.MissingAsZero ? 1 : gap;
        }

        return Tidy(gap);
    }

    /// <summary>
    /// Dates are stray if a gap of over a year, and ten times the span so far, parts them from those around the median.
    /// </summary>
    private void NoteStrays(double[] times, double unit)
    {
        int first = (times.Length - 1) / 2;
        int last = first;
        while (times.Length > 2 && !_isMonthly)
        {
            double reach = Math.Max(Year * unit, 10 * (times[last] - times[first]));
            if (first > 0 && times[first] - times[first - 1] <= reach)
            {
                first--;
            }
            else if (last + 1 < times.Length && times[last + 1] - times[last] <= reach)
            {
                last++;
            }
            else
            {
                double[] strays = last > first ? [.. times[..first], .. times[(last + 1)..]] : [];
                _notes.List("dates far from the rest (-From and -To cut them off)",
                    strays.Select(time => DateText.Format(DateText.ToDate(time))));
                return;
            }
        }
    }
}
