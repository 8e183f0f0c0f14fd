using System.Text.Json.Serialization;
using EpiPS.Randomness;
using MathNet.Numerics;

namespace EpiPS.Inference;

public enum DelayFamily
{
    Gamma,
    LogNormal,
    Weibull,

    /// <summary>The one family that allows delays below 0.</summary>
    Normal,
}

/// <summary>A fitted distribution of a delay, with 95% intervals. A lower Aic is a better fit.</summary>
/// <param name="SampleMean">Of the delays as they are, without allowing for whole days or for those not yet seen.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record DelayEstimate(
    DelayFamily Family, Distribution Distribution, double Mean, double MeanLower, double MeanUpper, double StandardDeviation,
    double Median,
    double Aic, int Count, double SampleMean, double SampleDeviation);

/// <summary>
/// Fits delays by maximum likelihood. A date stands for any time in its day, at both ends. A delay is seen only if it ended by
/// the last day, which in a growing outbreak hides many long ones.
/// </summary>
internal sealed class DelayFit
{
    private const int LeastDelays = 3;

    /// <summary>Times that are not whole days are put in so many classes up to the longest delay.</summary>
    private const int Classes = 100;

    /// <summary>What lies beyond so many times the longest delay is taken as never cut off.</summary>
    private const int Reach = 4;

    private static readonly double[] s_hours = [1.0 / 6, 0.5, 5.0 / 6];

    private readonly double[] _delays;
    private readonly bool _isDays;
    private readonly double _width;

    /// <summary>How many delays count as one independent one. It divides the log-likelihood, and so the Aic too.</summary>
    private readonly double _designEffect;
    private readonly (double Class, int Count)[] _seen;
    private readonly (double Class, int Count)[] _limits;

    /// <param name="end">The last time at which a delay could be seen to end; infinite if there was no limit.</param>
    /// <param name="sources">For each pair, what it shares with others, such as its infector.</param>
    public DelayFit(IReadOnlyList<(double From, double To)> pairs, double end, IReadOnlyList<int>? sources = null)
    {
        _delays = [.. pairs.Select(pair => pair.To - pair.From)];
        if (_delays.Length < LeastDelays || _delays.Distinct().Count() < 2)
        {
            throw new EpiException(
                "TooFewDelays",
                $"There are {_delays.Length} delays, and a fit needs at least {LeastDelays} that are not all alike. "
                    + $"Check the dates and the links.", EpiErrorKind.InvalidData);
        }

        double longest = _delays.Max(Math.Abs);
        _isDays = pairs.All(pair => double.IsInteger(pair.From) && double.IsInteger(pair.To)) && longest <= 10 * Classes;
        _width = _isDays ? 1 : longest / Classes;
        (double, int)[] Tally(IEnumerable<double> times) =>
            [.. times.GroupBy(time => Math.Floor(time / _width), (place, same) => (place, same.Count()))];
        _designEffect = sources is null ? 1 : DesignEffect(sources);
        _seen = Tally(_delays);
        _limits = Tally(pairs.Select(pair => end - pair.From).Where(limit => limit < Reach * longest));
    }

    /// <summary>Serial intervals, of which those from one source can be alike. Links that end later are left out.</summary>
    public static DelayFit OfLinks(IEnumerable<(double From, double To, int Source)> links, double end)
    {
        (double From, double To, int Source)[] seen = [.. links.Where(link => link.From <= end && link.To <= end)];
        return new([.. seen.Select(link => (link.From, link.To))], end, [.. seen.Select(link => link.Source)]);
    }

    /// <summary>Best first. Where a delay is negative, only Normal can fit.</summary>
    public IEnumerable<DelayEstimate> Compare(IReadOnlyList<DelayFamily>? families)
    {
        bool hasNegative = _delays.Min() < 0;
        if (hasNegative && families?.Any(family => family != DelayFamily.Normal) == true)
        {
            throw new EpiException(
                Require.Conflict, $"Some delays are negative, which only -Family Normal allows. Leave -Family out.");
        }

        families ??= hasNegative ? [DelayFamily.Normal] : [DelayFamily.Gamma, DelayFamily.LogNormal, DelayFamily.Weibull];
        return families.Distinct().Select(family => (family, Profile: Fit(family))).OrderByDescending(fit => fit.Profile.Maximum)
            .Select(fit => Describe(fit.family, fit.Profile));
    }

