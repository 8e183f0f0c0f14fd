using EpiPS.Randomness;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>
/// How one series' counts come from a simulation's running totals: it draws them, or gives their likelihood. Each event is
/// counted by chance, which makes a count binomial. With noise, a weekday pattern or counts by the time of report, a count is
/// instead negative binomial or Poisson around its expected value.
/// </summary>
internal sealed class SeriesReporting
{
    private readonly (int After, int Until)[] _rows;
    private readonly bool _isPrevalence;
    private readonly double _dispersion;

    /// <summary>For each count, the share of its events that it holds on average.</summary>
    private readonly double[] _shares;

    /// <summary>
    /// By the time of report: for each count, the share of each bin's events that it gets, from its last bin back.
    /// </summary>
    private readonly double[][]? _arrivals;

    public SeriesReporting(Series series, double probability, SeriesGrid grid, int place)
    {
        SeriesRules.Check(series);
        _rows = grid.Rows[place];
        _isPrevalence = series.IsPrevalence;
        _dispersion = series.CountDispersion ?? double.PositiveInfinity;
        _shares = new double[_rows.Length];
        Array.Fill(_shares, series.ReportingProbability ?? probability);
        for (int row = 0; row < _rows.Length && series.DayOfWeek is not null; row++)
        {
            _shares[row] *= WeekdayFactor(series, series.Points[row]);
        }

        if (series.ReportingDelay is { } delay)
        {
            double[] cuts = grid.Cuts;
            var table = new DelayTable(delay, grid.Cell, Math.Max(cuts[^1], series.AsOf ?? 0) - cuts[0]);
            _arrivals = series.AsOf is null ? Array.ConvertAll(_rows, row => Arrivals(row, cuts, table)) : null;
            for (int row = 0; row < _rows.Length && series.AsOf is { } known && series.Points[row].Time < known; row++)
            {
                _shares[row] *= table.ReportedBy(known, cuts[_rows[row].After], cuts[_rows[row].Until]);
            }
        }

        IsBinomial = series is { CountDispersion: null, DayOfWeek: null } && _arrivals is null;
    }

    public bool IsBinomial { get; }

    /// <summary>The events behind a count, before any is missed.</summary>
    /// <param name="totals">The running total at the end of each bin, up to the count's last.</param>
    public double Events(int row, ReadOnlySpan<long> totals)
    {
        (int after, int until) = _rows[row];
        if (_arrivals is null)
        {
            return totals[until] - (_isPrevalence ? 0 : totals[after]);
        }

        double[] arrivals = _arrivals[row];
        double events = 0;
        for (int back = 0; back < arrivals.Length; back++)
        {
            events += arrivals[back] * (totals[until - back] - totals[until - back - 1]);
        }

        return events;
    }

    public double Expected(int row, ReadOnlySpan<long> totals) => Events(row, totals) * _shares[row];

    public double Draw(int row, double events, ref RandomStream random) => IsBinomial
        ? random.NextBinomial((long)events, _shares[row])
        : random.NextNegativeBinomial(events * _shares[row], _dispersion);

    public CountLikelihood LikelihoodOf(double count) => new(count, _dispersion);

    public double LogLikelihood(int row, double events, in CountLikelihood count) =>
        IsBinomial ? count.OfEvents(events, _shares[row]) : count.OfMean(events * _shares[row]);

    private static double[] Arrivals((int After, int Until) row, double[] cuts, DelayTable table)
    {
        List<double> arrivals = [];
        for (int bin = row.Until; bin > 0 && cuts[bin] + table.Reach > cuts[row.After]; bin--)
        {
            double before = table.ReportedBy(cuts[row.After], cuts[bin - 1], cuts[bin]);
            arrivals.Add(Math.Max(0, table.ReportedBy(cuts[row.Until], cuts[bin - 1], cuts[bin]) - before));
        }

        return [.. arrivals];
    }

    /// <summary>The mean weight of the days that a count covers, over that of the week.</summary>
    private static double WeekdayFactor(Series series, SeriesPoint point)
    {
        IReadOnlyList<double> weights = series.DayOfWeek!;
        double sinceMonday =
            series.StartDate is { } date ? ((int)date.DayOfWeek + 6) % SeriesRules.Week + date.TimeOfDay.TotalDays : 0;
        double start = point.Time + sinceMonday;
        double Accumulated(double time) => Math.Floor(time / SeriesRules.Week) * weights.Sum()
            + weights.Select((weight, day) => weight * Math.Clamp(time % SeriesRules.Week - day, 0, 1)).Sum();
        double mean = series.IsPrevalence
            ? weights[(int)(start % SeriesRules.Week)]
            : (Accumulated(start + point.Step) - Accumulated(start)) / point.Step;
        return mean / weights.Average();
    }
}
