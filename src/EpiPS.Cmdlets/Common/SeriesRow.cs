using System.Globalization;
using EpiPS.Formats;

namespace EpiPS.Cmdlets.Common;

/// <summary>The cells of a row of a series, which may have been through a CSV file.</summary>
internal static class SeriesRow
{
    public static bool IsGap(object? count) => count is null or "" or "NA";

    public static bool IsPrevalence(object? measure) =>
        Cells.Text(measure).Equals(nameof(Measure.Prevalence), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The date of time 0. Text counts only in ISO order, since Export-Csv writes dates in the order of whoever ran it.
    /// </summary>
    public static DateTime? StartDate(object? date, double time)
    {
        DateTime? own = NumberAttribute.Unwrap(date) switch
        {
            DateTime given => given,
            string text when text is [_, _, _, _, '-', ..]
                && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime read) => read,
            _ => null,
        };
        return new EpiPS.Graphs.TimeAxis(StartDate: own).DateAt(-time);
    }
}
