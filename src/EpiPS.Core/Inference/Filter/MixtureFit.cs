namespace EpiPS.Inference;

/// <summary>
/// Fits a proposal to a weighted sample: a few normal parts by expectation and maximisation, and a wide one for the tails.
/// </summary>
internal static class MixtureFit
{
    private const int MostParts = 6;
    private const int Iterations = 12;

    /// <summary>The parts are this much wider than the sample. The wide one has this weight and this stretch.</summary>
    private const double Stretch = 1.15;
    private const double WideShare = 0.15;
    private const double WideStretch = 2;

    /// <param name="weights">They add up to 1.</param>
    public static ProposalMixture Of(double[][] points, double[] weights)
    {
        Gaussian whole = Gaussian.Of(points, weights);
        int size = whole.Mean.Length;
        double drawsPerPart = (size + 1) * (size + 2);
        int count = size == 0 ? 1 : (int)Math.Clamp(WeightedSample.EffectiveSize(weights) / drawsPerPart, 1, MostParts);
        double[][] shares = Slices(points, weights, whole, count);
        Gaussian[] parts = [whole];
        for (int iteration = 0; iteration < Iterations && count > 1; iteration++)
        {
            shares = [.. shares.Where(share => WeightedSample.EffectiveSize(share) > 2 * size + 2)];
            if (shares.Length < 2)
            {
                parts = [whole];
                shares = [weights];
                break;
            }

            parts = Array.ConvertAll(shares, share => Gaussian.Of(points, share));
            shares = Responsibilities(points, weights, parts, Array.ConvertAll(shares, share => share.Sum()));
        }

        return new(
            [.. parts.Select(part => part.WithDeviations(one => Stretch * one)),
                whole.WithDeviations(one => Math.Min(WideStretch * one, Math.Max(one, Stretch)))],
            [.. shares.Select(share => (1 - WideShare) * share.Sum()), WideShare]);
    }

    /// <summary>A start: slices of equal weight along the longest axis.</summary>
    private static double[][] Slices(double[][] points, double[] weights, Gaussian whole, int count)
    {
        double[][] shares = [.. Enumerable.Range(0, count).Select(_ => new double[points.Length])];
        double below = 0;
        foreach (int index in Enumerable.Range(0, points.Length).OrderBy(index => whole.Rotate(points[index]).LastOrDefault()))
        {
            shares[Math.Min(count - 1, (int)(below * count))][index] = weights[index];
            below += weights[index];
        }

        return shares;
    }

    private static double[][] Responsibilities(double[][] points, double[] weights, Gaussian[] parts, double[] sizes)
    {
        double[][] shares = Array.ConvertAll(parts, _ => new double[points.Length]);
        for (int index = 0; index < points.Length; index++)
        {
            double[] own = LogWeights.Normalize(
                [.. parts.Zip(sizes, (part, size) => Math.Log(size) + part.LogDensityOverPrior(points[index]))]);
            for (int part = 0; part < parts.Length; part++)
            {
                shares[part][index] = weights[index] * own[part];
            }
        }

        return shares;
    }
}
