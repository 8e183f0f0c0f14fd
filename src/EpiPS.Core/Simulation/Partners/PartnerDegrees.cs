using EpiPS.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Simulation;

/// <summary>The share of people with each number of partners, from 0 up, that a partnership's settings ask for.</summary>
internal static class PartnerDegrees
{
    private const double RootAccuracy = 1e-10;
    private const int MostPartners = 200;

    /// <summary>
    /// The highest degrees, which together are rarer than this, are left out. Each costs every infective an attempt.
    /// </summary>
    private const double Tail = 1e-6;

    public static double[] Of(EpiPartnership partnership)
    {
        double[] shares = partnership switch
        {
            { DegreeDistribution: { } law, MeanDegree: null, Concurrency: null } => Listed(law),
            { DegreeDistribution: null, MeanDegree: { } mean, Concurrency: var share } =>
                Tilted(Require.Positive(mean, nameof(partnership.MeanDegree)), share),
            _ => throw new EpiException(
                Require.Conflict, $"Give -MeanDegree, with or without -Concurrency, or else -DegreeDistribution."),
        };
        int count = shares.Length;
        for (double dropped = shares[count - 1]; count > 2 && dropped < Tail; dropped += shares[count - 1])
        {
            count--;
        }

        if (count > MostPartners || count < 2 || shares.AsSpan(0, count).Contains(0))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"Partners come and go one at a time, so every number of them from 0 to the highest, which is at most "
                    + $"{MostPartners - 1}, must occur. For degrees that stay, "
                    + $"use a model's -DegreeDistribution with -PartnerChangeRate.");
        }

        return shares[..count];
    }

    private static double[] Listed(Distribution law)
    {
        DiscreteLaw counts = law.AsCounts(nameof(EpiPartnership.DegreeDistribution));
        var shares = new double[MostPartners + 1];
        foreach ((double degree, double share) in counts.Values.Zip(counts.Probabilities))
        {
            shares[(int)Math.Min(degree, MostPartners)] += share;
        }

        return shares;
    }

    /// <summary>
    /// Poisson's shares, with one factor on all those from 2 up. That is the law of an exponential random graph with the terms
    /// edges and concurrent.
    /// </summary>
    private static double[] Tilted(double mean, double? concurrency)
    {
        static double[] PoissonShares(double rate) =>
            [.. Enumerable.Range(0, MostPartners + 1).Select(degree => Poisson.PMF(rate, degree))];
        if (concurrency is not { } share)
        {
            return PoissonShares(Math.Min(mean, MostPartners));
        }

        double[] Shares(double logRate)
        {
            double[] shares = PoissonShares(Math.Exp(logRate));
            double few = shares[0] + shares[1];
            double several = shares.Skip(2).Sum();
            return [.. shares.Select((own, degree) => degree < 2 ? (1 - share) * own / few : share * own / several)];
        }

        double Excess(double logRate) => Shares(logRate).Select((own, degree) => own * degree).Sum() - mean;
        const double lowest = -20;
        const double highest = 4.6;
        Require.Probability(share, nameof(EpiPartnership.Concurrency));
        if (share == 0 && mean < 1)
        {
            return [1 - mean, mean];
        }

        if (Excess(lowest) < 0 && Excess(highest) > 0)
        {
            return Shares(Brent.FindRoot(Excess, lowest, highest, RootAccuracy, 200));
        }

        throw new EpiException(
            Require.Conflict,
            $"No network has a mean degree of {mean} with a share of {share} who have several partners. "
                + $"The mean must be over twice that share, and without concurrency under 1.");
    }
}
