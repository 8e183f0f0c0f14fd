using EpiPS.Execution;

namespace EpiPS.Simulation;

/// <summary>One quantity over time: its mean over the runs, and its pointwise 2.5%, 50% and 97.5% quantiles.</summary>
public sealed record CurveSeries(
    string Name, IReadOnlyList<double> Mean, IReadOnlyList<int> Lower, IReadOnlyList<int> Median, IReadOnlyList<int> Upper);

/// <summary>Counts over time for runs of one model. A run that has ended keeps its last state.</summary>
public sealed class EpiCurve
{
    /// <param name="step">The time between rows; by default a round number that gives 40 to 100 of them.</param>
    public EpiCurve(IReadOnlyList<SimulationRun> runs, double? step = null, WorkOptions? options = null)
    {
        Runs = Require.AtLeast(runs.Count, 1, "The number of runs");
        TimeGrid grid = TimeGrid.Covering(runs, step);
        Times = Enumerable.Range(0, grid.Count).Select(row => grid[row]).ToArray();
        Dates = runs[0].Model.Axis.StartDate is null ? null : Times.Select(runs[0].Model.Axis.DateAt).ToArray();

        var cells = new Dictionary<string, CountHistogram[]>();
        string[] names = Names(runs);
        foreach (string name in names)
        {
            cells[name] = [.. Times.Select(_ => new CountHistogram())];
        }

        foreach (RunSeries series in new Workers(options).Map(runs.Count, (workspace, index) =>
            RunSeries.Of(runs[(int)index], grid, workspace)))
        {
            foreach ((string name, CountHistogram[] column) in cells)
            {
                int[]? values = series.Find(name);
                for (int row = 0; row < column.Length; row++)
                {
                    column[row].Add(values?[row] ?? 0);
                }
            }
        }

        Series = Array.ConvertAll(names, name => Summarize(name, cells[name]));
    }

    public int Runs { get; }

    public IReadOnlyList<double> Times { get; }

    /// <summary>The times as dates, where the graph came with dates.</summary>
    public IReadOnlyList<DateTime?>? Dates { get; }

    /// <summary>The compartments, then counts of events such as Incidence, the infections since the time before.</summary>
    public IReadOnlyList<CurveSeries> Series { get; }

    public CurveSeries this[string name] => Series.First(series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The draws of a fit can differ in their compartments, as SIR and SEIR do. Nobody is in one that a run lacks.
    /// </summary>
    private static string[] Names(IReadOnlyList<SimulationRun> runs)
    {
        string[][] compartments = [.. runs.Select(run => run.CompartmentNames).DistinctBy(names => string.Join(' ', names))];
        string[][] tallies = [.. runs.DistinctBy(run => run.GetType()).Select(run => run.TallyNames)];
        if (compartments.Length + tallies.Length > 2 && runs.Any(run => !run.Ensemble.Source.Equals(runs[0].Ensemble.Source)))
        {
            throw new EpiException(Require.Conflict, $"These runs have different compartments. Make one curve for each model.");
        }

        return [.. compartments.OrderByDescending(names => names.Length).Concat(tallies).SelectMany(names => names).Distinct()];
    }

    private static CurveSeries Summarize(string name, CountHistogram[] column) => new(
        name, Array.ConvertAll(column, cell => cell.Mean),
        Quantiles(column, 0.025), Quantiles(column, 0.5), Quantiles(column, 0.975));

    private static int[] Quantiles(CountHistogram[] column, double probability) =>
        Array.ConvertAll(column, cell => cell.Quantile(probability));
}
