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
}

/// <summary>A posterior predictive check: fresh simulations from the posterior, observed as the data were.</summary>
public sealed class PredictiveCheck
{
    public PredictiveCheck(AbcFit fit, int runs, long seed, WorkOptions? options = null)
    {
        (Runs, Seed, AbcProblem problem) = (Require.AtLeast(runs, 2, nameof(Runs)), seed, fit.Problem);
        double[][] predictions =
        [
            .. new Workers(options).Map(
                new FitContext(problem, seed), new PredictionTask(FitContext.Bare(fit.Posterior)), new(0, runs)),
        ];
        Statistics =
        [
            .. problem.Design.Names.Select(
                (name, index) =>
                {
                    (var sample, double observed) = (
                        new WeightedSample(predictions.Select(values => (values[index], 1.0))),
                        problem.Observed.Statistics[index]);
                    return new PredictedStatistic(
                        name.Name, name.Time, observed, sample.Mean, sample.Quantile(0.025), sample.Quantile(0.5),
                        sample.Quantile(0.975), sample.Rank(observed));
                }),
        ];
    }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>The share of the observed values within their 95% intervals.</summary>
    public double Coverage => Statistics.Average(statistic => statistic.Covered ? 1 : 0);

    public IReadOnlyList<PredictedStatistic> Statistics { get; }

    private sealed record PredictionTask(List<Trial> Particles) : WorkTask<FitContext, double[]>
    {
        public override Func<Workspace, long, double[]> Bind(FitContext context)
        {
            (AbcProblem problem, var posterior) = (context.Problem, new TrialUrn(Particles));
            return (workspace, index) =>
            {
                RandomKey key = context.Key[index];
                return problem.Simulate(problem.Propose(key, posterior.Propose), key, workspace)!.Statistics;
            };
        }
    }
}