    /// <summary>
    /// The first parameter is the mean, by its logarithm where it must be positive. The second is the logarithm of a spread.
    /// </summary>
    private static Func<double, double> Cdf(DelayFamily family, double first, double second)
    {
        double spread = Math.Exp(second);
        double mean = Math.Exp(first);
        double scale = family == DelayFamily.Weibull ? mean / SpecialFunctions.Gamma(1 + spread) : mean * spread * spread;
        return family switch
        {
            DelayFamily.Normal => time => MathNet.Numerics.Distributions.Normal.CDF(first, spread, time),
            DelayFamily.Gamma => time =>
                time <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(1 / (spread * spread), time / scale),
            DelayFamily.LogNormal => time =>
                time <= 0 ? 0 : MathNet.Numerics.Distributions.Normal.CDF(first - spread * spread / 2, spread, Math.Log(time)),
            _ => time => time <= 0 ? 0 : -NearZero.Expm1(-Math.Pow(time / scale, 1 / spread)),
        };
    }

    /// <summary>
    /// The variance of the delays' sum, taken source by source, over what it would be if they were independent.
    /// </summary>
    private double DesignEffect(IReadOnlyList<int> sources)
    {
        double mean = _delays.Average();
        double[] sums = [.. sources.Zip(_delays).GroupBy(link => link.First, (_, same) => same.Sum(link => link.Second - mean))];
        double bySource = sums.Sum(sum => sum * sum) * sums.Length / Math.Max(1, sums.Length - 1);
        return Math.Max(1, bySource / _delays.Sum(delay => (delay - mean) * (delay - mean)));
    }

    private ProfileLikelihood Fit(DelayFamily family)
    {
        double longest = _delays.Max(Math.Abs);
        return family == DelayFamily.Normal
            ? new((mean, spread) =>
                LogLikelihood(Cdf(family, mean, spread)), (-longest, Reach * longest),
                (Math.Log(_width / 10), Math.Log(Reach * longest)))
            : new((mean, spread) =>
                LogLikelihood(Cdf(family, mean, spread)), (Math.Log(_width / 100), Math.Log(Reach * longest)),
                (Math.Log(0.02), Math.Log(3)));
    }

    private double LogLikelihood(Func<double, double> cdf)
    {
        // A floor far below any fitted value lets a search find its way from where a tail has run out of digits.
        const double least = 1e-300;
        Dictionary<double, double> known = [];
        double Through(double place) => known.TryGetValue(place, out double share)
            ? share
            : known[place] = _isDays ? s_hours.Average(hour => cdf(place + 1 - hour)) : cdf((place + 1) * _width);
        double sum = _seen.Sum(one => one.Count * Math.Log(Math.Max(Through(one.Class) - Through(one.Class - 1), least)))
            - _limits.Sum(one => one.Count * Math.Log(Math.Max(Through(one.Class), Math.Sqrt(least))));
        return sum / _designEffect;
    }

    private DelayEstimate Describe(DelayFamily family, ProfileLikelihood profile)
    {
        double MeanAt(double first) => family == DelayFamily.Normal ? first : Math.Exp(first);
        double mean = MeanAt(profile.Best[0]);
        double spread = Math.Exp(profile.Best[1]);
        Distribution law = Distribution.Parse(family switch
        {
            DelayFamily.Weibull =>
                Message.Invariant($"Weibull(shape={1 / spread:G5}, scale={mean / SpecialFunctions.Gamma(1 + spread):G5})"),
            DelayFamily.LogNormal =>
                Message.Invariant($"LogNormal(mean={mean:G5}, sd={mean * Math.Sqrt(NearZero.Expm1(spread * spread)):G5})"),
            _ => Message.Invariant($"{family}(mean={mean:G5}, sd={(family == DelayFamily.Gamma ? mean * spread : spread):G5})"),
        });
        (double lower, double upper) = profile.Interval(0);
        return new(
            family, law, law.Mean, MeanAt(lower), MeanAt(upper), law.StandardDeviation, law.Quantile(0.5),
            4 - 2 * profile.Maximum, _delays.Length,
            _delays.Average(), MathNet.Numerics.Statistics.Statistics.StandardDeviation(_delays));
    }
}
