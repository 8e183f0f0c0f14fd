using MathNet.Numerics;

namespace EpiPS.Randomness;

/// <summary>The ways to write each family. A new family is one more row of <see cref="s_signatures"/>.</summary>
internal static class DistributionFamilies
{
    private const string Empirical = "Empirical";
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Arguments that must be above 0 in every family that has them.</summary>
    private static readonly string[] s_positive = ["sd", "rate", "scale", "shape", "sigma", "alpha", "beta", "size", "cutoff"];

    // Bare numbers are allowed only where every textbook reads them alike.
    private static readonly Signature[] s_signatures =
    [
        new("Constant", "value", Bare: true, a => new DiscreteLaw([(a[0], a[0] >= a.Min && a[0] <= a.Max ? 1 : 0)])),
        new("Uniform", "min max", Bare: true, a => ContinuousLaws.Uniform(a[0], a[1])),
        new("LogUniform", "min max", Bare: true, a => ContinuousLaws.LogUniform(Require.Positive(a[0], "min"), a[1])),
        new("Normal", "mean sd", Bare: true, a => ContinuousLaws.Normal(a[0], a[1])),
        new("Exponential", "rate", Bare: false, a => ContinuousLaws.Exponential(a[0])),
        new("Exponential", "mean", Bare: false, a => ContinuousLaws.Exponential(1 / Mean(a))),
        new("Gamma", "shape rate", Bare: false, a => ContinuousLaws.Gamma(a[0], 1 / a[1])),
        new("Gamma", "shape scale", Bare: false, a => ContinuousLaws.Gamma(a[0], a[1])),
        new("Gamma", "mean sd", Bare: false, a => ContinuousLaws.Gamma(Square(Mean(a) / a[1]), Square(a[1]) / a[0])),
        new("Gamma", "mean shape", Bare: false, a => ContinuousLaws.Gamma(a[1], Mean(a) / a[1])),
        new("LogNormal", "mu sigma", Bare: false, a => ContinuousLaws.LogNormal(a[0], a[1])),
        new("LogNormal", "mean sd", Bare: false, a => LogNormalByMoments(Mean(a), a[1])),
        new("Weibull", "shape scale", Bare: false, a => ContinuousLaws.Weibull(a[0], a[1])),
        new("Beta", "alpha beta", Bare: true, a => ContinuousLaws.Beta(a[0], a[1])),
        new("Beta", "mean sd", Bare: false, a => BetaByMoments(a[0], a[1])),
        new("DiscreteUniform", "min max", Bare: true, a => DiscreteLaw.OnIntegers(_ => 0, a[0], a[0], a[1])),
        new("DiscreteNormal", "mean sd", Bare: true, a =>
            DiscreteLaw.OnIntegers(k => -Square((k - a[0]) / a[1]) / 2, a[0], a.Min, a.Max)),
        new("Poisson", "mean", Bare: true, Poisson),
        new("NegativeBinomial", "mean size", Bare: false, a => NegativeBinomial(a, Mean(a), a[1])),
        new("NegativeBinomial", "mean sd", Bare: false, NegativeBinomialByMoments),
        new("PowerLaw", "exponent max", Bare: false, a => Polylog(a, Infinity)),
        new("Polylog", "exponent cutoff", Bare: true, a => Polylog(a, a[1])),
    ];

    private static IEnumerable<string> Names => s_signatures.Select(signature => signature.Family).Distinct().Append(Empirical);

    /// <summary>Every way to write a distribution, as in "Gamma(mean=, sd=)".</summary>
    public static IEnumerable<string> Templates => s_signatures.Select(signature => signature.Template).Append($"{Empirical}()");

    public static Distribution Create(DistributionForm form)
    {
        string plain = string.Concat(form.Family.Where(char.IsLetter));
        string family = Names.FirstOrDefault(name => name.Equals(plain, StringComparison.OrdinalIgnoreCase))
            ?? throw new EpiException(
                DistributionForm.Invalid, $"'{form.Family}' is not a known family. Use one of: {Require.List(Names)}.");
        try
        {
            Array.ForEach(form.Arguments, argument => Require.Finite(argument.Value, "an argument"));
            return family == Empirical ? Tabulate(form with { Family = family }) : Bind(form with { Family = family });
        }
        catch (EpiException error)
        {
            throw new EpiException(DistributionForm.Invalid, $"{form} cannot be used: {error.Message}");
        }
    }

