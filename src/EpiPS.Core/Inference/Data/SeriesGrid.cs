using EpiPS.Simulation;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>
/// The times at which a simulation's running totals are read: wherever a count of any series begins or ends. A reporting delay
/// needs to know better when each event happened, also before and between the counts, and adds a time at least every day.
/// </summary>
internal sealed class SeriesGrid : ITimeBins
{
    private const int MostCellsInStep = 7;
    private const int MostCells = 100_000;

    /// <summary>Times that differ by this share of a step are one time, apart from rounding.</summary>
    private const double Rounding = 1e-9;

    /// <param name="earliest">When an outbreak can begin.</param>
    public SeriesGrid(Series[] all, double earliest)
    {
        var spans = Array.ConvertAll(all, Spans);
        IEnumerable<double> times = spans.SelectMany(rows => rows).SelectMany(row => (double[])[row.After, row.Until]);
        Cuts = [.. times.Where(double.IsFinite).Distinct().Order()];
        double[] steps =
            [.. all.Where(series => series.ReportingDelay is not null).SelectMany(series => series.Points)
                .Select(point => point.Step)];
        if (steps.Length > 0)
        {
            Cell = steps.Min() / Math.Min(MostCellsInStep, Math.Ceiling(steps.Min()));
            Cuts = [.. Refined(
                [.. Cuts.Prepend(Math.Min(Cuts[0], Math.BitDecrement(Math.Floor(earliest / Cell) * Cell))).Distinct()])];
        }

        Rows = Array.ConvertAll(spans, rows => Array.ConvertAll(rows, row => (BinOf(row.After), BinOf(row.Until))));
        var due = Rows.SelectMany((rows, series) => rows.Select((span, row) => (span.Until, series, row)))
            .Select((one, statistic) => (one.Until, Count: (one.series, one.row, statistic)))
            .ToLookup(one => one.Until, one => one.Count);
        Due = [.. Cuts.Select((_, bin) => due[bin].ToArray())];
    }

    /// <summary>The last time of each bin.</summary>
    public double[] Cuts { get; }

    /// <summary>With a delay, the longest bin.</summary>
    public double Cell { get; }

    /// <summary>For each series and count, the bins at whose ends it begins and ends. A prevalence has only the second.</summary>
    public (int After, int Until)[][] Rows { get; }

    /// <summary>For each bin, the counts that are complete at its end.</summary>
    public (int Series, int Row, int Statistic)[][] Due { get; }

    public int Count => Cuts.Length;

    public int BinOf(double time) => Search.FirstAbove(Cuts, Math.BitDecrement(time));

    /// <summary>The number of bins up to the last count that is not NaN.</summary>
    public int BinsUntil(double[] observed) =>
        1 + Array.FindLastIndex(Due, due => Array.Exists(due, one => !double.IsNaN(observed[one.Statistic])));

    public double EndOf(int bin) => Cuts[bin];

    private static (double After, double Until)[] Spans(Series series) =>
    [
        .. series.Points.Select((point, row) =>
        {
            double next = row + 1 < series.Points.Count ? series.Points[row + 1].Time : double.MaxValue;
            return series.IsPrevalence
                ? (double.NegativeInfinity, point.Time)
                : (Math.BitDecrement(point.Time), Math.BitDecrement(Math.Min(series.EndOf(point), next)));
        }),
    ];

    private IEnumerable<double> Refined(double[] cuts)
    {
        if ((cuts[^1] - cuts[0]) / Cell > MostCells)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"With a reporting delay, the outbreak and its data can span at most {MostCells:N0} steps. Use longer steps, "
                    + $"or a later StartTime.",
                EpiErrorKind.LimitExceeded);
        }

        yield return cuts[0];
        foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
        {
            int parts = (int)Math.Ceiling((to - from) / Cell - Rounding);
            for (int part = 1; part < parts; part++)
            {
                yield return Math.BitDecrement(
                    Math.BitIncrement(from) + (Math.BitIncrement(to) - Math.BitIncrement(from)) * part / parts);
            }

            yield return to;
        }
    }
}
