using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// One model's posterior from the simulations so far: the nearest by learned summaries, each moved to where it would lie had its
/// summaries been the observed ones (Beaumont, Zhang and Balding). Simulations are only ever chosen by their data, which leaves
/// the distribution of their parameters, given those data, as it was.
/// </summary>
internal sealed class LearnedPosterior
{
    /// <summary>More simulations than this teach a regression little, and only cost time.</summary>
    private const int MostExamples = 5000;

    /// <summary>The adjustment's regression wants this many simulations for each of its terms.</summary>
    private const int ExamplesPerTerm = 40;

    /// <summary>The adjustment reaches at most this many standard deviations beyond the middle of its simulations.</summary>
    private const double MostReach = 3;

    /// <summary>
    /// Gaps of less than this share of a summary's error need no adjustment, and a regression on them would fit rounding.
    /// </summary>
    private const double LeastGap = 0.1;

    public LearnedPosterior(IReadOnlyList<PoolItem> pool, double[] observed, int count, RandomKey key)
    {
        // One regression over all that was simulated would serve the far at the cost of the near.
        int half = Math.Max(pool.Count / 2, Math.Min(pool.Count, count));
        PoolItem[] near = Nearest(pool, Math.Min(half, Math.Max(MostExamples, 2 * count)), observed);
        Summaries = new(near, observed, key);
        (PoolItem Example, double[] Gap)[] ranked =
        [
            .. near.Zip(Summaries.Gaps)
                .OrderBy(one => Vectors.Dot(one.Second, one.Second))
                .ThenBy(one => one.First.Lot)
                .Take(Math.Max(count, ExamplesPerTerm * (1 + Summaries.Gaps[0].Length))),
        ];
        double[][] adjusted = Adjust([.. ranked.Select(one => one.Example.Trial.Scores!)], [.. ranked.Select(one => one.Gap)]);
        Particles =
        [
            .. ranked.Take(count).Zip(adjusted, (one, scores) =>
                one.Example.Trial with { Scores = scores, Distance = Math.Sqrt(Vectors.Dot(one.Gap, one.Gap)) }),
        ];
    }

    public LearnedSummaries Summaries { get; }

    /// <summary>
    /// With adjusted scores, but still the points at which they were simulated. They are draws under the proposal.
    /// </summary>
    public Trial[] Particles { get; }

    /// <summary>By plain distance between features.</summary>
    public static PoolItem[] Nearest(IEnumerable<PoolItem> examples, int count, double[] observed) =>
        [.. examples.OrderBy(example => Vectors.Distance(example.Features, observed)).ThenBy(example => example.Lot).Take(count)];

    private static double[][] Adjust(double[][] scores, double[][] gaps)
    {
        int terms = 1 + gaps[0].Length;
        if (scores.Length < 4 * terms)
        {
            return scores;
        }

        // Along whitened axes the regressors are uncorrelated, and each slope is a covariance.
        Gaussian cloud = Gaussian.Of(gaps).WithDeviations(deviation => Math.Max(deviation, LeastGap));
        double[][] offsets = Array.ConvertAll(gaps, cloud.Whiten);
        double[] target =
            Array.ConvertAll(cloud.Whiten(new double[terms - 1]), offset => Math.Clamp(offset, -MostReach, MostReach));
        double widening = Math.Sqrt((scores.Length + terms) / (double)(scores.Length - terms));
        double[][] adjusted = Array.ConvertAll(scores, row => new double[row.Length]);
        for (int index = 0; index < scores[0].Length; index++)
        {
            double mean = scores.Average(row => row[index]);
            var slopes = new double[terms - 1];
            for (int row = 0; row < scores.Length; row++)
            {
                Vectors.AddScaled(slopes, offsets[row], (scores[row][index] - mean) / scores.Length);
            }

            for (int row = 0; row < scores.Length; row++)
            {
                double residual = scores[row][index] - mean - Vectors.Dot(slopes, offsets[row]);
                adjusted[row][index] = mean + Vectors.Dot(slopes, target) + widening * residual;
            }
        }

        return adjusted;
    }
}
