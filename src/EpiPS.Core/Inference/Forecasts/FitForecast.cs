using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>A fit's forecast from the end of its data: what will be observed, in the way that the data were.</summary>
internal sealed class FitForecast
{
    private const string Detections = nameof(Detections);

    private readonly AbcFit _fit;
    private readonly AbcProblem _problem;
    private readonly double[] _known;
    private readonly int _runs;
    private readonly long _seed;
    private readonly WorkOptions _work;

    /// <summary>For each statistic of the extended observer, the stretch of time that it covers.</summary>
    private readonly SeriesPoint[] _steps;

    /// <param name="step">For a graph. By default 1, or a tenth of the data's span where that is very short or long.</param>
    public FitForecast(AbcFit fit, int? horizon, double? step, int runs, long seed, WorkOptions work)
    {
        _fit = fit;
        _runs = Require.AtLeast(runs, 2, "Runs");
        _seed = seed;
        _work = work;
        if (fit.Problem.Observer is SeriesObserver observer)
        {
            if (step is not null)
            {
                throw Require.NoEffect("Step", "on a fit to counts, which keep their own");
            }

            ObservedData.Series[] all = Array.ConvertAll(observer.Series, series =>
                Continuation.Extended(series, Prediction.HorizonFor(horizon, observer.Series[0].Points[^1].Step)));
            _problem = Continuation.Extended(fit.Problem, new ObservedData.SeriesSet(all));
            _steps = [.. all.SelectMany(series => series.Points)];
            _known = [.. all.Zip(observer.Series).SelectMany(pair =>
                pair.First.Points.Select((point, row) => row < pair.Second.Points.Count ? point.Count : double.NaN))];
            return;
        }

        double[] times = (fit.Problem.Observer as GraphObserver)?.Times ?? throw new EpiException(
            "CannotForecast",
            $"Final sizes have no course to continue. For new outbreaks, pipe the fit to Invoke-SirSimulation.");
        double length = Require.Positive(step ?? (times[^1] is >= 10 and <= 1000 ? 1 : times[^1] / 10), "Step");
        double[] ends =
            [.. times, .. Enumerable.Range(1, Prediction.HorizonFor(horizon, length))
                .Select(place => times[^1] + place * length)];
        _problem = Continuation.Extended(fit.Problem, fit.Problem.Data, ends);
        StatisticName[] names = _problem.Observer.Names;
        _known = [.. names.Zip(_problem.Observed.Statistics, (name, value) => name.Time > times[^1] ? double.NaN : value)];

        // A date stands for its whole day, so the step that ends with a day began with the day after the last step's.
        double shift = fit.Problem.Observed.Graph!.Axis.WholeDays ? 1 : 0;
        double Before(double end) => ends.LastOrDefault(other => other < end, 0);
        _steps = Array.ConvertAll(names, name =>
            new SeriesPoint(Before(name.Time!.Value) + shift, 0, name.Time.Value - Before(name.Time.Value)));
    }

    public List<string> Warnings { get; } = [];

    private double End => _fit.Problem.Observer.End!.Value;

    /// <summary>With measures, each series comes as the baseline, with them, and as what they avert, draw by draw.</summary>
    public Prediction[] Predict(IReadOnlyList<Intervention> given, bool withStates)
    {
        EpidemicModel model = _problem.Spaces[0].Model;
        if (_steps[^1].Time + _steps[^1].Step - End > 2 * (End - Math.Min(0, model.StartTime ?? 0)))
        {
            Warnings.Add(
                "The forecast runs over twice as long as the data. It holds only as long as the fitted model and its measures "
                    + "do.");
        }

        if (given.Count == 0)
        {
            return Predict([], withStates, null);
        }

        Timescale clock = _fit.Problem.Data.TimescaleFor(model);
        Intervention[] measures = [.. given.Select(measure => measure.OnClock(clock))];
        if (measures.FirstOrDefault(measure => measure.Scope.To <= End) is { } over)
        {
            throw new EpiException(Require.Conflict, $"{over} ends before the forecast begins, at time {End}. Give a later -To.");
        }

        // The baseline has the measures too, never begun, so that both run on one engine and share their past.
        Prediction[] without =
            Predict([.. measures.Select(measure => measure.StartingAt(double.PositiveInfinity))], withStates, "Baseline");
        Prediction[] with =
            Predict([.. measures.Select(measure => measure.StartingAt(Math.BitIncrement(End)))], withStates, "Intervention");
        IEnumerable<Prediction> averted = without.Zip(with, (one, other) =>
            new Prediction(one.Series, one.Axis, one.Steps,
                [.. one.Draws.Zip(other.Draws, Vectors.Difference)])
            { Scenario = "Averted", Moment = one.Moment });
        return [.. without, .. with, .. averted];
    }

