namespace EpiPS.Randomness;

/// <summary>A probability law on the real line: a period, a degree law or a prior. Immutable.</summary>
public abstract class Distribution
{
    /// <summary>Probability small enough to count as none, as for a normal law eight deviations from zero.</summary>
    private const double Negligible = 1e-12;

    private const int MostRedraws = 64;

    private protected Distribution()
    {
    }

    /// <summary>The family's name, such as Gamma.</summary>
    public string Family => Form.Family;

    /// <summary>The text that <see cref="Parse"/> turns into this law.</summary>
    public string Text => Form.ToString();

    public abstract double Mean { get; }

    public abstract double StandardDeviation { get; }

    public abstract double Minimum { get; }

    public abstract double Maximum { get; }

    public bool IsDiscrete => this is DiscreteLaw;

    /// <summary>The family and arguments as they were given.</summary>
    internal DistributionForm Form { get; set; } = null!;

    /// <summary>Reads text such as "Poisson(4)" or "Gamma(mean=5, sd=2)". A bare number is a constant.</summary>
    public static Distribution Parse(string text) => DistributionFamilies.Create(DistributionForm.Parse(text));

    public static Distribution Constant(double value) => DistributionFamilies.Create(new("Constant", [("value", value)]));

    /// <summary>The law that picks one of the values, with equal chances or in proportion to the weights.</summary>
    public static Distribution Empirical(IReadOnlyList<double> values, IReadOnlyList<double>? weights = null) =>
        DistributionFamilies.Create(DistributionForm.Empirical(values, weights));

    /// <summary>The logarithm of the density or, for a discrete law, of the probability.</summary>
    public abstract double LogDensity(double value);

    /// <summary>The probability of this value or less.</summary>
    public abstract double Cdf(double value);

    /// <summary>The least value whose <see cref="Cdf"/> reaches the probability.</summary>
    public double Quantile(double probability) => Require.Probability(probability, "The probability") switch
    {
        0 => Minimum,
        1 => Maximum,
        _ => InnerQuantile(probability),
    };

    public double[] Sample(int count, long seed)
    {
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        var values = new double[Require.AtLeast(count, 0, "The count")];
        for (int i = 0; i < count; i++)
        {
            values[i] = Draw(ref random);
        }

        return values;
    }

    public override string ToString() => Text;

    /// <summary>The value of a constant, where nothing else will do.</summary>
    internal double AsNumber(string name)
    {
        if (Family != "Constant")
        {
            throw new EpiException(Require.OutOfRange, $"{name} is {this}. Give a number.");
        }

        return Mean;
    }

    internal abstract double Draw(ref RandomStream random);

    /// <summary>When a wait of this distribution ends that began at one time and had not ended by another.</summary>
    internal double DrawEnd(double began, double now, ref RandomStream random)
    {
        double end = this is ContinuousLaw { ExponentialRate: not null } ? now + Draw(ref random) : now;

        // Drawing until one is long enough is far cheaper than a quantile, unless the wait is already unusually long.
        for (int tries = 0; tries < MostRedraws && end <= now; tries++)
        {
            end = began + Draw(ref random);
        }

        if (end <= now)
        {
            double spent = Cdf(now - began);
            end = began + InnerQuantile(Math.Min(spent + (1 - spent) * random.NextOpenDouble(), Math.BitDecrement(1.0)));
        }

        return Math.Max(end, Math.BitIncrement(now));
    }

    /// <summary>Whether all but a negligible part of the law lies in the range, ends included.</summary>
    internal bool StaysWithin(double minimum, double maximum) =>
        (Minimum >= minimum || Cdf(Math.BitDecrement(minimum)) <= Negligible)
        && (Maximum <= maximum || 1 - Cdf(maximum) <= Negligible);

    /// <summary>The same family with one named argument changed.</summary>
    internal Distribution With(string argument, double value) => DistributionFamilies.Create(Form.With(argument, value));

    /// <summary>The law as a table of whole numbers of 0 or more, or an error that names the parameter.</summary>
    internal DiscreteLaw AsCounts(string parameter)
    {
        if (this is not DiscreteLaw { IsWhole: true, Minimum: >= 0, Maximum: <= int.MaxValue } counts)
        {
            throw new EpiException(
                "NotACountDistribution",
                $"{parameter} is {Text}, which is not a law on the whole numbers from 0 up. Use Poisson, NegativeBinomial, "
                    + $"PowerLaw, Polylog, DiscreteNormal with min=0, DiscreteUniform, Constant or Empirical.");
        }

        return counts;
    }

    private protected abstract double InnerQuantile(double probability);
}