    private static Distribution Bind(DistributionForm form)
    {
        Signature[] choices = [.. s_signatures.Where(signature => signature.Family == form.Family)];
        foreach (Signature signature in choices)
        {
            string[] names = signature.Arguments.Split(' ');
            (string Name, double Value)[] named =
            [
                .. form.Arguments.Select(
                    (argument, position) =>
                        argument.Name.Length == 0 && signature.Bare && position < names.Length
                            ? (names[position], argument.Value)
                            : argument),
            ];
            Dictionary<string, double> given = named.DistinctBy(argument => argument.Name).ToDictionary();
            if (given.Count < named.Length || !names.All(given.ContainsKey) || given.Keys.Except([.. names, "min", "max"]).Any())
            {
                continue;
            }

            foreach (string name in names.Intersect(s_positive))
            {
                Require.Positive(given[name], name);
            }

            var values = new Values(
                [.. names.Select(name => given[name])],
                given.GetValueOrDefault("min", -Infinity), given.GetValueOrDefault("max", Infinity));
            if (values.Min >= values.Max)
            {
                throw new EpiException(DistributionForm.Invalid, $"min must be below max. For a single value, use Constant.");
            }

            Distribution law = signature.Create(values);
            law = law is ContinuousLaw continuous ? ContinuousLaws.Truncate(continuous, values.Min, values.Max) : law;
            Require.Finite(law.Mean + law.StandardDeviation, "its mean plus its standard deviation");
            law.Form = form with { Arguments = named };
            return law;
        }

        string ways = string.Join(" or ", choices.Select(choice => choice.Template));
        throw new EpiException(DistributionForm.Invalid, $"name its arguments as {ways}. Bounds are min= and max=.");
    }

    private static DiscreteLaw Tabulate(DistributionForm form)
    {
        static (double Value, double Weight) Entry(string name, double number)
        {
            if (name.Length == 0)
            {
                return (number, 1);
            }

            if (!InvariantNumber.TryParse(name, out double value))
            {
                throw new EpiException(
                    DistributionForm.Invalid, $"list values, as in Empirical(1, 2, 2), or value=weight pairs.");
            }

            return (value, Require.NonNegative(number, "a weight"));
        }

        return new(form.Arguments.Select(argument => Entry(argument.Name, argument.Value))) { Form = form };
    }

    private static double Mean(Values values) => Require.Positive(values[0], "mean");

    private static double Square(double value) => value * value;

    private static ContinuousLaw LogNormalByMoments(double mean, double deviation)
    {
        double variance = NearZero.Log1p(Square(deviation / mean));
        return ContinuousLaws.LogNormal(Math.Log(mean) - variance / 2, Math.Sqrt(variance));
    }

    private static ContinuousLaw BetaByMoments(double mean, double deviation)
    {
        if (mean * (1 - mean) / Square(deviation) - 1 is > 0 and double total)
        {
            return ContinuousLaws.Beta(mean * total, (1 - mean) * total);
        }

        throw new EpiException(
            DistributionForm.Invalid, $"the mean must lie between 0 and 1, and sd² below mean × (1 − mean).");
    }

    private static DiscreteLaw Poisson(Values a)
    {
        double mean = Require.NonNegative(a[0], "mean");
        return DiscreteLaw.OnIntegers(
            k => k == 0 ? 0 : k * Math.Log(mean) - SpecialFunctions.GammaLn(k + 1), mean, Math.Max(0, a.Min), a.Max);
    }

    private static DiscreteLaw NegativeBinomial(Values a, double mean, double size)
    {
        if (size <= 1e7)
        {
            return DiscreteLaw.OnIntegers(
                k => SpecialFunctions.GammaLn(k + size) - SpecialFunctions.GammaLn(k + 1) + k * Math.Log(mean / (mean + size)),
                mean * (size - 1) / size, Math.Max(0, a.Min), a.Max);
        }

        throw new EpiException(
            DistributionForm.Invalid, $"so large a size is lost to rounding. Use Poisson, which it then equals.");
    }

    private static DiscreteLaw NegativeBinomialByMoments(Values a)
    {
        if (Square(a[1]) > Mean(a))
        {
            return NegativeBinomial(a, a[0], Square(a[0]) / (Square(a[1]) - a[0]));
        }

        throw new EpiException(DistributionForm.Invalid, $"sd² must exceed the mean. For sd² equal to the mean, use Poisson.");
    }

    private static DiscreteLaw Polylog(Values a, double cutoff)
    {
        double exponent = Require.NonNegative(a[0], "exponent");
        return DiscreteLaw.OnIntegers(k => -exponent * Math.Log(k) - k / cutoff, 1, Math.Max(1, a.Min), a.Max);
    }

    private sealed record Signature(string Family, string Arguments, bool Bare, Func<Values, Distribution> Create)
    {
        public string Template => $"{Family}({Arguments.Replace(" ", "=, ")}=)";
    }

    /// <summary>A signature's arguments in its order, and the bounds.</summary>
    private sealed record Values(double[] InOrder, double Min, double Max)
    {
        public double this[int position] => InOrder[position];
    }
}
