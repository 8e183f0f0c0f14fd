namespace EpiPS.Simulation;

/// <summary>The multiples of Step from 0, or from before a negative start, up to End. The last step may be shorter.</summary>
internal sealed record TimeGrid
{
    private const int MostRows = 1_000_000;

    /// <summary>The number of steps before time 0.</summary>
    private readonly int _lead;

    public TimeGrid(double step, double end, double start = 0)
    {
        (Step, End, double lead) = (Require.Positive(step, nameof(Step)), end, Math.Ceiling(Math.Max(0, -start) / step));
        (_lead, Count) =
            lead + end / step < MostRows
                ? ((int)lead, (int)(lead + Math.Ceiling(end / step - 1e-9)) + 1)
                : throw new EpiException(
                    Require.OutOfRange,
                    $"A Step of {step} up to time {end} would give over {MostRows:N0} rows. Give a larger -Step.",
                    EpiErrorKind.LimitExceeded);
    }

    public double Step { get; }

    public double End { get; }

    public int Count { get; }

    /// <summary>Rounded, so that three steps of 0.1 show as 0.3.</summary>
    public double this[int row] =>
        row == Count - 1 ? End : Math.Round((row - _lead) * Step, Math.Clamp(11 - (int)Math.Log10(Step * Count), 0, 15));

    /// <summary>The grid that covers runs: to their MaxTime, or to the first whole step after the last has ended.</summary>
    /// <param name="step">By default a round number that gives 40 to 100 rows.</param>
    public static TimeGrid Covering(IReadOnlyCollection<SimulationRun> runs, double? step)
    {
        double start = Math.Min(0, runs.Min(run => run.StartTime)),
            end = Math.Max(0, runs.Max(run => run.Model.MaxTime ?? run.LastTime));
        double size = step
            ?? Math.Max(RoundStep(end - start), runs.All(run => run.Model is SirModel { IsReedFrost: true }) ? 1 : 0);
        return new(
            size,
            runs.All(run => run.Model.MaxTime is null) ? Math.Ceiling(end / Require.Positive(size, nameof(Step))) * size : end,
            start);
    }

    public static double RoundStep(double end)
    {
        double least = end > 0 ? end / 100 : 1, power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * ((double[])[1, 2, 5, 10]).First(factor => factor * power >= least);
    }

    /// <summary>The first row at or after the time, or Count if that is past the end.</summary>
    public int RowOf(double time) =>
        time > End + 1e-9 * Step ? Count : Math.Clamp(_lead + (int)Math.Ceiling(time / Step - 1e-9), 0, Count - 1);
}
