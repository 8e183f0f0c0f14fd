using System.Diagnostics;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

// A fit is an AbcProblem: models with priors, and an Observer (Data) that sees simulations as the data were seen. Samplers,
// Learned or Filter draw its posterior, Results describes that, and Storage saves it. Forecasts go on from a fit or from counts.

/// <summary>How a long fit is kept safe. None of it changes the finished result.</summary>
public sealed record FitControl
{
    /// <summary>A file that the fit saves its state to, and goes on from if it exists.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>Stop after this long, with the posterior so far.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Hears of a checkpoint that could not be saved. The fit goes on.</summary>
    public Action<string>? Warn { get; init; }
}

/// <summary>Approximate Bayesian computation.</summary>
public static class Abc
{
    public static AbcFit Fit(
        EpidemicModel model, IReadOnlyDictionary<string, Distribution> prior, ObservedData observed, AbcOptions? options = null,
        WorkOptions? work = null) => Fit([new(model, prior)], observed, options, work);

    /// <summary>With several candidates, the fit also gives each one's posterior probability.</summary>
    public static AbcFit Fit(
        IReadOnlyList<AbcCandidate> candidates, ObservedData observed, AbcOptions? options = null, WorkOptions? work = null,
        FitControl? control = null)
    {
        var problem = new AbcProblem(candidates, observed, options ?? new());
        if (problem.Options.IsReleased)
        {
            problem.CreateMetric();
        }

        Workers workers = problem.CreateWorkers(work);
        long started = Stopwatch.GetTimestamp();
        TimeSpan? limit = control?.TimeLimit;
        Require.AtLeast(limit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(FitControl.TimeLimit));
        using Checkpoint? checkpoint = control?.CheckpointPath is { } path ? new(path, problem, control.Warn) : null;
        FitState state = checkpoint?.Load(problem.Options.Seed) ?? new() { Seed = problem.Options.Seed ?? RandomKey.DrawSeed() };

        // A path that cannot be written is refused now, before there is anything to lose.
        checkpoint?.Save(state);
        try
        {
            return Sample(new(problem, state, workers, () =>
            {
                checkpoint?.SaveIfDue(state);
                if (Stopwatch.GetElapsedTime(started) > limit)
                {
                    throw new OutOfTimeException();
                }
            }));
        }
        catch (OutOfTimeException)
        {
            if (state.Generations.Count > 0)
            {
                return new(problem, state, AbcStopReason.TimeLimit);
            }

            throw new EpiException(
                "TimeLimit",
                $"Time ran out at simulation {state.Simulations}, before there was a posterior. "
                    + $"{(checkpoint is null ? "Raise -TimeLimit" : "Run the same command again to go on")}.",
                EpiErrorKind.LimitExceeded);
        }
        finally
        {
            checkpoint?.TrySave(state);
        }
    }

    internal static AbcFit Sample(FitRun run)
    {
        run.State.StopReason ??= run.Problem.Options.Method switch
        {
            AbcMethod.Mcmc => new McmcSampler(run).Run(),
            AbcMethod.Rejection => new RejectionSampler(run).Run(),
            AbcMethod.Particle => new ParticleSampler(run).Run(),
            _ when run.Problem.Options.Distance == AbcDistance.Learned =>
                new LearnedSampler(run, run.Problem.LearningBudget, run.Problem.Options.ParticleCount).Run(),
            _ => new SmcSampler(run, run.Problem.Options).Run(),
        };
        return new(run.Problem, run.State, run.State.StopReason.Value);
    }

    private sealed class OutOfTimeException : Exception;
}
