using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>One observed value beside what the fitted model predicts for it.</summary>
/// <param name="Rank">The share of predictions below the observed value, ties counting half. Near 0 or 1 is a miss.</param>
public sealed record PredictedStatistic(
    string Statistic, double? Time, double Observed, double Mean, double Lower, double Median, double Upper, double Rank)
{
    /// <summary>Whether the central 95% of the predictions includes the observed value.</summary>
    public bool Covered => Observed >= Lower && Observed <= Upper;

    internal static PredictedStatistic Of(StatisticName name, double observed, IEnumerable<double> predictions)
    {
        var sample = new WeightedSample(predictions.Select(value => (value, 1.0)));
        double lower = sample.Quantile(0.025);
        double median = sample.Quantile(0.5);
        double upper = sample.Quantile(0.975);
        return new(name.Name, name.Time, observed, sample.Mean, lower, median, upper, sample.Rank(observed));
    }
}

/// <summary>A posterior predictive check: fresh simulations from the posterior, observed as the data were.</summary>
public sealed class PredictiveCheck
{
    private const double LeastCoverage = 0.8;

    /// <summary>So many cases are added to both sides before totals are compared, since small ones differ by chance.</summary>
    private const double FewCases = 5;

    public PredictiveCheck(AbcFit fit, int runs, long seed, WorkOptions? options = null)
    {
        Runs = Require.AtLeast(runs, 2, nameof(Runs));
        Seed = seed;
        Fit = fit;
        AbcProblem problem = fit.Problem;
        double[][] predictions = Predict(fit, problem, runs, seed, options);
        Statistics = problem.Observer.Names.Select((name, index) =>
            PredictedStatistic.Of(name, problem.Observed.Statistics[index], predictions.Select(values => values[index])))
            .ToArray();
        double Cases(double[] statistics) => problem.Observer.Totals(statistics).Sum(series => series.Total);
        double observed = Cases(problem.Observed.Statistics);
        double[] totals = [.. predictions.Select(Cases).Order()];
        ShareAlike = totals.Average(total => (total + FewCases) / (observed + FewCases) is >= 0.5 and <= 2 ? 1 : 0);
        Warning = Coverage < LeastCoverage
            ? "The fitted model misses many of the observed values. The chart of predictions shows where."
            : ShareAlike < 0.5 ? Message.Invariant(
                $"The predictions are too wide for their coverage to show a good fit: "
                    + $"only {100 * ShareAlike:0}% of the simulations have "
                    + $"from half to twice the observed total of {observed:N0}, and their median is {totals[runs / 2]:N0}. "
                    + $"Either most of this model's outbreaks die out early, or it does not describe the data.")
            : null;
    }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>The share of the observed values within their 95% intervals.</summary>
    public double Coverage => Statistics.Average(statistic => statistic.Covered ? 1 : 0);

    /// <summary>
    /// The share of the simulations with from half to twice the observed cases. Coverage means little if this is low.
    /// </summary>
    public double ShareAlike { get; }

    /// <summary>Why the fit should not be called good; null if the check found no reason.</summary>
    public string? Warning { get; }

    public IReadOnlyList<PredictedStatistic> Statistics { get; }

    internal AbcFit Fit { get; }

    /// <summary>The statistics of each of so many simulations from the posterior, as this problem observes them.</summary>
    internal static double[][] Predict(AbcFit fit, AbcProblem problem, int runs, long seed, WorkOptions? options)
    {
        var task = new PredictionTask(FitContext.Bare(fit.Posterior));
        return [.. new Workers(options).Map(new FitContext(problem, seed), task, new(0, runs))];
    }

    private sealed record PredictionTask(List<Trial> Particles) : WorkTask<FitContext, double[]>
    {
        public override Func<Workspace, long, double[]> Bind(FitContext context)
        {
            AbcProblem problem = context.Problem;
            var posterior = new TrialUrn(Particles);
            return (workspace, index) =>
            {
                RandomKey key = context.Key[index];
                return problem.Simulate(problem.Propose(key, posterior.Propose), key, workspace)!.Statistics;
            };
        }
    }
}
