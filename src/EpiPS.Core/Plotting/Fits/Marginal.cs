using EpiPS.Inference;

namespace EpiPS.Plotting;

/// <summary>A density over an interval of a parameter's coordinate.</summary>
internal readonly record struct Bin(double From, double To, double Height);

/// <summary>
/// The posterior of one parameter, along the coordinate in which the sampler moved it: itself, or its logarithm.
/// </summary>
internal sealed class Marginal
{
    private readonly Prior _prior;
    private readonly double[] _coordinates;

    private Marginal(AbcFit fit, AbcEstimate estimate)
    {
        Estimate = estimate;
        Name = estimate.Parameter + (fit.Models.Count > 1 ? $" (model {estimate.Model})" : "");
        _prior = fit.Problem.Spaces[estimate.Model - 1].Priors.First(prior => prior.Name == estimate.Parameter);
        Particles = [.. fit.Particles.Where(particle => particle.Model == estimate.Model && particle.Weight > 0)];
        Values = [.. Particles.Select(particle => particle.Values[estimate.Parameter])];
        _coordinates = Array.ConvertAll(Values, _prior.Coordinate);
    }

    public string Name { get; }

    public AbcEstimate Estimate { get; }

    public AbcParticle[] Particles { get; }

    /// <summary>One for each particle.</summary>
    public double[] Values { get; }

    public Scale Scale => new(Name) { IsLogarithmic = IsLogarithmic, IsWhole = _prior.IsCount };

    public string Summary => $"{Figures.Of(Estimate.Median)} ({Figures.Range(Estimate.Lower, Estimate.Upper)})";

    private bool IsLogarithmic => _prior.Coordinate(1) == 0;

    public static Marginal[] All(AbcFit fit) => [.. fit.Estimates.Select(estimate => new Marginal(fit, estimate))];

    /// <summary>The parameter's value at a coordinate, without rounding a count.</summary>
    public double Position(double coordinate) => IsLogarithmic ? Math.Exp(coordinate) : coordinate;

    /// <summary>Weighted, with area 1. The fewer independent draws the particles are worth, the fewer the bins.</summary>
    public Bin[] Histogram()
    {
        double least = _coordinates.Min();
        double most = _coordinates.Max();
        double half = most > least ? 0 : least == 0 ? 0.5 : Math.Abs(least) / 100;
        Bin[] bins = Divide(least - half, most + half, (int)Math.Clamp(1.2 * Math.Sqrt(Estimate.EffectiveSampleSize), 6, 30));
        double width = bins[0].To - bins[0].From;
        double total = Particles.Sum(particle => particle.Weight);
        for (int place = 0; place < Particles.Length; place++)
        {
            ref Bin bin = ref bins[Math.Clamp((int)((_coordinates[place] - bins[0].From) / width), 0, bins.Length - 1)];
            bin = bin with { Height = bin.Height + Particles[place].Weight / total / width };
        }

        return bins;
    }

    /// <summary>
    /// The prior in narrow bins, which keep a density that is infinite at its edge finite. They span the prior, but not so far
    /// that the posterior would shrink to a spike.
    /// </summary>
    public Bin[] PriorDensity()
    {
        Bin[] posterior = Histogram();
        double least = posterior[0].From;
        double most = posterior[^1].To;
        double reach = 1.5 * (most - least);
        double inset = _prior.IsCount ? 0.25 : 0;
        double from = Math.Clamp(_prior.Coordinate(_prior.Law.Quantile(0.002)), least - reach, least) + inset;
        double to = Math.Clamp(_prior.Coordinate(_prior.Law.Quantile(0.998)), most, most + reach) - inset;
        return Array.ConvertAll(Divide(from, to, 120), bin =>
            bin with { Height = (_prior.Law.Cdf(Position(bin.To)) - _prior.Law.Cdf(Position(bin.From))) / (bin.To - bin.From) });
    }

    /// <summary>Empty bins of one width. Those of a count hold whole numbers, each equally many.</summary>
    private Bin[] Divide(double from, double to, int count)
    {
        double width = (to - from) / count;
        if (_prior.IsCount)
        {
            from = Math.Round(from) - 0.5;
            to = Math.Round(to) + 0.5;
            width = Math.Ceiling((to - from) / count);
            count = (int)Math.Ceiling((to - from) / width);
        }

        return [.. Enumerable.Range(0, count).Select(place => new Bin(from + place * width, from + (place + 1) * width, 0))];
    }
}
