using System.Runtime.CompilerServices;

namespace EpiPS.Randomness;

/// <summary>
/// A period's law as weighted points, so that many expectations cost one set of quantiles. A continuous law takes the tanh–sinh
/// rule over its probabilities, which copes with long tails.
/// </summary>
internal static class PeriodQuadrature
{
    private const double Spacing = 1.0 / 16;
    private const int HalfCount = 50;

    /// <summary>A fit asks for the same period again and again, and its quantiles are slow.</summary>
    private static readonly ConditionalWeakTable<Distribution, (double Value, double Weight)[]> s_known = [];

    public static (double Value, double Weight)[] Of(Distribution? law) =>
        law is null ? Of(null, []) : s_known.GetValue(law, one => Of(one, []));

    /// <summary>
    /// E[1 − exp(−rate·period)]: for a rate above 0, the chance that something at that rate happens within the period.
    /// </summary>
    public static double ChanceWithin(Distribution? law, double rate) => law is ContinuousLaw { GammaShape: { } shape }
        ? -NearZero.Expm1(-shape * NearZero.Log1p(Math.Max(-1, rate * law.Mean / shape)))
        : -Of(law).Sum(period => period.Weight * NearZero.Expm1(-rate * period.Value));

    /// <summary>The gamma factor of mean 1 that a dispersion puts on transmission; without one, 1.</summary>
    public static (double Value, double Weight)[] OfDispersion(double? shape) =>
        shape is { } given ? Of(ContinuousLaws.Gamma(given, 1 / given), []) : [(1, 1)];

    /// <param name="law">Null for a period that never ends.</param>
    /// <param name="kinks">Times at which the integrands change slope. The rule is split there.</param>
    public static (double Value, double Weight)[] Of(Distribution? law, IEnumerable<double> kinks)
    {
        if (law is not ContinuousLaw)
        {
            return law is DiscreteLaw table ? [.. table.Values.Zip(table.Probabilities)] : [(double.PositiveInfinity, 1)];
        }

        double[] cuts = [.. kinks.Select(law.Cdf).Append(0).Append(1).Distinct().Order()];
        (double Value, double Weight)[] points =
        [
            .. from piece in cuts.Zip(cuts.Skip(1))
            from step in Enumerable.Range(-HalfCount, 2 * HalfCount + 1)
            let angle = Math.PI * Math.Sinh(step * Spacing)
            let width = piece.Second - piece.First
            select (
                Math.Max(
                    0, law.Quantile(
                        Math.Clamp(piece.First + width / (1 + Math.Exp(-angle)), Tolerances.NearlyZero, Math.BitDecrement(1.0)))),
                width * Math.Cosh(step * Spacing) / Math.Pow(Math.Cosh(angle / 2), 2)),
        ];
        double total = points.Sum(point => point.Weight);
        return Array.ConvertAll(points, point => (point.Value, point.Weight / total));
    }
}
