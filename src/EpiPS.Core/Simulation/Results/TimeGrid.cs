namespace EpiPS.Simulation;

/// <summary>The multiples of Step from 0, or from before a negative start, up to End. The last step may be shorter.</summary>
internal sealed record TimeGrid : ITimeBins
{
    private const int MostRows = 1_000_000;

    /// <summary>A time within this share of a step after a row's belongs to that row, since sums of steps round.</summary>
    private const double Slack = 1e-9;

    /// <summary>The number of steps before time 0.</summary>
    private readonly int _lead;

    public TimeGrid(double step, double end, double start = 0)
    {
        Step = Require.Positive(step, nameof(Step));
        End = end;
        double lead = Math.Ceiling(Math.Max(0, -start) / step);
        if (!(lead + end / step < MostRows))
        {
            throw new EpiException(
                Require.OutOfRange,
                $"A Step of {step} up to time {end} would give over {MostRows:N0} rows. Give a larger -Step.",
                EpiErrorKind.LimitExceeded);
        }

        _lead = (int)lead;
        Count = (int)(lead + Math.Ceiling(end / step - Slack)) + 1;
    }

    public double Step { get; }

    public double End { get; }

    public int Count { get; }

    /// <summary>Rounded, so that three steps of 0.1 show as 0.3.</summary>
    public double this[int row] =>
        row == Count - 1 ? End : Math.Round((row - _lead) * Step, Math.Clamp(11 - (int)Math.Log10(Step * Count), 0, 15));

    /// <summary>The grid that covers runs: to their MaxTime, or to the first whole step after the last has ended.</summary>
    /// <param name="step">By default a round number that gives 40 to 100 rows.</param>
    public static TimeGrid Covering(IReadOnlyCollection<SimulationRun> runs, double? step) => Covering(
        [.. runs.Select(run => run.Model)], runs.Min(run => run.StartTime), runs.Max(run => run.Model.MaxTime ?? run.LastTime),
        step);

    /// <summary>The same for runs of these models that lie between two times.</summary>
    public static TimeGrid Covering(EpidemicModel[] models, double start, double end, double? step)
    {
        start = Math.Min(0, start);
        end = Math.Max(0, end);
        bool hasGenerations = Array.TrueForAll(models, model => model is SirModel { IsReedFrost: true });
        double size = Require.Positive(step ?? Math.Max(RoundStep(end - start), hasGenerations ? 1 : 0), nameof(Step));
        return new(size, Array.TrueForAll(models, model => model.MaxTime is null) ? Math.Ceiling(end / size) * size : end, start);
    }

    int ITimeBins.BinOf(double time) => RowOf(time);

    double ITimeBins.EndOf(int bin) => this[bin] + Slack * Step;

    public static double RoundStep(double end)
    {
        double least = end > 0 ? end / 100 : 1;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * ((double[])[1, 2, 5, 10]).First(factor => factor * power >= least);
    }

    /// <summary>The first row at or after the time, or Count if that is past the end.</summary>
    public int RowOf(double time) =>
        time > End + Slack * Step ? Count : Math.Clamp(_lead + (int)Math.Ceiling(time / Step - Slack), 0, Count - 1);
}
