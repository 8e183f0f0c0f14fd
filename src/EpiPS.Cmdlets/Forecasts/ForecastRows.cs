using EpiPS.Inference;
using Cell = System.Collections.Generic.Dictionary<string, object?>;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Writes a prediction as rows, and reads such rows back, also after a CSV file.</summary>
internal static class ForecastRows
{
    public static IEnumerable<ForecastStep> Of(Prediction prediction, double[]? levels, bool asDraws)
    {
        IEnumerable<int> places = Enumerable.Range(0, prediction.Steps.Length);
        return asDraws ? from draw in Enumerable.Range(
            1, prediction.Draws[0].Length)
                         from place in places
                         select new ForecastDraw(prediction, place, draw)
            : levels is not null ? from place in places
                                   from level in levels
                                   select new ForecastQuantile(
                prediction, place, Require.Probability(level, "QuantileLevel"))
            : places.Select(place =>
                prediction.Completeness is null ? new ForecastRow(prediction, place) : new NowcastRow(prediction, place));
    }

    public static QuantileForecast[] Read(IReadOnlyList<PSObject> items)
    {
        Cell[] rows = [.. items.Select(item => Cells.All(item).ToDictionary(StringComparer.OrdinalIgnoreCase))];
        if (rows.Length == 0 || !rows.All(row =>
            (row.ContainsKey("Time") || row.ContainsKey("Horizon")) && (row.ContainsKey("Median") || row.ContainsKey("Value"))))
        {
            throw new EpiException(
                "InvalidInput", $"Pipe in rows from Get-EpiForecast or Get-EpiNowcast, or rows with Time, Level and Value.");
        }

        string Text(Cell row, string column) => Cells.Text(row.GetValueOrDefault(column));
        if (rows.DistinctBy(row => Text(row, "Scenario")).Count() > 1)
        {
            throw new EpiException("InvalidInput", $"The rows are of several scenarios. Pick one with Where-Object.");
        }

        return items.All(item => item.BaseObject is ForecastRow)
            ? [.. items.Select(item => (ForecastRow)item.BaseObject).Select(row => QuantileForecast.Of(row.Source, row.Place))]
            : [.. rows.GroupBy(row => (Text(row, "Series"), Text(row, "Time"), Text(row, "Horizon")))
                .Select(same => Read(same.Key.Item1, [.. same]))];
    }

    private static QuantileForecast Read(string series, Cell[] rows)
    {
        double[] Sorted(string column) => [.. rows.Select(row => CountRows.Number(row, column)).Order()];
        double[] draws = rows[0].ContainsKey("Draw") ? Sorted("Value") : [];
        (double Level, double Value)[] quantiles =
            draws.Length > 0 ? Array.ConvertAll(Prediction.HubLevels, level => (level, Prediction.Quantile(draws, level)))
            : rows[0].ContainsKey("Value") ? [.. rows.Select(row =>
                (Require.Probability(CountRows.Number(row, "Level"), "Level"), CountRows.Number(row, "Value"))).Order()]
            : [.. rows.SelectMany(row => ((double[])[0.025, 0.5, 0.975])
                .Zip(["Lower", "Median", "Upper"], (level, name) => (level, CountRows.Number(row, name)))).Order()];
        double horizon = CountRows.Number(rows[0], "Horizon", 1);
        double time = CountRows.Number(rows[0], "Time", horizon);
        if (quantiles.Zip(quantiles.Skip(1))
            .Any(pair => pair.First.Level == pair.Second.Level || pair.First.Value > pair.Second.Value))
        {
            throw new EpiException(
                "InvalidInput",
                $"At the time {time} a level comes twice, or the values fall as the level rises. "
                    + $"Give one forecast for each series, time and horizon.");
        }

        DateTime? date = SeriesRow.DateOf(rows[0].GetValueOrDefault("Date"));
        return new(series, time, date, (int)horizon, Cells.Number(rows[0].GetValueOrDefault("Step")),
            [.. quantiles.Select(one => one.Level)], [.. quantiles.Select(one => one.Value)]);
    }
}
