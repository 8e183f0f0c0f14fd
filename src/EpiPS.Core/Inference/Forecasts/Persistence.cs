using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// The forecast hubs' baseline: the last count, plus a walk whose steps are the past differences and their negatives.
/// </summary>
internal static class Persistence
{
    /// <param name="counts">NaN for a gap.</param>
    /// <returns>For each step, so many draws, none below 0.</returns>
    public static double[][] Forecast(IReadOnlyList<double> counts, int horizon, int runs, ref RandomStream random)
    {
        double[] differences =
            [.. counts.Zip(counts.Skip(1), (count, next) => next - count).Where(double.IsFinite).DefaultIfEmpty()];
        double last = counts.Last(double.IsFinite);
        double[][] draws = [.. Enumerable.Range(0, horizon).Select(_ => new double[runs])];
        for (int run = 0; run < runs; run++)
        {
            double level = last;
            for (int step = 0; step < horizon; step++)
            {
                level += differences[random.NextIndex(differences.Length)] * (2 * random.NextIndex(2) - 1);
                draws[step][run] = Math.Max(0, level);
            }
        }

        return draws;
    }
}
