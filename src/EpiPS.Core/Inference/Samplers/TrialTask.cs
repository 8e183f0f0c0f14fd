using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// Simulates one stage's proposals, here from the prior. A trial that is of no use comes back as null, which travels light.
/// </summary>
internal record TrialTask(long Stage, double Tolerance, double[]? Scales) : WorkTask<FitContext, Trial?>
{
    /// <summary>The first so many trials are kept however far off they are, for their statistics.</summary>
    public long KeepFirst { get; init; }

    /// <summary>If set, only this many of the nearest trials of the whole stage are of use.</summary>
    public int? KeepNearest { get; init; }

    public sealed override Func<Workspace, long, Trial?> Bind(FitContext context)
    {
        AbcProblem problem = context.Problem;
        RandomKey stage = context.Key[Stage];
        AbcProblem.Proposer draw = Proposer(context.Problem);
        Metric metric = problem.CreateMetric(Scales);
        NearestBound? nearest = KeepNearest is { } count ? new(count, Tolerance) : null;
        Screen? screen = CreateScreen();
        return (workspace, index) =>
        {
            RandomKey key = stage[index];
            double tolerance = nearest?.Value ?? Tolerance;
            AbcProblem.Proposal proposal = problem.Propose(key, draw);
            double[]? surrogateCounts = problem.SurrogateCounts(proposal, key, workspace);
            double logChance = screen is null || index < KeepFirst ? 0 : screen.LogChance(surrogateCounts!);
            if (logChance < -key[RunStreams.Screening].Stream().NextExponential())
            {
                return null;
            }

            Trial trial = problem.Evaluate(proposal, metric, tolerance, key, workspace);
            nearest?.Add(trial.Distance);
            return trial.Distance <= tolerance || index < KeepFirst
                ? trial with { Weight = Math.Exp(-logChance), SurrogateCounts = surrogateCounts }
                : null;
        };
    }

    protected virtual AbcProblem.Proposer Proposer(AbcProblem problem) => problem.DrawFromPrior;

    protected virtual Screen? CreateScreen() => null;

    /// <summary>
    /// The largest of the n least distances that one worker has seen. Nothing beyond it is among the n least of all, so each
    /// worker can give up on such trials without hearing from the others. It only falls, so an old value costs work but does no
    /// harm.
    /// </summary>
    private sealed class NearestBound(int count, double start)
    {
        private readonly PriorityQueue<double, double> _least = new();
        private double _value = start;

        public double Value => Volatile.Read(ref _value);

        public void Add(double distance)
        {
            if (distance >= Value)
            {
                return;
            }

            lock (_least)
            {
                _least.Enqueue(distance, -distance);
                if (_least.Count > count)
                {
                    _least.Dequeue();
                    Volatile.Write(ref _value, _least.Peek());
                }
            }
        }
    }
}

/// <summary>Simulates again at the particles themselves.</summary>
internal sealed record PosteriorTrialTask(long Stage, double Tolerance, double[]? Scales, List<Trial> Particles)
    : TrialTask(Stage, Tolerance, Scales)
{
    protected override AbcProblem.Proposer Proposer(AbcProblem problem) => new TrialUrn(Particles).Propose;
}

/// <summary>Proposes by a step from one of the last generation's particles.</summary>
internal sealed record KernelTrialTask(
    long Stage, double Tolerance, double[]? Scales, List<Trial> Particles, PerturbationKernel Kernel,
    double KernelScale) : TrialTask(Stage, Tolerance, Scales)
{
    public KernelMixture Mixture(AbcProblem problem) => new(problem, Particles, Kernel, KernelScale);

    protected override AbcProblem.Proposer Proposer(AbcProblem problem) => Mixture(problem).Draw;

    protected override Screen? CreateScreen() => Screen.For(Particles, Tolerance);
}
