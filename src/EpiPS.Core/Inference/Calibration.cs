using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>How one parameter's intervals behave over simulated data sets.</summary>
/// <param name="Coverage">The share of data sets whose interval held the truth; it should be Level or more.</param>
/// <param name="CoverageError">The standard error that Coverage would have if it were truly Level.</param>
/// <param name="RelativeWidth">The intervals' mean width over that of the prior's.</param>
/// <param name="RankDeciles">
/// How often the truth fell in each tenth of its posterior. Flat is calibrated, humped is cautious.
/// </param>
public sealed record CalibrationResult(
    string Parameter, int DataSets, double Level, double Coverage, double CoverageError, double RelativeWidth,
    IReadOnlyList<int> RankDeciles, long Seed)
{
    /// <summary>For each data set, the posterior weight below the truth.</summary>
    public required IReadOnlyList<double> Ranks { get; init; }
}

/// <summary>
/// Simulation-based calibration: draw a truth from the prior, simulate data from it, fit them, and see where the truth lies.
/// </summary>
public static class Calibration
{
    /// <summary>Each data set is observed and fitted just as the fit's own was, so this costs that many fits.</summary>
    public static IReadOnlyList<CalibrationResult> Run(
        AbcFit fit, int dataSets, long seed, double level = 0.9, WorkOptions? options = null)
    {
        Require.AtLeast(dataSets, 1, "DataSetCount");
        Require.Probability(Require.Positive(level, "Level"), "Level");
        AbcProblem problem = fit.Problem;
        if (problem.Spaces.Length > 1 || problem.Options is { DistanceFunction: null, DistanceFunctionName: not null })
        {
            throw new EpiException(
                "CannotCalibrate",
                $"Calibration repeats a fit of one model, and needs its distance function, which a saved fit does not keep. "
                    + $"Fit that model anew first.");
        }

        Prior[] priors = problem.Spaces[0].Priors;
        double low = (1 - level) / 2;
        double high = (1 + level) / 2;
        Placing[][] results =
        [
            .. problem.CreateWorkers(options).Map(new FitContext(problem, seed), new RefitTask(low, high), new(0, dataSets)),
        ];
        return priors.Select(
            (prior, place) =>
                new CalibrationResult(
                    prior.Name, dataSets, level,
                    results.Average(result => result[place].Covered ? 1 : 0),
                    Math.Sqrt(level * (1 - level) / dataSets),
                    results.Average(result => result[place].Width) / (prior.Law.Quantile(high) - prior.Law.Quantile(low)),
                    Enumerable
                        .Range(0, 10)
                        .Select(decile =>
                            results.Count(result => Math.Min(9, (int)(10 * result[place].Rank)) == decile))
                        .ToArray(),
                    seed)
                {
                    Ranks = results.Select(result => result[place].Rank).ToArray(),
                })
            .ToArray();
    }

    /// <summary>Where one parameter's truth lies in one refit.</summary>
    private sealed record Placing(double Rank, bool Covered, double Width);

    /// <summary>
    /// Simulates and fits one data set, on one thread. Low and High are the quantiles that bound the intervals.
    /// </summary>
    private sealed record RefitTask(double Low, double High) : WorkTask<FitContext, Placing[]>
    {
        public override Func<Workspace, long, Placing[]> Bind(FitContext context) => (workspace, index) =>
        {
            AbcProblem problem = context.Problem;
            RandomKey key = context.Key[index];
            AbcProblem.Proposal truth = problem.Propose(key, problem.DrawFromPrior);
            AbcFit refit = Abc.Sample(new(
                problem.WithObserved(problem.Simulate(truth, key, workspace)!),
                new() { Seed = (long)key.Value },
                new(new() { ThrottleLimit = 1, Cancellation = workspace.Cancellation })));
            return [.. problem.Spaces[0].Values(truth.Point).Select((value, place) =>
            {
                WeightedSample posterior = refit.Marginal(0, place);
                double lower = posterior.Quantile(Low);
                double upper = posterior.Quantile(High);
                return new Placing(posterior.Rank(value), value >= lower && value <= upper, upper - lower);
            })];
        };
    }
}
