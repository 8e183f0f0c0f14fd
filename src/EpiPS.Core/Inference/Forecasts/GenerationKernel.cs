using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// A generation interval on ticks that divide a series' step, so that weekly counts can follow a disease of days.
/// </summary>
internal sealed class GenerationKernel
{
    private const double Reach = 0.999;
    private const int MostTicks = 2000;
    private const int Slices = 16;

    public GenerationKernel(Distribution interval, double step)
    {
        if (!interval.StaysWithin(0, double.PositiveInfinity) || !(interval.Mean > 0 && double.IsFinite(interval.Mean)))
        {
            throw new EpiException(
                Require.OutOfRange, $"The generation interval {interval} must be positive, with a finite mean. Give it min=0.");
        }

        Mean = interval.Mean;
        Day = Mean is >= 1 and <= 60 ? 1 : Mean / 7;
        TicksInStep = (int)Math.Clamp(Math.Ceiling(step / Day - Tolerances.Rounding), 1, MostTicks);
        Tick = step / TicksInStep;
        double ticks = Math.Ceiling((interval.Family == "Empirical" ? interval.Maximum : interval.Quantile(Reach)) / Tick);
        if (ticks > MostTicks || TicksInStep == MostTicks)
        {
            throw new EpiException(Require.OutOfRange,
                $"The generation interval {interval} and steps of {step} are far apart. Give both in one unit of time.");
        }

        // Each slice of the distribution is shared between the two ticks around it, which keeps the mean. Lag 0 counts as lag 1.
        var weights = new double[(int)ticks + 2];
        for (int slice = 0; slice <= Slices * ticks; slice++)
        {
            double mass = interval.Cdf(slice * Tick / Slices) - (slice == 0 ? 0 : interval.Cdf((slice - 1) * Tick / Slices));
            double lag = Math.Max(1, (slice - (interval.IsDiscrete ? 0 : 0.5)) / Slices);
            weights[(int)lag - 1] += mass * (1 - lag % 1);
            weights[(int)lag] += mass * (lag % 1);
        }

        double total = weights.Sum();
        Weights = [.. Enumerable.Reverse(weights).SkipWhile(weight => weight == 0).Select(weight => weight / total)];
    }

    public double Mean { get; }

    /// <summary>
    /// A day in the series' unit of time. Where the interval shows that the unit is not days, a seventh of its mean.
    /// </summary>
    public double Day { get; }

    public int TicksInStep { get; }

    public double Tick { get; }

    /// <summary>From the longest lag to that of one tick, as infections lie in time.</summary>
    public double[] Weights { get; }
}
