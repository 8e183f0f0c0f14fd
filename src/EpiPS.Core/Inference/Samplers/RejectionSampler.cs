namespace EpiPS.Inference;

/// <summary>
/// Simulates from the prior for the whole budget, and keeps the nearest draws, or all within a given tolerance.
/// </summary>
internal sealed class RejectionSampler(FitRun run)
{
    private const long ScaleStage = -1;

    private readonly FitState _state = run.State;
    private readonly AbcOptions _options = run.Problem.Options;

    public AbcStopReason Run()
    {
        if (run.Problem.IsAdaptive && _state.Scales is null)
        {
            long count = Math.Clamp(
                _options.Budget - _options.ParticleCount, 1, Math.Min(FitRun.ScaleSample, _options.Budget / 10 + 1));
            _state.Scales = Metric.Scales([
                .. Trials(new(ScaleStage, double.PositiveInfinity, null), 0, count).Select(trial => trial!.Statistics!),
            ]);
            _state.Simulations += count;
        }

        var task = new TrialTask(0, _options.TargetTolerance ?? double.PositiveInfinity, _state.Scales)
        {
            KeepNearest = _options.TargetTolerance is null ? _options.ParticleCount : null,
        };
        foreach (Trial? trial in Trials(task, _state.Tried, _options.Budget - _state.Simulations))
        {
            _state.Tried = _state.Tried + 1;
            _state.Simulations = _state.Simulations + 1;
            if (trial?.Distance <= _state.Tolerance && double.IsFinite(trial.Distance))
            {
                _state.Accepted.Add(trial);
                KeepNearest(whenOver: 2 * _options.ParticleCount);
            }

            run.Pause();
        }

        KeepNearest(whenOver: 0);
        if (_state.Accepted.Count < 2)
        {
            throw new EpiException(
                "ToleranceNotReached",
                $"Only {_state.Accepted.Count} of {_state.Tried} simulations were within the tolerance. "
                    + $"Raise -TargetTolerance or -MaxSimulations.");
        }

        double tolerance = _options.TargetTolerance ?? _state.Accepted[^1].Distance;
        _state.Accepted = _options.Adjust
            ? RegressionAdjustment.Apply(_state.Accepted, run.Problem.Spaces[0].Priors, run.Problem.Observed.Statistics)
            : _state.Accepted;
        run.CloseGeneration(_state.Accepted.ConvertAll(trial => trial.Weight), tolerance);
        return AbcStopReason.MaxSimulations;
    }

    private IEnumerable<Trial?> Trials(TrialTask task, long first, long count) =>
        run.Map(task, first, count, () => run.Progress($"{_state.Simulations:N0} simulations"));

    /// <summary>The sort is stable, so of equal distances the earliest stay.</summary>
    private void KeepNearest(int whenOver)
    {
        if (_options.TargetTolerance is null && _state.Accepted.Count > whenOver)
        {
            _state.Accepted = [.. _state.Accepted.OrderBy(trial => trial.Distance).Take(_options.ParticleCount)];
            _state.Tolerance = _state.Accepted[^1].Distance;
        }
    }
}
