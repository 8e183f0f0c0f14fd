using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>One quantity over time: its mean over the runs, and its pointwise 2.5%, 50% and 97.5% quantiles.</summary>
public sealed record CurveSeries(
    string Name, IReadOnlyList<double> Mean, IReadOnlyList<int> Lower, IReadOnlyList<int> Median, IReadOnlyList<int> Upper);

/// <summary>Counts over time for runs of one model. A run that has ended keeps its last state.</summary>
public sealed class EpiCurve
{
    /// <param name="step">The time between rows; by default a round number that gives 40 to 100 of them.</param>
    public EpiCurve(IReadOnlyList<SimulationRun> runs, double? step = null, WorkOptions? options = null)
        : this(Of(runs, step, null, options)[0])
    {
    }

    private EpiCurve(EpiCurve other)
    {
        Runs = other.Runs;
        Times = other.Times;
        Dates = other.Dates;
        Series = other.Series;
    }

    private EpiCurve(int runs, TimeGrid grid, TimeAxis axis, CurveTally tally)
    {
        Runs = runs;
        Times = Enumerable.Range(0, grid.Count).Select(row => grid[row]).ToArray();
        Dates = axis.StartDate is null ? null : Times.Select(axis.DateAt).ToArray();
        Series = tally.Summarize();
    }

    public int Runs { get; }

    public IReadOnlyList<double> Times { get; }

    /// <summary>The times as dates, where the graph came with dates.</summary>
    public IReadOnlyList<DateTime?>? Dates { get; }

    /// <summary>The compartments, then counts of events such as Incidence, the infections since the time before.</summary>
    public IReadOnlyList<CurveSeries> Series { get; }

    public CurveSeries this[string name] => Series.First(series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    internal bool CountsSeconds { get; private init; }

    /// <summary>The group that this curve is of, as a column and its value; empty for everyone.</summary>
    internal KeyValuePair<string, object?>[] Group { get; private init; } = [];

    /// <summary>
    /// Infections for each unit of the time that people were at risk, and deaths for each that they lived, since the row before.
    /// Both are 0 where there was no such time.
    /// </summary>
    internal (double Incidence, double Mortality) RatesBefore(int row)
    {
        if (row == 0 || !Tally.AreOfPopulation(Series.Select(series => series.Name)))
        {
            return (0, 0);
        }

        double Rate(double events, string people)
        {
            double personTime = (this[people].Mean[row - 1] + this[people].Mean[row]) / 2 * (Times[row] - Times[row - 1]);
            return personTime > 0 ? events / personTime : 0;
        }

        double deaths = this[Tally.Deaths].Mean[row] - this[Tally.Deaths].Mean[row - 1];
        return (Rate(this[Tally.Incidence].Mean[row], Tally.AtRisk), Rate(deaths, Tally.Population));
    }

    /// <summary>Replays runs, and gives one curve, or one for each group.</summary>
    /// <param name="groupBy">A node attribute, or Layer.</param>
    internal static EpiCurve[] Of(IReadOnlyList<SimulationRun> runs, double? step, string? groupBy, WorkOptions? options)
    {
        Require.AtLeast(runs.Count, 1, "The number of runs");
        TimeGrid grid = TimeGrid.Covering(runs, step);
        bool isOneSource = runs.All(run => run.Ensemble.Source.Equals(runs[0].Ensemble.Source));
        return Gather(runs[0].Model, runs.Count, index => runs[index].Ensemble[runs[index].Run - 1], _ =>
            grid, groupBy, isOneSource, options);
    }

    /// <summary>The same curves from runs that are not made yet. With a step or a MaxTime, each is simulated only once.</summary>
    internal static EpiCurve[] Of(Ensemble ensemble, double? step, string? groupBy, WorkOptions? options)
    {
        EpidemicModel[] models = ensemble.Source is EpidemicModel
            ? [ensemble.Model]
            : [.. Enumerable.Range(0, ensemble.Runs).Select(run => ensemble[run].Simulator.Model)];
        double? end = models[0].MaxTime;
        if ((step ?? end) is null || models.Any(model => model.MaxTime != end))
        {
            return Of([.. ensemble.Simulate(options)], step, groupBy, options);
        }

        double start = models.Min(model => model.StartTime ?? 0);
        return Gather(
            models[0], ensemble.Runs, index => ensemble[index], last =>
                TimeGrid.Covering(models, start, end ?? last, step), groupBy,
            mayDiffer: true, options);
    }

    /// <param name="gridUntil">The grid for a run that ends at a time. Those of all runs start alike.</param>
    private static EpiCurve[] Gather(
        EpidemicModel model, int runs, Func<int, (Simulator, RandomKey)> runAt, Func<double, TimeGrid> gridUntil, string? groupBy,
        bool mayDiffer, WorkOptions? options)
    {
        CurveSplit? split = groupBy is null ? null : new(model, groupBy);
        (RunSeries[] Series, TimeGrid Grid) Simulate(Workspace workspace, long index)
        {
            (Simulator simulator, RandomKey key) = runAt((int)index);
            TimeGrid? grid = null;
            if (split is null)
            {
                int[][] moves = simulator.Tabulate(key, workspace, last => grid = gridUntil(last));
                return ([RunSeries.Of(simulator, moves, simulator.People)], grid!);
            }

            List<Change> changes = Simulator.EmptyList(workspace);
            grid = gridUntil(simulator.Run(key, workspace, changes).LastTime);
            return (split.SeriesOf(simulator, changes, grid), grid);
        }

        CurveTally[] tallies = [.. Enumerable.Range(0, split?.Groups.Length ?? 1).Select(_ => new CurveTally())];
        TimeGrid? longest = null;
        foreach ((RunSeries[] series, TimeGrid grid) in new Workers(options).Map(runs, Simulate))
        {
            longest = grid.Count > tallies[0].Rows ? grid : longest;
            for (int group = 0; group < tallies.Length; group++)
            {
                tallies[group].Add(series[group]);
            }
        }

        if (tallies[0].IsMixed && !mayDiffer)
        {
            throw new EpiException(Require.Conflict, $"These runs have different compartments. Make one curve for each model.");
        }

        return [.. tallies.Select((tally, group) => new EpiCurve(runs, longest!, model.Axis, tally)
        {
            CountsSeconds = model.Timescale.CountsSeconds,
            Group = split is null ? [] : [new(split.Column, split.Groups[group])],
        })];
    }
}
