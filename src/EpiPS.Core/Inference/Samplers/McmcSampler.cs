using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// Ramírez's kernel ABC-MCMC (her Algorithm 3): a move is accepted with the ratio of prior × exp(−d²/2h²), and the current state
/// keeps its simulated data. A short SMC pilot gives the starting points, the shape of the steps and the bandwidth h.
/// </summary>
internal sealed class McmcSampler(FitRun run)
{
    private const double LeastBandwidthShare = 1e-6;
    private const long BandwidthStage = -1;
    private const long StartStage = -2;
    private const double PilotShare = 0.25;
    private const double TargetAcceptance = 0.1;

    /// <summary>Chains meet this often, for progress and checkpoints.</summary>
    private const int Block = 100;

    /// <summary>On a cluster every meeting is a round of jobs, so there are only this many.</summary>
    private const int BlocksOnCluster = 5;

    private readonly FitState _state = run.State;
    private readonly AbcOptions _options = run.Problem.Options;

    public AbcStopReason Run()
    {
        if (_state.Bandwidth is null)
        {
            long budget = (long)(PilotShare * _options.Budget);
            new SmcSampler(run, new() { MaxSimulations = budget, ParticleCount = (int)Math.Clamp(budget / 60, 2, 200) }).Run();
            Begin();
            run.Pause();
        }

        var task = new ChainTask(
            FitContext.Bare(_state.Population), _state.Scales, _state.Bandwidth!.Value, _state.StepsPerChain);
        long block = run.Workers.HasCluster ? Math.Max(Block, _state.StepsPerChain / BlocksOnCluster + 1) : Block;
        while (_state.Chains[0].Steps is var step && step < _state.StepsPerChain)
        {
            task = task with
            {
                Starts = _state.Chains.ConvertAll(chain => chain.Current),
                FirstStep = step,
                EndStep = Math.Min(step + block, _state.StepsPerChain),
            };
            ChainLeg[] legs =
            [
                .. run.Map(task, 0, task.Starts.Count, () =>
                    run.Progress($"Step {step:N0} of {_state.StepsPerChain:N0} in {task.Starts.Count} chains")),
            ];
            _state.Chains =
            [
                .. _state.Chains.Zip(legs, (chain, leg) =>
                    new Chain(leg.Current, task.EndStep, chain.Moves + leg.Moves, [.. chain.Draws, .. leg.Draws])),
            ];
            _state.Simulations += legs.Sum(leg => leg.Simulations);
            run.Pause();
        }

        return AbcStopReason.MaxSimulations;
    }

    /// <summary>The h at which simulating again near the posterior would be accepted at the target rate.</summary>
    private static double FindBandwidth(double[] distances)
    {
        double[] squares = [.. distances.Where(double.IsFinite).Select(distance => distance * distance).Order()];
        double Acceptance(double bandwidth)
        {
            // The current distance is drawn in proportion to its kernel K, and a move to j is accepted with min(1, Kj / Ki).
            double[] kernels = Array.ConvertAll(squares, square => Math.Exp((squares[0] - square) / (2 * bandwidth * bandwidth)));
            return kernels.Select((kernel, rank) => (2 * rank + 1) * kernel).Sum() / (distances.Length * kernels.Sum());
        }

        double high = Math.Sqrt(squares[^1]) + Tolerances.Rounding;
        double low = LeastBandwidthShare * high;
        for (int step = 0; step < 50; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Acceptance(middle) < TargetAcceptance ? (middle, high) : (low, middle);
        }

        return high;
    }

    private void Begin()
    {
        var pilot = new TrialUrn(_state.Population);
        long count = _options.Bandwidth is null ? Math.Clamp(_options.Budget / 40, 2, 1000) : 0;
        var task = new PosteriorTrialTask(BandwidthStage, double.MaxValue, _state.Scales, FitContext.Bare(_state.Population));
        double[] distances =
        [
            .. run.Map(task, 0, count, () => run.Progress($"Choosing the bandwidth"))
                .Select(trial => trial?.Distance ?? double.PositiveInfinity),
        ];
        if (_state.Population.Any(trial => trial.Distance < 0))
        {
            throw new EpiException(
                "InvalidDistance", $"MCMC's kernel needs a distance that is never negative. Change the distance function.");
        }

        RandomStream random = run.Key[StartStage].Stream();
        _state.StepsPerChain = Require.AtLeast(
            (_options.Budget - _state.Simulations - count) / _options.ChainCount, 10,
            "The number of steps that MaxSimulations leaves each chain");
        _state.Chains =
        [
            .. Enumerable
                .Range(0, _options.ChainCount)
                .Select(_ => new Chain(pilot.Draw(ref random) with { Weight = 1 }, 0, 0, [])),
        ];
        _state.Simulations += count;
        _state.Bandwidth = _options.Bandwidth ?? FindBandwidth([.. distances, _state.Population.Max(trial => trial.Distance)]);
    }
}
