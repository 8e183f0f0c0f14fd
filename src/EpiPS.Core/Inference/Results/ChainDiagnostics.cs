using MathNet.Numerics.Statistics;

namespace EpiPS.Inference;

/// <summary>
/// Split R-hat, and the effective sample size by Geyer's initial monotone sequence, as in Gelman et al.'s Bayesian Data Analysis.
/// </summary>
internal readonly record struct ChainDiagnostics(double RHat, double EffectiveSize)
{
    /// <param name="chains">Of equal length, 4 or more.</param>
    public static ChainDiagnostics Of(IEnumerable<double[]> chains)
    {
        double[][] halves =
        [
            .. chains.SelectMany(chain => (double[][])[chain[..(chain.Length / 2)], chain[^(chain.Length / 2)..]]),
        ];
        int length = halves[0].Length;
        int total = length * halves.Length;
        double within = halves.Average(half => half.Variance());
        double pooled = within * (length - 1) / length + halves.Select(half => half.Mean()).Variance();
        if (!(within > 0))
        {
            return pooled > 0 ? new(double.MaxValue, halves.Length) : new(1, total);
        }

        double Autocorrelation(int lag) =>
            1 - halves.Average(half => MathNet.Numerics.Distance.MSE(half[lag..], half[..^lag])) / (2 * pooled);
        double time = -1;
        double pair = double.MaxValue;
        for (
            int lag = 0;
            lag + 1 < length && (pair = Math.Min(pair, Autocorrelation(lag) + Autocorrelation(lag + 1))) > 0;
            lag += 2)
        {
            time += 2 * pair;
        }

        return new(Math.Sqrt(pooled / within), total / Math.Max(1, time));
    }
}
