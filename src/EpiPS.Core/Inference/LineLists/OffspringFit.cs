using System.Text.Json.Serialization;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// A negative binomial distribution of the number that a case infects, with 95% intervals. The lower the Dispersion, the more
/// uneven; it is infinite where the counts are as even as Poisson's.
/// </summary>
/// <param name="ShareBehind80">The smallest share of the cases that causes 80% of transmission.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record OffspringEstimate(
    string? Group, int Cases, double Mean, double MeanLower, double MeanUpper, double Dispersion, double DispersionLower,
    double DispersionUpper, double ShareBehind80);

internal static class OffspringFit
{
    private const double LeastDispersion = 1e-4;
    private const double MostDispersion = 1e4;

    /// <summary>A warning is due if the cases have had less than this share of their time to infect.</summary>
    private const double LeastCompleteness = 0.9;

    /// <summary>Even the latest case may be named as a source.</summary>
    private const double LeastSeen = 0.005;

    /// <summary>From links, for all cases or for each value of an attribute.</summary>
    /// <param name="interval">
    /// If given, each case counts only for the share of its infections that could be seen by the end.
    /// </param>
    public static (OffspringEstimate[] Estimates, string?[] Warnings) Of(
        Chains chains, string? groupBy, Distribution? interval, double? asOf)
    {
        double end = asOf ?? chains.Graph.Span ?? 0;
        double slack = chains.Times.Where(double.IsFinite).All(double.IsInteger) ? 0.5 : 0;
        double[] intervals = [.. chains.SureIntervals.Select(link => link.To - link.From).Order()];
        double Seen(double time, Func<double, double> share) => double.IsNaN(time) ? 1 : Math.Round(share(end - time + slack), 2);
        double completeness = intervals.Length == 0 ? 1 : chains.Times.Average(time =>
            Seen(time, age => (double)Search.FirstAbove(intervals, age) / intervals.Length));
        NodeColumn? column = groupBy is null ? null : chains.Graph.Column(groupBy, "GroupBy");
        double together = interval is null ? 0 : ShareTogether(chains, interval, end);
        (double, double) CaseOf(int node) =>
            (chains.Offspring[node], interval is null ? 1 : Math.Max(LeastSeen, Seen(chains.Times[node], interval.Cdf)));
        OffspringEstimate[] estimates = Enumerable.Range(0, chains.Graph.NodeCount)
            .GroupBy(node => column is null ? null : column.TextAt(node) ?? "(missing)")
            .Select(same => Of(same.Key, [.. same.Select(CaseOf)], together))
            .ToArray();
        string? early = interval is null && completeness < LeastCompleteness
            ? Message.Invariant(
                $"Recent cases have not had time to infect: at most {100 * completeness:0}% of the links can have shown by the "
                    + $"last case, so the mean is too low. "
                    + $"Measure-EpiOffspring allows for that with -SerialInterval; if the outbreak is over, "
                    + $"give it a later -AsOf.")
            : null;
        return (estimates, [early, UndatedWarning(chains)]);
    }

    private static string? UndatedWarning(Chains chains)
    {
        int undated = chains.Times
            .Where((time, node) => double.IsNaN(time) && chains.SourceCounts[node] == 0 && chains.Offspring[node] == 0)
            .Count();
        return undated == 0 || chains.Graph.Span is null
            ? null
            : Message.Invariant(
                $"People with neither a date nor a link: {undated}. They count as cases who infected nobody. "
                    + $"If they were never ill, leave them out with Select-ContactGraph -From 0.");
    }

