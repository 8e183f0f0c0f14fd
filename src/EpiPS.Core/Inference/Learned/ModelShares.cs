namespace EpiPS.Inference;

/// <summary>
/// The probabilities of models that had equally many simulations. A regression learns a summary that tells each model's data from
/// the others'. The simulations nearest by these and by the parameters' summaries then vote, with their importance weights.
/// </summary>
internal static class ModelShares
{
    private const int MostExamples = 8000;

    /// <summary>This share of the examples votes, and no fewer than so many.</summary>
    private const double Voting = 0.1;
    private const int LeastVoters = 50;

    /// <summary>
    /// What tells models apart counts this many times a parameter's summary, so that the voters are nearest in it.
    /// </summary>
    private const double Emphasis = 4;

    /// <param name="posteriors">Null for a model that has none yet.</param>
    public static double[] Of(
        IReadOnlyList<PoolItem> pool, double[] observed, LearnedPosterior?[] posteriors, ProposalMixture[] proposed)
    {
        int[] models = [.. Enumerable.Range(0, posteriors.Length)];
        LearnedSummaries[] learned = [.. posteriors.Select(posterior => posterior?.Summaries).OfType<LearnedSummaries>()];
        double Gap(PoolItem example) => learned.Length == 0
            ? Vectors.Distance(example.Features, observed)
            : Math.Sqrt(learned.Average(summaries => Math.Pow(summaries.DistanceOf(example.Features), 2)));
        PoolItem[] near = Nearest(pool, [.. pool.Select(Gap)], Math.Clamp(pool.Count / 3, LeastVoters, MostExamples));
        double[] squares = Array.ConvertAll(near, example => Math.Pow(Gap(example), 2));
        if (learned.Length > 0)
        {
            var regression = new RidgeRegression(Array.ConvertAll(near, example => example.Features));
            foreach (int model in models)
            {
                double[] isOwn = Array.ConvertAll(near, example => example.Trial.Model == model ? 1.0 : 0);
                RidgeRegression.Line line = regression.Fit(isOwn, learned.Min(summaries => summaries.Noise));
                double error = Vectors.Distance(isOwn, line.HeldOut) / Math.Sqrt(near.Length);
                double own = line.Predict(observed);
                for (int row = 0; row < near.Length && error > 0; row++)
                {
                    squares[row] += Math.Pow(Emphasis * (line.HeldOut[row] - own) / error, 2) / models.Length;
                }
            }
        }

        PoolItem[] voters = Nearest(near, squares, (int)Math.Max(LeastVoters, Voting * near.Length));

        // The votes alone compare the models under their proposals. The mean weight of a posterior's draws turns that into the
        // priors.
        double LogMeanWeight(int model)
        {
            Trial[] draws = posteriors[model]?.Particles
                ?? [.. voters.Select(voter => voter.Trial).Where(trial => trial.Model == model)];
            return LogWeights.Sum(Array.ConvertAll(draws, trial => proposed[model].LogWeight(trial.Scores!))) - Math.Log(
                Math.Max(1, draws.Length));
        }

        return near.Length == 0
            ? new double[models.Length]
            : LogWeights.Normalize(Array.ConvertAll(models, model =>
                Math.Log(voters.Count(voter => voter.Trial.Model == model)) + LogMeanWeight(model)));
    }

    /// <summary>With all that tie for the last place, since their order would favour a model.</summary>
    private static PoolItem[] Nearest(IReadOnlyList<PoolItem> examples, double[] distances, int count)
    {
        double farthest = distances.Order().Take(count).LastOrDefault();
        return [.. examples.Where((_, index) => distances[index] <= farthest)];
    }
}
