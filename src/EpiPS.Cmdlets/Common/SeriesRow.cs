using System.Globalization;
using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Common;

/// <summary>The cells of a row of a series, which may have been through a CSV file.</summary>
internal static class SeriesRow
{
    public static bool IsGap(object? count) => count is null or "" or "NA";

    public static bool IsPrevalence(object? measure) =>
        Cells.Text(measure).Equals(nameof(Measure.Prevalence), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The date of time 0. Export-Csv writes dates as the culture does, so text in another order than ISO's counts only if this
    /// culture reads from every row the same start.
    /// </summary>
    public static DateTime? StartDate(IReadOnlyList<(object? Date, double Time)> rows)
    {
        DateTime? StartOf(DateTime? date, double time) => new TimeAxis(StartDate: date).DateAt(-time);
        if (Unambiguous(rows[0].Date) is { } first)
        {
            return StartOf(first, rows[0].Time);
        }

        DateTime?[] starts = [.. rows.Select(row => StartOf(InThisCulture(row.Date), row.Time))];
        bool agree = starts.Length > 1 && starts.All(start => (start - starts[0])?.Duration() <= TimeSpan.FromSeconds(1));
        return agree ? starts[0] : null;
    }

    /// <summary>A date as an object, in ISO's order, or as Export-Csv writes it in this culture.</summary>
    public static DateTime? DateOf(object? date) => Unambiguous(date) ?? InThisCulture(date);

    private static DateTime? Unambiguous(object? date) => NumberAttribute.Unwrap(date) switch
    {
        DateTime given => given,
        string text when text is [_, _, _, _, '-', ..]
            && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime read) => read,
        _ => null,
    };

    private static DateTime? InThisCulture(object? date) =>
        DateTime.TryParse(date as string, CultureInfo.CurrentCulture, out DateTime read) ? read : null;
}
