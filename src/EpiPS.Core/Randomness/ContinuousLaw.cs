using MathNet.Numerics.RootFinding;

namespace EpiPS.Randomness;

/// <summary>A continuous law put together from its functions. <see cref="ContinuousLaws"/> has the families.</summary>
internal sealed class ContinuousLaw(double minimum, double maximum) : Distribution
{
    private const double RootAccuracy = 1e-14;

    public delegate double Sampler(ref RandomStream random);

    public required (double Mean, double StandardDeviation) Moments { private get; init; }

    public required Func<double, double> LogDensityInside { private get; init; }

    public required Func<double, double> CdfInside { private get; init; }

    /// <summary>The quantile function, where it has a closed form. Otherwise it is found as a root.</summary>
    public Func<double, double>? Inverse { private get; init; }

    /// <summary>A way to draw that is faster than inversion.</summary>
    public Sampler? Direct { private get; init; }

    /// <summary>The rate, if this is an exponential law: memoryless engines and formulas need to know.</summary>
    public double? ExponentialRate { get; init; }

    /// <summary>The shape, if this is a gamma or an exponential distribution, whose transforms have a closed form.</summary>
    public double? GammaShape { get; init; }

    public override double Mean => Moments.Mean;

    public override double StandardDeviation => Moments.StandardDeviation;

    public override double Minimum => minimum;

    public override double Maximum => maximum;

    public override double LogDensity(double value) =>
        value >= minimum && value <= maximum ? LogDensityInside(value) : double.NegativeInfinity;

    public override double Cdf(double value) => value <= minimum ? 0 : value >= maximum ? 1 : CdfInside(value);

    internal override double Draw(ref RandomStream random) =>
        Direct is null ? InnerQuantile(random.NextOpenDouble()) : Direct(ref random);

    private protected override double InnerQuantile(double probability)
    {
        if (Inverse is not null)
        {
            return Math.Clamp(Inverse(probability), minimum, maximum);
        }

        // Laws without a closed form are positive. Solving for the logarithm keeps relative accuracy at every scale.
        // Cantelli's inequality gives the upper end.
        double upper = Math.Min(maximum, Mean + 2 * StandardDeviation / Math.Sqrt(1 - probability));
        double Excess(double logarithm) => Cdf(Math.Exp(logarithm)) - probability;
        return Excess(-700) >= 0 ? minimum
            : Brent.TryFindRoot(Excess, -700, Math.Log(upper), RootAccuracy, 300, out double root) ? Math.Exp(root)
            : Math.Clamp(Math.Exp(root), minimum, upper);
    }
}