    private Prediction[] Predict(Intervention[] measures, bool withStates, string? scenario)
    {
        TimeAxis axis = _problem.Data.Axis is { StartDate: not null } own ? own : _problem.Spaces[0].Model.Axis;
        IGrouping<string,
        int>[] series = [.. Enumerable.Range(0, _known.Length).GroupBy(index => _problem.Observer.Names[index].Name)];
        SeriesPoint[] Ahead(IEnumerable<int> statistics) =>
            [.. statistics.Where(index => double.IsNaN(_known[index])).Select(index => _steps[index])];
        SeriesPoint[] latest = series.Select(Ahead).MaxBy(steps => steps[0].Time)!;
        bool isPrevalence = _problem.Data.AllSeries.All(one => one.IsPrevalence) && _problem.Observer is SeriesObserver;
        double[] stateTimes = withStates ? Array.ConvertAll(latest, step => step.Time + (isPrevalence ? 0 : step.Step)) : [];
        Continuation continuation = Continuation.For(_fit, _problem, _known, _seed, measures, stateTimes);
        Future[] futures = continuation.Draw(_runs, _work);
        if (continuation.Warning is { } warning)
        {
            Warnings.Add(warning);
        }

        double[] DrawsOf(Func<Future, double> value) => Array.ConvertAll(futures, future => value(future));
        List<Prediction> all =
        [
            .. series.Select(same => new Prediction(
                same.Key, axis, Ahead(same),
                [.. same.Where(index => double.IsNaN(_known[index]))
                    .Select(index => DrawsOf(future => future.Statistics[index]))])
            {
                Scenario = scenario,
                Observed = Seen(same.Key, same, latest[0]),
                Moment = MomentOf(same.Key),
            }),
        ];
        if (_problem.Observer is GraphObserver
            && all.FindAll(one => GraphObserver.CountsDetections(one.Series)) is [var first, var second])
        {
            double[][] sums = [.. first.Draws.Zip(second.Draws, (one, other) => one.Zip(other, (x, y) => x + y).ToArray())];
            all.Insert(
                0, new(Detections, axis, first.Steps, sums) { Scenario = scenario, Observed = Seen(Detections, [], latest[0]) });
        }

        foreach (string name in futures.SelectMany(future => future.States.Take(1)).SelectMany(counts => counts.Keys).Distinct())
        {
            double[][] draws =
                [.. Enumerable.Range(0, futures[0].States.Length)
                    .Select(time => DrawsOf(future => future.States[time].GetValueOrDefault(name)))];
            all.Add(new(
                $"{name} (hidden)", axis, latest[..draws.Length], draws)
            { Scenario = scenario, Moment = isPrevalence ? 0 : 1 });
        }

        return [.. all];
    }

    private double? MomentOf(string name) => _problem.Observer is SeriesObserver observer
        ? observer.Series.First(series => series.Label == name).IsPrevalence ? 0 : null
        : GraphObserver.CountsDetections(name) ? null : 1;

    /// <summary>A graph's detections are counted anew, in steps as long as the forecast's.</summary>
    private SeriesPoint[] Seen(string name, IEnumerable<int> statistics, SeriesPoint next)
    {
        if (_fit.Problem.Observed.Graph is not { } graph || !GraphObserver.CountsDetections(name))
        {
            return [.. statistics.Where(index => !double.IsNaN(_known[index]))
                .Select(index => _steps[index] with { Count = _known[index] })];
        }

        double[]? types =
            name == Detections ? null : Category.DetectionType.Recode(graph.FindColumn(NodeColumn.DetectionType)!).Values;
        return
        [
            .. ObservedGraph.DetectionTimes(graph)
                .Where((_, node) => types is null || types[node] == Array.IndexOf(Category.DetectionType.Levels, name))
                .GroupBy(time => Math.Min(-1, Math.Floor((time - next.Time) / next.Step)))
                .Select(same => new SeriesPoint(next.Time + same.Key * next.Step, same.Count(), next.Step)),
        ];
    }
}
