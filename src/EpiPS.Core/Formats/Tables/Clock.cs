using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// Reads one source's times, all numbers or all dates, and maps them to times from 0. Until then they are raw: dates are
/// whole milliseconds, so that touching contacts touch exactly.
/// </summary>
internal sealed class Clock
{
    /// <summary>Keeps every sum and difference of times finite.</summary>
    private const double Largest = 1e100;

    private bool? _dates;
    private bool _wholeDays = true;
    private double _origin = double.PositiveInfinity;
    private double? _stated;

    public TimeAxis Axis => _dates switch
    {
        null => TimeAxis.Zero,
        true => new(0, DateText.ToDate(_origin), _wholeDays),
        false => new(_origin),
    };

    public bool HasDates => _dates == true;

    private double Unit => _dates == true ? DateText.MillisecondsPerDay : 1;

    /// <summary>The raw time of a cell, less <paramref name="lead"/> units.</summary>
    public double Read(ColumnParser column, int line, ReadOnlySpan<char> cell, double lead = 0)
    {
        double? number = column.Number(line, cell);
        double? time = (number, column.Table.Origin) switch
        {
            (null, _) => Keep(column.Date(line, cell), isDate: true, lead),
            (_, { } origin) => Keep((_stated ??= Keep(origin)) + number * Unit, _dates == true, lead),
            _ when column.HoldsNumberedDates => Keep(DateText.FromNumber(number.Value), isDate: true, lead),
            _ => Keep(number, isDate: false, lead),
        };
        return time ?? throw column.BadCell(line, cell, _dates switch
        {
            null => "a number, or a date such as 2015-05-20",
            true => "a date such as 2015-05-20, as the times before it are",
            false => "a number, as the times before it are",
        });
    }

    /// <summary>Moves time 0 back to -TimeOrigin, once all times have been read.</summary>
    public void StartAt(TableOptions options)
    {
        if (options.TimeOrigin is not { } origin)
        {
            return;
        }

        TableOptions.Refuse("where there are no times", (nameof(TableOptions.TimeOrigin), _dates is null ? origin : null));
        string earliest = CellText.Of(Axis.StartDate ?? (object)Axis.Origin);
        string kind = _dates == true ? "date" : "number";
        (double raw, bool isDate) = options.ReadTime(origin, nameof(options.TimeOrigin));
        if (Keep(raw, isDate, 0) != _origin)
        {
            throw new EpiException(
                "InvalidTimeOrigin", $"-TimeOrigin {origin} does not fit the data. Give a {kind} no later than {earliest}.");
        }
    }

    public double Length(double duration) => Math.Min(Largest, _dates == true ? Math.Round(duration * Unit) : duration);

    public double ToTime(double raw) => (raw - _origin) / Unit;

    private double? Keep(string text) =>
        InvariantNumber.TryParse(text, out double number)
            ? Keep(number, isDate: false, 0)
            : Keep(DateText.Parse(text), isDate: true, 0);

    private double? Keep(double? raw, bool isDate, double lead)
    {
        if (raw is null || (_dates ??= isDate) != isDate)
        {
            return null;
        }

        double time = raw.Value - Length(lead);
        if (isDate ? !DateText.InRange(time) : Math.Abs(time) > Largest)
        {
            return null;
        }

        _wholeDays = _wholeDays && isDate && time % DateText.MillisecondsPerDay == 0;
        _origin = Math.Min(_origin, time);
        return time;
    }
}
