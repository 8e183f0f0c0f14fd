using EpiPS.Graphs;
using EpiPS.Inference;
using Cell = System.Collections.Generic.Dictionary<string, object?>;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>
/// Reads counts over time: rows with a Count and a Time or Date, the rows of a nowcast or a curve, or bare numbers.
/// </summary>
internal static class CountRows
{
    private const string Unnamed = "Incidence";

    /// <param name="allowsPrevalence">False where only new cases make sense.</param>
    public static CountSeries[] Read(IReadOnlyList<PSObject> items, bool allowsPrevalence = false)
    {
        if (items.Count > 0 && items.All(item => NumberAttribute.Read(item) is not null))
        {
            return [CountSeries.Of(Unnamed, TimeAxis.Zero,
                items.Select((item, time) => new CountRow(new(time, NumberAttribute.Read(item)!.Value))))];
        }

        Cell[] rows = [.. items.Select(item => Cells.All(item).ToDictionary(StringComparer.OrdinalIgnoreCase))];
        if (Inference.ObservedInput.IsCurve(rows))
        {
            ObservedData.Series curve = new Inference.ObservedInput(null, null, []).ReadSeries([.. items]);
            return [CountSeries.Of(Unnamed, curve.Axis ?? TimeAxis.Zero, curve.Points.Select(point => new CountRow(point)))];
        }

        if (rows.Length == 0 || !rows.All(row =>
            (row.ContainsKey("Count") || row.ContainsKey("Reported")) && (row.ContainsKey("Time") || row.ContainsKey("Date"))))
        {
            throw new EpiException("InvalidInput",
                $"Give rows with a Count and a Time or Date, as from Import-EpiIncidence or Get-EpiNowcast, or bare counts.");
        }

        if (!allowsPrevalence && rows.Any(row => SeriesRow.IsPrevalence(row.GetValueOrDefault("Measure"))))
        {
            throw new EpiException(SeriesRules.Invalid,
                $"These counts are of people ill, and a generation interval needs new cases. Fit a model with Invoke-AbcFit.");
        }

        return [.. rows.GroupBy(row => Cells.Text(row.GetValueOrDefault("Series")))
            .Select(same => Read(same.Key is "" ? Unnamed : same.Key, [.. same]))];
    }

    /// <summary>Those from which something can be learned. The others are warned of, or refused if none is left.</summary>
    public static CountSeries[] Usable(CountSeries[] all, Action<string> warn)
    {
        CountSeries[] usable = Array.FindAll(all, series => series.Shortcoming() is null);
        foreach (string reason in all.Select(series => series.Shortcoming()).OfType<string>())
        {
            if (usable.Length == 0)
            {
                throw new EpiException(CountSeries.TooFew, $"{reason}", EpiErrorKind.InvalidData);
            }

            warn(reason);
        }

        return usable;
    }

    public static double Number(Cell row, string column, double? absent = null) =>
        (SeriesRow.IsGap(row.GetValueOrDefault(column)) ? absent : Cells.Number(row[column]))
        ?? throw new EpiException(
            SeriesRules.Invalid,
            $"A row has '{row.GetValueOrDefault(column)}' for {column}. Give numbers, as Import-EpiIncidence does.",
            EpiErrorKind.InvalidData);

    private static CountSeries Read(string name, Cell[] rows)
    {
        DateTime DateOf(Cell row) => SeriesRow.StartDate([(row["Date"], 0)])
            ?? throw new EpiException(SeriesRules.Invalid,
                $"'{row["Date"]}' is not a date such as 2024-03-01. Pipe the rows through Import-EpiIncidence.");
        DateTime? start = rows.All(row => row.ContainsKey("Time")) ? null : rows.Min(DateOf);
        double[] times =
            Array.ConvertAll(rows, row => start is { } first ? (DateOf(row) - first).TotalDays : Number(row, "Time"));
        start ??= SeriesRow.StartDate([.. rows.Zip(times, (row, time) => (row.GetValueOrDefault("Date"), time))]);
        double spacing =
            times.Order().Zip(times.Order().Skip(1), (time, next) => next - time).Where(gap => gap > 0).DefaultIfEmpty(1).Min();
        string count = rows[0].ContainsKey("Count") ? "Count" : "Reported";
        return CountSeries.Of(
            name,
            new(StartDate: start),
            rows.Zip(times).Where(pair => !SeriesRow.IsGap(pair.First[count])).Select(pair => new CountRow(
                new(pair.Second, Number(pair.First, count), Number(pair.First, "Step", spacing)),
                Number(pair.First, "Completeness", 1),
                Number(pair.First, "Imported", 0))));
    }
}
