using System.Globalization;
using EpiPS.Formats;

namespace EpiPS.Inference;

/// <summary>A hubverse model-output table: the columns that name a task, then output_type, output_type_id and value.</summary>
internal static class HubFile
{
    /// <param name="location">By default, each forecast's series.</param>
    /// <param name="referenceDate">The day from which horizons count. By default, the last of the data.</param>
    public static void Write(
        Stream stream, IReadOnlyList<QuantileForecast> forecasts, string target, string? location, DateTime? referenceDate)
    {
        if (forecasts.Any(forecast => forecast.Date is null || forecast.Step is null))
        {
            throw new EpiException("MissingDates",
                $"A hub's file needs dates and steps, and this forecast lacks them. Forecast from counts that have a Date.");
        }

        if (location is not null && forecasts.DistinctBy(forecast => forecast.Series).Count() > 1)
        {
            throw new EpiException(
                Require.Conflict, $"-Location names one place, and the forecast has several series. Pick one, or leave it out.");
        }

        static DateTime LastDay(QuantileForecast forecast) =>
            forecast.Date!.Value.Date.AddDays(Math.Ceiling(forecast.Step!.Value) - 1);
        static string Day(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        DateTime reference = referenceDate?.Date
            ?? forecasts.Max(forecast => LastDay(forecast).AddDays(-forecast.Horizon * forecast.Step!.Value));
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value");
        foreach (QuantileForecast forecast in forecasts)
        {
            double horizon = (LastDay(forecast) - reference).TotalDays / forecast.Step!.Value;
            if (!double.IsInteger(horizon))
            {
                throw new EpiException(
                    Require.Conflict,
                    $"A step ends on {Day(LastDay(forecast))}, which is no whole number of steps from {Day(reference)}. "
                        + $"Give a -ReferenceDate on which a step ends, or import the counts with the hub's -WeekStart.");
            }

            string task = string.Join(
                ',', Day(reference), CsvWriter.Text(target), InvariantNumber.Format(horizon), Day(LastDay(forecast)),
                CsvWriter.Text(location ?? forecast.Series));
            foreach ((double level, double value) in forecast.Levels.Zip(forecast.Values))
            {
                writer.WriteLine($"{task},quantile,{InvariantNumber.Format(level)},{InvariantNumber.Format(value)}");
            }
        }
    }
}
