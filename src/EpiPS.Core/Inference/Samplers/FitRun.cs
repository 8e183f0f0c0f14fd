using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

// Rejection, SMC and MCMC each drive a FitRun, which spreads their trials over workers and keeps all progress in a FitState.

/// <summary>What every sampler works with: the problem, the state, the workers, and a place to pause.</summary>
/// <param name="pause">Called whenever the state is consistent. It may save the state, or throw to stop the fit.</param>
internal sealed class FitRun(AbcProblem problem, FitState state, Workers workers, Action? pause = null)
{
    /// <summary>Simulations from which the adaptive distance's scales are found.</summary>
    public const int ScaleSample = 1000;

    private readonly FitContext _context = new(problem, state.Seed);

    public AbcProblem Problem => problem;

    public FitState State => state;

    public Workers Workers => workers;

    public RandomKey Key => _context.Key;

    public void Pause() => pause?.Invoke();

    public WorkProgress Progress(Message status) =>
        new(status.ToString(), (double)state.Simulations / problem.Options.Budget);

    /// <summary>
    /// The task's results for first .. first + count − 1. The state must be consistent whenever the next is asked for.
    /// </summary>
    /// <param name="expected">How many more are likely to be read, if not all.</param>
    public IEnumerable<T> Map<T>(
        WorkTask<FitContext, T> task, long first, long count, Func<WorkProgress> progress,
        Func<long>? expected = null
    ) => workers.Map(_context, task, new(first, first + count), _ => progress(), new(expected, pause));

    /// <summary>Makes the accepted trials the population, and records the generation.</summary>
    public void CloseGeneration(IReadOnlyList<double> weights, double tolerance)
    {
        weights =
        [
            .. state.Accepted.Zip(weights, (trial, weight) =>
                weight * problem.PriorCorrection(trial.Model, workers.Cancellation)),
        ];
        double total = weights.Sum();
        state.Population = [.. state.Accepted.Zip(weights, (trial, weight) => trial with { Weight = weight / total })];
        state.Generations.Add(
            new(
                state.Generations.Count + 1, tolerance, state.Tried, (double)state.Accepted.Count / state.Tried,
                WeightedSample.EffectiveSize(weights)));
        state.Accepted = [];
        state.Tried = 0;
    }
}
