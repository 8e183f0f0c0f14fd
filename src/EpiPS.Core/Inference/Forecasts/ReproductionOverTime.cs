using EpiPS.Randomness;

namespace EpiPS.Inference;

public enum ReproductionMethod
{
    /// <summary>Constant within a sliding window, with Poisson counts (Cori, Ferguson, Fraser and Cauchemez, 2013).</summary>
    Window,

    /// <summary>From the filter that forecasts use, which allows for noisy counts and weekdays.</summary>
    Filter,
}

/// <summary>
/// The reproduction number in the window that ends with the step at Time. Lower and Upper bound the central 95%.
/// </summary>
public sealed record ReproductionEstimate(
    string Series, double Time, DateTime? Date, double Mean, double StandardDeviation, double Lower, double Median, double Upper);

internal static class ReproductionOverTime
{
    // EpiEstim's gamma prior, of mean 5 and deviation 5.
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    /// <param name="window">In steps; by default, a week's.</param>
    public static IEnumerable<ReproductionEstimate> InWindows(CountSeries series, Distribution interval, int? window)
    {
        var kernel = new GenerationKernel(interval, series.Step);
        int width = Require.AtLeast(window ?? (int)Math.Max(1, Math.Round(7 * kernel.Day / series.Step)), 1, "Window");
        if (width >= series.Length)
        {
            throw new EpiException(CountSeries.TooFew,
                $"{series.Name} has {series.Length} steps, and a window of {width} needs one more. Give a shorter -Window.");
        }

        double[] infectiousness = Infectiousness(series, kernel);
        for (int last = width; last < series.Length; last++)
        {
            int[] steps = [.. Enumerable.Range(last - width + 1, width).Where(step => !double.IsNaN(series.Counts[step]))];
            double exposure = steps.Sum(step => series.Completeness[step] * infectiousness[step]);
            if (exposure > 0)
            {
                double cases = steps.Sum(step => series.Counts[step] - series.Imported[step]);
                Distribution posterior = ContinuousLaws.Gamma(PriorShape + cases, 1 / (PriorRate + exposure));
                yield return At(series, last, posterior.Mean, posterior.StandardDeviation, posterior.Quantile);
            }
        }
    }

    /// <summary>Each step's estimate uses the counts up to that step.</summary>
    public static IEnumerable<ReproductionEstimate> ByFilter(
        CountSeries series, Distribution interval, long seed, CancellationToken cancellation)
    {
        var filter = new RenewalFilter(series, new(interval, series.Step), seed);
        for (int step = 0; step < series.Length; step++)
        {
            bool hasBegun = filter.HasBegun;
            filter.ReadUntil(step + 1, cancellation);
            if (hasBegun)
            {
                double[] draws = [.. filter.Reproduction.Order()];
                var sample = new WeightedSample(draws.Select(draw => (draw, 1.0)));
                yield return At(series, step, sample.Mean, sample.StandardDeviation, level => Prediction.Quantile(draws, level));
            }
        }
    }

    private static ReproductionEstimate At(
        CountSeries series, int step, double mean, double deviation, Func<double, double> quantile) =>
        new(series.Name, series.TimeOf(step), series.Axis.DateAt(series.TimeOf(step)), mean, deviation, quantile(0.025),
            quantile(0.5), quantile(0.975));

    /// <summary>
    /// For each step, the earlier cases weighted by the generation interval. A step's cases follow the trend of its neighbours.
    /// </summary>
    private static double[] Infectiousness(CountSeries series, GenerationKernel kernel)
    {
        double[] totals = Filled(series);
        int ticks = kernel.TicksInStep;
        int lags = kernel.Weights.Length;
        var cases = new double[lags + ticks * totals.Length];
        var infectiousness = new double[totals.Length];
        for (int step = 0; step < totals.Length; step++)
        {
            int before = Math.Max(0, step - 1);
            int after = Math.Min(totals.Length - 1, step + 1);
            double growth = Math.Log((totals[after] + 0.5) / (totals[before] + 0.5)) / (after - before) / ticks;
            double[] shares = LogWeights.Normalize([.. Enumerable.Range(0, ticks).Select(tick => growth * tick)]);
            for (int tick = 0; tick < ticks; tick++)
            {
                infectiousness[step] += Vectors.Dot(kernel.Weights, cases.AsSpan(step * ticks + tick, lags));
                cases[lags + step * ticks + tick] = totals[step] * shares[tick];
            }
        }

        return infectiousness;
    }

    /// <summary>Gaps lie on the line between their neighbours, and what is not yet reported continues the step before.</summary>
    private static double[] Filled(CountSeries series)
    {
        double[] totals = [.. series.Counts];
        for (int step = 1; step < totals.Length; step++)
        {
            int next = Array.FindIndex(totals, step, count => !double.IsNaN(count));
            totals[step] = next > step
                ? totals[step - 1] + (totals[next] - totals[step - 1]) / (next - step + 1)
                : totals[step] + (1 - series.Completeness[step]) * totals[step - 1];
        }

        return totals;
    }
}
