using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>Forecasts from counts and a generation interval alone.</summary>
internal static class RenewalForecast
{
    /// <summary>Counts say little of what comes after so many generations, or so many days if that is more.</summary>
    private const double Generations = 3;
    private const double Days = 28;

    public static Prediction Of(CountSeries series, Distribution interval, int? horizon, int runs, long seed, SavedFilters? saved,
        CancellationToken cancellation)
    {
        var kernel = new GenerationKernel(interval, series.Step);
        var filter = new RenewalFilter(series, kernel, seed, saved?.Find(series, interval));

        // Counts that are still incomplete will change, so the filter is kept as it was before them.
        filter.ReadUntil(series.Completeness.TakeWhile(share => share == 1).Count(), cancellation);
        saved?.Keep(series, interval, filter.State);
        filter.ReadUntil(series.Length, cancellation);
        return Of(series, filter, Prediction.HorizonFor(horizon, series.Step), runs, cancellation);
    }

    /// <summary>From as far as the filter has read.</summary>
    public static Prediction Of(CountSeries series, RenewalFilter filter, int horizon, int runs, CancellationToken cancellation)
    {
        Require.Memory(3.0 * sizeof(double) * horizon * Require.AtLeast(runs, 2, "Runs"), () => "This forecast");
        SeriesPoint[] steps =
            [.. Enumerable.Range(filter.Length, horizon).Select(step => new SeriesPoint(series.TimeOf(step), 0, series.Step))];
        return new(series.Name, series.Axis, steps,
            filter.Forecast(horizon, runs, cancellation))
        { Observed = series.Until(filter.Length).Points };
    }

    public static string? Warning(CountSeries series, Distribution interval, int? horizon)
    {
        var kernel = new GenerationKernel(interval, series.Step);
        int most = Math.Max(1, (int)(Math.Max(Generations * kernel.Mean, Days * kernel.Day) / series.Step));
        most = Math.Min(most, Math.Max(series.Length, Prediction.HorizonFor(null, series.Step)));
        return horizon > most
            ? $"Counts alone support a forecast of about {most} steps here. Beyond that, "
                + $"this one mostly shows its own assumption that growth slows. To look further, fit a model."
            : null;
    }
}
