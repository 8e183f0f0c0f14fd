namespace EpiPS.Inference;

/// <summary>
/// ABC by sequential Monte Carlo (Toni, Welch, Strelkowa, Ipsen and Stumpf; Dhanjal and Clémençon, §3.2). A generation keeps the
/// first proposals within its tolerance by index, not by finishing time, which would favour quick extinctions.
/// </summary>
/// <param name="options">The problem's own, or those of a pilot.</param>
internal sealed class SmcSampler(FitRun run, AbcOptions options)
{
    private readonly FitState _state = run.State;

    /// <summary>Goes on from the state until a reason to stop. The population is then the last whole generation.</summary>
    public AbcStopReason Run()
    {
        while (true)
        {
            if (_state.Tried == 0 && Open() is { } reason)
            {
                return reason;
            }

            TrialTask task = Proposals();
            KernelMixture? mixture = (task as KernelTrialTask)?.Mixture(run.Problem);
            if (Fill(task) is { } exhausted)
            {
                if (mixture is null)
                {
                    throw new EpiException(
                        "ToleranceNotReached",
                        $"Only {_state.Accepted.Count} of {_state.Tried} simulations from the prior were within the first "
                            + $"tolerance, "
                            + $"{_state.Tolerance}. Raise -InitialTolerance or -MaxSimulations, or widen the priors.");
                }

                return exhausted;
            }

            Close(mixture);
            run.Pause();
        }
    }

    /// <summary>Sets the next generation's tolerance, or gives the reason not to begin it.</summary>
    private AbcStopReason? Open()
    {
        if (_state.Generations.Count == 0)
        {
            _state.Tolerance = options.InitialTolerance ?? double.MaxValue;
            return null;
        }

        double[] distances = [.. _state.Population.Select(trial => trial.Distance).Order()];
        double next = options.Schedule == ToleranceSchedule.Mean
            ? distances.Average()
            : distances[(int)Math.Ceiling(options.Quantile * distances.Length) - 1];

        // Counts give few distinct distances, and a tolerance that does not fall would repeat the generation.
        _state.Tolerance = next < distances[^1] ? next : distances.LastOrDefault(distance => distance < distances[^1], next);
        if (options.Schedule == ToleranceSchedule.Quantile)
        {
            _state.Tolerance = Math.Max(_state.Tolerance, options.TargetTolerance ?? double.MinValue);
        }

        return distances[^1] <= options.TargetTolerance ? AbcStopReason.TargetTolerance
            : distances[0] == distances[^1] ? AbcStopReason.Converged
            : _state.Generations.Count >= options.MaxGenerations ? AbcStopReason.MaxGenerations
            : options.Budget - _state.Simulations < _state.Generations[^1].Simulations ? AbcStopReason.MaxSimulations
            : null;
    }

    private TrialTask Proposals()
    {
        TrialTask task =
            _state.Generations.Count == 0
                ? new TrialTask(0, _state.Tolerance, _state.Scales)
                : new KernelTrialTask(
                    _state.Generations.Count, _state.Tolerance, _state.Scales, FitContext.Bare(_state.Population), options.Kernel,
                    options.KernelScale);
        return task with { KeepFirst = run.Problem.IsAdaptive ? FitRun.ScaleSample : 0 };
    }

    /// <summary>
    /// How many more proposals should fill the generation, with three standard deviations to spare. Until some are in, the rate
    /// is taken to fall a little more than it last did. Too few cost a cluster a second wave; too many, work that is thrown away.
    /// </summary>
    private long ExpectedProposals()
    {
        double left = options.ParticleCount - _state.Accepted.Count;
        double guess = _state.Generations switch
        {
            [.., var before, var last] => 0.85
                * last.AcceptanceRate
                * Math.Clamp(last.AcceptanceRate / before.AcceptanceRate, 0.5, 1),
            [var first] => first.AcceptanceRate / 2,
            _ => 1,
        };
        return (long)
            Math.Min(options.Budget, (left + 3 * Math.Sqrt(left)) * (_state.Tried + 1 / guess) / (_state.Accepted.Count + 1));
    }

    /// <summary>Accepts proposals until the generation is whole, or gives the budget that ran out first.</summary>
    private AbcStopReason? Fill(TrialTask task)
    {
        long byBudget = options.Budget - _state.Simulations;
        long byRate =
            _state.Generations.Count == 0
                ? byBudget
                : (long)Math.Min(byBudget, options.ParticleCount / options.MinAcceptanceRate - _state.Tried);
        IEnumerable<Trial?> trials = run.Map(
            task, _state.Tried, _state.Accepted.Count < options.ParticleCount ? byRate : 0,
            () =>
                run.Progress(
                    $"Generation {_state.Generations.Count + 1}: "
                        + $"{_state.Accepted.Count} of {options.ParticleCount} particles, {_state.Simulations:N0} simulations"),
            ExpectedProposals);
        foreach (Trial? trial in trials)
        {
            _state.Tried = _state.Tried + 1;
            _state.Simulations = _state.Simulations + 1;
            if (run.Problem.IsAdaptive && _state.Tried <= FitRun.ScaleSample)
            {
                _state.RecentStatistics.Add(trial!.Statistics!);
            }

            if (trial?.Distance <= task.Tolerance)
            {
                _state.Accepted.Add(trial);
            }

            if (_state.Accepted.Count == options.ParticleCount)
            {
                break;
            }

            run.Pause();
        }

        return _state.Accepted.Count == options.ParticleCount ? null
            : byRate < byBudget ? AbcStopReason.MinAcceptanceRate
            : AbcStopReason.MaxSimulations;
    }

    private void Close(KernelMixture? mixture)
    {
        List<Trial> accepted = _state.Accepted;
        double[] logWeights = mixture is null
            ? new double[accepted.Count]
            :
            [
                .. run.Workers.Map(
                    accepted.Count,
                    (_, index) => mixture.LogWeight(accepted[(int)index]),
                    _ => run.Progress($"Weighing generation {_state.Generations.Count + 1}")),
            ];
        double largest = logWeights.Max();
        double tolerance = _state.Tolerance < double.MaxValue ? _state.Tolerance : accepted.Max(trial => trial.Distance);
        if (run.Problem.IsAdaptive)
        {
            _state.Scales = Metric.Scales(_state.RecentStatistics);
            _state.RecentStatistics = [];
            Metric metric = run.Problem.CreateMetric(_state.Scales);
            _state.Accepted = accepted.ConvertAll(trial =>
                trial with
                {
                    Distance = metric.Measure(new(trial.Statistics!), double.MaxValue, default),
                });
            tolerance = _state.Accepted.Max(trial => trial.Distance);
        }

        run.CloseGeneration(Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - largest)), tolerance);
    }
}