    /// <param name="cases">Each case's offspring, and the share of them that could be seen.</param>
    /// <param name="together">The share of sources whose offspring show all at once. The others' show one by one.</param>
    public static OffspringEstimate Of(string? group, (double Count, double Seen)[] cases, double together = 0)
    {
        double LogChance(double count, double seen, double mean, double dispersion)
        {
            var law = new CountLikelihood(count, dispersion);
            if (together == 0 || seen == 1)
            {
                return law.OfMean(mean * seen);
            }

            double atOnce = seen * Math.Exp(law.OfMean(mean)) + (count == 0 ? 1 - seen : 0);
            return Math.Log(together * atOnce + (1 - together) * Math.Exp(law.OfMean(mean * seen)));
        }

        var kinds = cases.GroupBy(one => one, (one, same) => (one.Count, one.Seen, Cases: same.Count())).ToArray();
        return Estimate(group, cases.Length, cases.Max(one => Require.NonNegative(one.Count, "A count")), (mean, dispersion) =>
            kinds.Sum(kind => kind.Cases * LogChance(kind.Count, kind.Seen, mean, dispersion)));
    }

    /// <summary>From the sizes of chains that have ended, each from one first case (Blumberg and Lloyd-Smith, 2013).</summary>
    public static OffspringEstimate OfChains(IReadOnlyList<int> sizes)
    {
        var kinds = sizes.GroupBy(size => Require.AtLeast(size, 1, "A chain's size"), (size, same) =>
            (Size: (double)size, Chains: same.Count())).ToArray();

        // A chain has j cases if j cases infect j − 1, in one of j orders.
        return Estimate(null, sizes.Sum(), sizes.Max(), (mean, dispersion) =>
            kinds.Sum(kind => kind.Chains * new CountLikelihood(kind.Size - 1, kind.Size * dispersion).OfMean(kind.Size * mean)));
    }

    /// <summary>
    /// One source's intervals are alike if they share its latent period or one gathering. Their correlation follows from how
    /// little they differ, among sources who have had their time. Sheppard's formula turns it into that of having shown by the
    /// median.
    /// </summary>
    private static double ShareTogether(Chains chains, Distribution interval, double end)
    {
        double squares = 0;
        int freedom = 0;
        var complete = chains.SureIntervals.Where(link => interval.Cdf(end - link.From) >= LeastCompleteness);
        foreach (var siblings in complete.GroupBy(link => link.Source, link => link.To))
        {
            double mean = siblings.Average();
            squares += siblings.Sum(time => (time - mean) * (time - mean));
            freedom += siblings.Count() - 1;
        }

        double variance = interval.StandardDeviation * interval.StandardDeviation;
        double correlation = freedom > 0 && variance > 0 ? Math.Max(0, 1 - squares / freedom / variance) : 0;
        return 2 / Math.PI * Math.Asin(correlation);
    }

    private static OffspringEstimate Estimate(
        string? group, int cases, double largest, Func<double, double, double> logLikelihood)
    {
        const double least = 1e-6;
        var profile = new ProfileLikelihood(
            (mean, dispersion) => logLikelihood(Math.Exp(mean), Math.Exp(dispersion)),
            (Math.Log(least), Math.Log(200 * (largest + 1))),
            (Math.Log(LeastDispersion), Math.Log(MostDispersion)));
        double mean = Math.Exp(profile.Best[0]) is > 2 * least and var found ? found : 0;
        double dispersion = Math.Exp(profile.Best[1]);
        (double meanLower, double meanUpper) = profile.Interval(0);
        (double lower, double upper) = profile.Interval(1);
        return new(
            group, cases, mean, Math.Exp(meanLower), Math.Exp(meanUpper),
            mean == 0 ? double.NaN : dispersion > MostDispersion / 2 ? double.PositiveInfinity : dispersion,
            Math.Exp(lower), Math.Exp(upper), mean == 0 ? double.NaN : ShareBehind(0.8, mean, dispersion));
    }

    /// <summary>
    /// Counted from those who infect the fewest, with a part of the count at which the share is reached (Endo and others, 2020).
    /// </summary>
    private static double ShareBehind(double share, double mean, double dispersion)
    {
        double chance = Math.Exp(new CountLikelihood(0, dispersion).OfMean(mean));
        double others = chance;
        double left = (1 - share) * mean;
        for (int count = 1; left > 0 && count < int.MaxValue; count++)
        {
            chance = Math.Exp(new CountLikelihood(count, dispersion).OfMean(mean));
            others += Math.Min(chance, left / count);
            left -= count * chance;
        }

        return 1 - others;
    }
}
