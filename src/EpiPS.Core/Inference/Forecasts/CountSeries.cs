using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>One row of counts, as a user gives it.</summary>
/// <param name="Completeness">The share of the step's cases that has been reported.</param>
/// <param name="Imported">How many of the cases were infected elsewhere.</param>
internal readonly record struct CountRow(SeriesPoint Point, double Completeness = 1, double Imported = 0);

/// <summary>New cases on even steps, from the first count to the last.</summary>
/// <param name="Counts">NaN for a gap.</param>
internal sealed record CountSeries(
    string Name, TimeAxis Axis, double Start, double Step, double[] Counts, double[] Completeness, double[] Imported)
{
    public const string TooFew = "TooFewCounts";

    private const int LeastCounts = 4;
    private const double Rounding = 1e-6;

    public int Length => Counts.Length;

    public SeriesPoint[] Points =>
        [.. Counts.Select((count, step) => new SeriesPoint(TimeOf(step), count, Step))
            .Where(point => !double.IsNaN(point.Count))];

    /// <summary>A first or last row may cover only a part of its step.</summary>
    public static CountSeries Of(string name, TimeAxis axis, IEnumerable<CountRow> given)
    {
        CountRow[] rows = [.. given.OrderBy(row => row.Point.Time)];
        if (rows.Length == 0)
        {
            return new(name, axis, 0, 1, [], [], []);
        }

        SeriesPoint whole = rows.MaxBy(row => row.Point.Step).Point;
        double step = Require.Positive(whole.Step, "A series' Step");
        double start = whole.Time + step * Math.Floor((rows[0].Point.Time - whole.Time) / step + Rounding);
        double PlaceOf(double time) => (time - start) / step + Rounding;
        Require.Memory(PlaceOf(rows[^1].Point.Time) * 100, () => $"The series {name}");
        int length = (int)PlaceOf(rows[^1].Point.Time) + 1;
        var series =
            new CountSeries(name, axis, start, step, [.. Enumerable.Repeat(double.NaN, length)],
                [.. Enumerable.Repeat(1.0, length)], new double[length]);
        foreach ((SeriesPoint point, double completeness, double imported) in rows)
        {
            int place = (int)PlaceOf(point.Time);
            if (!double.IsNaN(series.Counts[place]) || PlaceOf(point.Time + point.Step) > place + 1 + 2 * Rounding)
            {
                throw new EpiException(
                    SeriesRules.Invalid,
                    $"The counts of {name} overlap or are uneven at the time {point.Time}. Give one count for each day or week, "
                        + $"and name several series in a column Series.",
                    EpiErrorKind.InvalidData);
            }

            series.Counts[place] = Require.NonNegative(point.Count, "A series' Count");
            series.Completeness[place] = Require.Probability(completeness, "Completeness") * point.Step / step;
            series.Imported[place] = Require.NonNegative(imported, "Imported");
            Require.AtLeast(point.Count, imported, "A Count, which includes the imported cases,");
        }

        return series;
    }

    public double TimeOf(int step) => Start + step * Step;

    /// <summary>
    /// The count of the forecast's step, by date where both have dates; null if there is none, or none that is complete.
    /// </summary>
    public double? CountFor(QuantileForecast forecast)
    {
        double place = (((forecast.Date - Axis.StartDate)?.TotalDays ?? forecast.Time) - Start) / Step;
        int step = (int)Math.Clamp(Math.Round(place), -1, Length);
        bool isSame = Math.Abs(place - step) < Rounding && (forecast.Step ?? Step) == Step;
        return isSame && step >= 0 && step < Length && Completeness[step] == 1
            && !double.IsNaN(Counts[step]) ? Counts[step] : null;
    }

    /// <summary>The series as it stood after so many steps.</summary>
    public CountSeries Until(int length) =>
        this with { Counts = Counts[..length], Completeness = Completeness[..length], Imported = Imported[..length] };

    /// <summary>Why nothing can be learned from it; null if something can.</summary>
    public string? Shortcoming() =>
        Counts.Count(count => !double.IsNaN(count)) is < LeastCounts and var known
            ? $"{Name} has {known} counts, and at least {LeastCounts} are needed. Give more, or shorter steps."
            : Counts.Any(count =>
                count > 0) ? null : $"Every count of {Name} is 0, so there is no spread to follow. Check the column of counts.";
}
