using MathNet.Numerics;
using MathNet.Numerics.Integration;
using Laws = MathNet.Numerics.Distributions;

namespace EpiPS.Randomness;

/// <summary>The continuous families, each in one parametrisation.</summary>
internal static class ContinuousLaws
{
    private const double Infinity = double.PositiveInfinity;

    public static ContinuousLaw Uniform(double minimum, double maximum) => new(minimum, maximum)
    {
        Moments = ((minimum + maximum) / 2, (maximum - minimum) / Math.Sqrt(12)),
        LogDensityInside = _ => -Math.Log(maximum - minimum),
        CdfInside = x => (x - minimum) / (maximum - minimum),
        Inverse = p => minimum + p * (maximum - minimum),
    };

    public static ContinuousLaw LogUniform(double minimum, double maximum)
    {
        double width = Math.Log(maximum / minimum);
        double mean = (maximum - minimum) / width;
        return new(minimum, maximum)
        {
            Moments = (mean, Math.Sqrt(Math.Max(0, mean * ((maximum + minimum) / 2 - mean)))),
            LogDensityInside = x => -Math.Log(x * width),
            CdfInside = x => Math.Log(x / minimum) / width,
            Inverse = p => minimum * Math.Exp(p * width),
        };
    }

    public static ContinuousLaw Normal(double mean, double deviation) => new(-Infinity, Infinity)
    {
        Moments = (mean, deviation),
        LogDensityInside = x => Laws.Normal.PDFLn(mean, deviation, x),
        CdfInside = x => Laws.Normal.CDF(mean, deviation, x),
        Inverse = p => Laws.Normal.InvCDF(mean, deviation, p),
        Direct = (ref random) => mean + deviation * random.NextNormal(),
    };

    public static ContinuousLaw Exponential(double rate) => new(0, Infinity)
    {
        Moments = (1 / rate, 1 / rate),
        ExponentialRate = rate,
        GammaShape = 1,
        LogDensityInside = x => Math.Log(rate) - rate * x,
        CdfInside = x => -NearZero.Expm1(-rate * x),
        Inverse = p => -NearZero.Log1p(-p) / rate,
        Direct = (ref random) => random.NextExponential() * (1 / rate),
    };

    public static ContinuousLaw Gamma(double shape, double scale) => new(0, Infinity)
    {
        Moments = (shape * scale, Math.Sqrt(shape) * scale),
        GammaShape = shape,
        LogDensityInside = x => Laws.Gamma.PDFLn(shape, 1 / scale, x),
        CdfInside = x => SpecialFunctions.GammaLowerRegularized(shape, x / scale),
        Direct = (ref random) => random.NextGamma(shape) * scale,
    };

    public static ContinuousLaw LogNormal(double mu, double sigma)
    {
        double mean = Math.Exp(mu + sigma * sigma / 2);
        return new(0, Infinity)
        {
            Moments = (mean, mean * Math.Sqrt(NearZero.Expm1(sigma * sigma))),
            LogDensityInside = x => x > 0 ? Laws.LogNormal.PDFLn(mu, sigma, x) : -Infinity,
            CdfInside = x => Laws.Normal.CDF(mu, sigma, Math.Log(x)),
            Inverse = p => Laws.LogNormal.InvCDF(mu, sigma, p),
            Direct = (ref random) => Math.Exp(mu + sigma * random.NextNormal()),
        };
    }

    public static ContinuousLaw Weibull(double shape, double scale)
    {
        var law = new Laws.Weibull(shape, scale);
        return new(0, Infinity)
        {
            Moments = (law.Mean, law.StdDev),
            LogDensityInside = law.DensityLn,
            CdfInside = x => -NearZero.Expm1(-Math.Pow(x / scale, shape)),
            Inverse = p => scale * Math.Pow(-NearZero.Log1p(-p), 1 / shape),
            Direct = (ref random) => scale * Math.Pow(random.NextExponential(), 1 / shape),
        };
    }

    public static ContinuousLaw Beta(double alpha, double beta)
    {
        var law = new Laws.Beta(alpha, beta);
        return new(0, 1)
        {
            Moments = (law.Mean, law.StdDev),
            LogDensityInside = law.DensityLn,
            CdfInside = law.CumulativeDistribution,
            Direct = (ref random) =>
            {
                double first = random.NextGamma(alpha);
                double sum = first + random.NextGamma(beta);

                // Both underflow only for shapes so small that the law is a coin.
                return sum > 0 ? first / sum : random.NextDouble() < law.Mean ? 1 : 0;
            },
        };
    }

    /// <summary>The law given that its value lies between the bounds.</summary>
    public static ContinuousLaw Truncate(ContinuousLaw law, double minimum, double maximum)
    {
        if (minimum <= law.Minimum && maximum >= law.Maximum)
        {
            return law;
        }

        minimum = Math.Max(minimum, law.Minimum);
        maximum = Math.Min(maximum, law.Maximum);
        double below = law.Cdf(minimum);
        double mass = law.Cdf(maximum) - below;
        if (!(mass > Tolerances.Rounding))
        {
            throw new EpiException(DistributionForm.Invalid, $"almost none of it lies between min and max. Widen the bounds.");
        }

        double Inverse(double p) => law.Quantile(Math.Clamp(below + p * mass, Tolerances.NearlyZero, Math.BitDecrement(1.0)));
        double Average(Func<double, double> function) =>
            DoubleExponentialTransformation.Integrate(p =>
                function(Math.Clamp(Inverse(p), minimum, maximum)), 0, 1, Tolerances.Rounding);
        double mean = Average(x => x);
        return new(minimum, maximum)
        {
            Moments = (mean, Math.Sqrt(Average(x => (x - mean) * (x - mean)))),
            LogDensityInside = x => law.LogDensity(x) - Math.Log(mass),
            CdfInside = x => (law.Cdf(x) - below) / mass,
            Inverse = Inverse,
            Direct = mass < 0.05 ? null : DrawUntilInside,
        };

        double DrawUntilInside(ref RandomStream random)
        {
            double value;
            do
            {
                value = law.Draw(ref random);
            }
            while (value < minimum || value > maximum);
            return value;
        }
    }
}
