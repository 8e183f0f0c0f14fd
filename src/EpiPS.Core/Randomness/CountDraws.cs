namespace EpiPS.Randomness;

/// <summary>
/// Exact draws of counts from a keyed stream, which MathNet's samplers cannot take. Large counts are halved by order statistics
/// (Knuth, §3.4.1), so the cost grows with their logarithm.
/// </summary>
internal static class CountDraws
{
    /// <summary>Up to this many, counting one by one is quicker.</summary>
    private const int Few = 24;

    public static long NextBinomial(this ref RandomStream random, long trials, double chance)
    {
        long count = 0;
        while (trials > Few && chance > 0 && chance < 1)
        {
            long rank = 1 + trials / 2;
            double below = random.NextGamma(rank);
            double middle = below / (below + random.NextGamma(trials + 1 - rank));
            bool isBelow = middle < chance;
            count += isBelow ? rank : 0;
            trials = isBelow ? trials - rank : rank - 1;
            chance = isBelow ? (chance - middle) / (1 - middle) : chance / middle;
        }

        if (chance is <= 0 or >= 1)
        {
            return count + (chance >= 1 ? trials : 0);
        }

        for (int trial = 0; trial < trials; trial++)
        {
            count += random.NextDouble() < chance ? 1 : 0;
        }

        return count;
    }

    public static long NextPoisson(this ref RandomStream random, double mean)
    {
        long count = 0;
        while (mean > Few)
        {
            long rank = (long)(0.875 * mean);
            double arrival = random.NextGamma(rank);
            if (arrival >= mean)
            {
                return count + random.NextBinomial(rank - 1, mean / arrival);
            }

            count += rank;
            mean -= arrival;
        }

        while ((mean -= random.NextExponential()) > 0)
        {
            count++;
        }

        return count;
    }

    /// <summary>The variance is mean + mean² / dispersion. An infinite dispersion gives a Poisson count.</summary>
    public static long NextNegativeBinomial(this ref RandomStream random, double mean, double dispersion) =>
        random.NextPoisson(double.IsFinite(dispersion) && mean > 0 ? mean * random.NextGamma(dispersion) / dispersion : mean);
}
