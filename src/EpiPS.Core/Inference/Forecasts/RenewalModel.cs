using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// The branching limit of the network models. New cases are R times the earlier ones, weighted by the generation interval. The
/// logarithm of R wanders, returns slowly to 0, and falls with each case as a pool of unknown size is used up, which also stands
/// for control. Counts are negative binomial. One state is a row of numbers: those named below, and then its latest infections.
/// </summary>
internal sealed class RenewalModel
{
    // The volatility and the dispersion are normal scores of their priors.
    public const int LogR = 0;
    private const int Volatility = 1;
    private const int Dispersion = 2;
    private const int Depletion = 3;
    private const int History = 4;

    // For a generation interval of a week. They scale with it, so that rates of growth vary alike for every disease.
    private const double FirstLogR = 0.6;
    private const double FirstSpread = 0.5;
    private const double DailyVolatility = 0.1;
    private const double VolatilitySpread = 0.5;

    private const double DailyReturn = 0.02;
    private const double DailyImports = 0.02;
    private const double UsualDispersion = 25;
    private const double DispersionSpread = 1.2;

    /// <summary>This share of a count's surprise is taken for real infections, who go on to infect.</summary>
    private const double Carried = 0.6;

    /// <summary>The pool is from one to so many times the cases so far, with a few added.</summary>
    private const double MostPool = 50;
    private const double FewCases = 20;

    // In a week, the fixed numbers drift by this much of their priors' spread, and this share of the pools is drawn anew.
    private const double WeeklyDrift = 0.25;
    private const double WeeklyRenewal = 0.03;

    private const double MostLogR = 4;
    private const double MostCases = 1e9;

    private readonly GenerationKernel _kernel;
    private readonly double _scale;
    private readonly double _days;
    private readonly double _weeks;

    public RenewalModel(GenerationKernel kernel)
    {
        _kernel = kernel;
        _scale = Math.Min(kernel.Mean / kernel.Day / 7, 3);
        _days = kernel.Tick / kernel.Day;
        _weeks = _days * kernel.TicksInStep / 7;
        Width = History + kernel.Weights.Length + kernel.TicksInStep;
    }

    public int Width { get; }

    public static double DispersionOf(ReadOnlySpan<double> state) =>
        UsualDispersion * Math.Exp(DispersionSpread * state[Dispersion]);

    /// <summary>A state at the end of the first step with cases, with a past that grew to it.</summary>
    public void Begin(Span<double> state, double count, ref RandomStream random)
    {
        const double levelSpread = 0.3;
        state[LogR] = _scale * (FirstLogR + FirstSpread * random.NextNormal());
        state[Volatility] = random.NextNormal();
        state[Dispersion] = random.NextNormal();
        state[Depletion] = DrawDepletion(count, ref random);
        double level = random.NextGamma(count + 0.5) / _kernel.TicksInStep * Math.Exp(levelSpread * random.NextNormal());
        double growth = state[LogR] / _kernel.Mean * _kernel.Tick;
        for (int back = 0; back < Width - History; back++)
        {
            state[Width - 1 - back] = level * Math.Exp(-growth * (back - (_kernel.TicksInStep - 1) / 2.0));
        }
    }

    /// <summary>Plays one step, and gives its expected cases of local origin.</summary>
    /// <param name="reproduction">The step's mean R.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Advance(Span<double> state, double imported, ref RandomStream random, out double reproduction)
    {
        int ticks = _kernel.TicksInStep;
        int lags = _kernel.Weights.Length;
        Span<double> infections = state[History..];
        infections[ticks..].CopyTo(infections);
        double volatility = DailyVolatility * _scale * Math.Sqrt(_days) * Math.Exp(VolatilitySpread * state[Volatility]);
        double total = 0;
        reproduction = 0;
        for (int tick = 0; tick < ticks; tick++)
        {
            state[LogR] += volatility * random.NextNormal() - DailyReturn * _days * state[LogR];
            double number = Math.Exp(Math.Min(state[LogR], MostLogR));
            double cases =
                Math.Min(MostCases, number * (Vectors.Dot(_kernel.Weights, infections.Slice(tick, lags)) + DailyImports * _days));
            state[LogR] -= Math.Min(1, cases * state[Depletion] * _scale);
            infections[lags + tick] = cases + imported / ticks;
            total += cases;
            reproduction += number / ticks;
        }

        return total;
    }

    /// <summary>Moves the step's infections toward what was counted of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(Span<double> state, double expected, double count)
    {
        double factor = 1 - Carried + Carried * (count + 0.5) / (expected + 0.5);
        foreach (ref double cases in state[^_kernel.TicksInStep..])
        {
            cases *= factor;
        }
    }

    /// <summary>Lets the fixed numbers drift within their priors, so that copies part and the filter can learn anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drift(Span<double> state, double cases, ref RandomStream random)
    {
        double drift = Math.Min(WeeklyDrift * Math.Sqrt(_weeks), 0.7);
        double kept = Math.Sqrt(1 - drift * drift);
        state[Volatility] = kept * state[Volatility] + drift * random.NextNormal();
        state[Dispersion] = kept * state[Dispersion] + drift * random.NextNormal();
        state[Depletion] = random.NextDouble() < WeeklyRenewal * _weeks
            ? DrawDepletion(cases, ref random)
            : state[Depletion] * Math.Exp(2 * drift * random.NextNormal());
    }

    private static double DrawDepletion(double cases, ref RandomStream random) =>
        1 / ((cases + FewCases) * Math.Pow(MostPool, random.NextDouble()));
}
