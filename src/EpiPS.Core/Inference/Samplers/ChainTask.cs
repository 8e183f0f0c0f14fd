using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>What one chain did in a block of steps.</summary>
internal sealed record ChainLeg(Trial Current, long Moves, List<Trial> Draws, long Simulations);

/// <summary>
/// Takes each Markov chain through a block of steps. Draws are keyed by step, so the blocks' length does not show.
/// </summary>
/// <param name="Pilot">The particles that give the shape of the steps, and the screen.</param>
internal sealed record ChainTask(List<Trial> Pilot, double[]? Scales, double Bandwidth, long StepsPerChain)
    : WorkTask<FitContext, ChainLeg>
{
    private const long ChainStage = -3;
    private const double WarmUpShare = 0.1;
    private const int MostDrawsPerChain = 1000;

    // The mixture of two normals: mostly steps of the pilot's own spread, and some long ones.
    private const double LongStepShare = 0.1;
    private const double LongStep = 3;

    /// <summary>Each chain's state before the block.</summary>
    public List<Trial> Starts { get; init; } = [];

    public long FirstStep { get; init; }

    public long EndStep { get; init; }

    public override Func<Workspace, long, ChainLeg> Bind(FitContext context)
    {
        Prior[] priors = context.Problem.Spaces[0].Priors;
        Tools tools = new(
            new(priors, Pilot, PerturbationKernel.Multivariate, Math.Min(1.5, 2.38 / Math.Sqrt(priors.Length))),
            context.Problem.CreateMetric(Scales),
            Screen.For(Pilot, double.MaxValue));
        return (workspace, index) =>
            Advance(context.Problem, Starts[(int)index], context.Key[ChainStage][index], tools, workspace);
    }

    private ChainLeg Advance(AbcProblem problem, Trial current, RandomKey chainKey, Tools tools, Workspace workspace)
    {
        (NormalKernel kernel, Metric metric, Screen? screen) = tools;
        PriorSpace space = problem.Spaces[0];
        long moves = 0;
        List<Trial> draws = [];
        long simulations = 0;
        long warmUp = (long)(WarmUpShare * StepsPerChain);
        long thinning = (StepsPerChain - warmUp - 1) / MostDrawsPerChain + 1;
        for (long step = FirstStep; step < EndStep; step++)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            RandomKey key = chainKey[step];
            RandomStream random = key[RunStreams.Parameters].Stream();
            double[] point = kernel.Perturb(current.Point, ref random, random.NextDouble() < LongStepShare ? LongStep : 1);

            // Delayed acceptance (Christen and Fox): a move first passes the ratio of the screen's chances, which the exact test
            // then divides out. Drawing that test's uniform beforehand turns it into a tolerance, and often saves the simulation.
            AbcProblem.Proposal? proposal = space.TryPrepare(point) is { } simulator ? new(0, point, simulator) : null;
            double[]? surrogateCounts = proposal is null ? null : problem.SurrogateCounts(proposal, key, workspace);
            double promise =
                surrogateCounts is null ? 0 : screen!.LogChance(surrogateCounts) - screen.LogChance(current.SurrogateCounts!);
            double slack = random.NextExponential() + space.LogDensity(point) - space.LogDensity(current.Point) - promise;
            double tolerance = Math.Sqrt(current.Distance * current.Distance + 2 * Bandwidth * Bandwidth * slack);
            bool passes = proposal is not null && -random.NextExponential() <= promise && !double.IsNaN(tolerance);
            simulations += passes || surrogateCounts is not null ? 1 : 0;
            if (passes
                && problem.Evaluate(proposal!, metric, tolerance, key, workspace) is var trial
                && trial.Distance <= tolerance)
            {
                current = trial with { SurrogateCounts = surrogateCounts };
                moves = moves + 1;
            }

            if (step >= warmUp && (step - warmUp) % thinning == 0)
            {
                draws.Add(current);
            }
        }

        return new(current, moves, draws, simulations);
    }

    private sealed record Tools(NormalKernel Kernel, Metric Metric, Screen? Screen);
}
