using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Plotting;

/// <summary>
/// What a fit predicts for each statistic: up to the end of the fitted data by runs from the start, and after it by futures that
/// follow on from the data. Both are observed as the data were.
/// </summary>
internal sealed class FitPredictions
{
    private const int GraphTimes = 30;

    public FitPredictions(AbcFit fit, ChartOptions options)
    {
        Runs = Require.AtLeast(options.Runs, 2, nameof(options.Runs));
        Seed = options.Seed ?? fit.Seed;
        AbcProblem fitted = fit.Problem;
        (AbcProblem problem, Func<string, double> lastObserved) = Extend(fitted, options.MaxTime);
        StatisticName[] names = problem.Observer.Names;
        FittedUntil = fitted.Observer.Names.Max(name => name.Time);
        Dictionary<string, double?> ends =
            fitted.Observer.Names.GroupBy(name => name.Name).ToDictionary(same => same.Key, same => same.Max(name => name.Time));
        double[] known =
            [.. names.Zip(problem.Observed.Statistics, (name, value) => name.Time > ends[name.Name] ? double.NaN : value)];
        double[][] predictions = Array.ConvertAll(
            PredictiveCheck.Predict(fit, problem, Runs, Seed, options.Work), statistics => Totals(problem, statistics));
        double[][] futures = !known.Any(double.IsNaN) ? [] : Array.ConvertAll(
            Continuation.For(fit, problem, known, Seed, [], []).Draw(Runs, options.Work),
            future => Totals(problem, [.. known.Zip(future.Statistics, (seen, drawn) => double.IsNaN(seen) ? drawn : seen)]));
        double[] observed = Totals(problem, problem.Observed.Statistics);
        Statistics =
        [
            .. names.Select((name, index) => PredictedStatistic.Of(
                name, name.Time > lastObserved(name.Name) ? double.NaN : observed[index],
                (double.IsNaN(known[index]) ? futures : predictions).Select(values => values[index]))),
        ];
        Problem = fitted;
        IsCumulative = fitted.Observer is GraphObserver;
    }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>Observed is NaN past the end of the data.</summary>
    public IReadOnlyList<PredictedStatistic> Statistics { get; }

    /// <summary>The last time that the fit used; null for final sizes.</summary>
    public double? FittedUntil { get; }

    public AbcProblem Problem { get; }

    public DateTime? StartDate => Problem.StartDate;

    /// <summary>Whether detections are running totals.</summary>
    public bool IsCumulative { get; }

    /// <summary>
    /// The problem with an observer that runs to the end of all the data, held-out ones too, or to a later time.
    /// </summary>
    private static (AbcProblem Problem, Func<string, double> LastObserved) Extend(AbcProblem fitted, double? maxTime)
    {
        double End(double last) =>
            Require.AtLeast(Require.Finite(maxTime ?? last, nameof(ChartOptions.MaxTime)), last, nameof(ChartOptions.MaxTime));
        switch (fitted.Data)
        {
            case ObservedData.Graph graph:
                double start = Math.Max(0, (fitted.Candidates[0].Model as GrowthModel)?.History?.Span ?? 0);
                double fittedUntil = fitted.Observer.Names[^1].Time!.Value;
                double seen = Math.Max(graph.Until ?? graph.Detected.Span ?? 0, fittedUntil);
                double end = End(seen);
                int TimesBetween(double from, double to) =>
                    to > from ? Math.Max(1, (int)(GraphTimes * (to - from) / (end - start))) : 0;
                double[] times =
                [
                    .. Spaced(start, fittedUntil, TimesBetween(start, fittedUntil)),
                    .. Spaced(fittedUntil, seen, TimesBetween(fittedUntil, seen)),
                    .. Spaced(seen, end, TimesBetween(seen, end)),
                ];
                return (Continuation.Extended(fitted, graph, times), _ => seen);
            case ObservedData.Series or ObservedData.SeriesSet:
                ObservedData.Series[] all = SeriesRules.Align(fitted.Data.AllSeries, null);
                double until = End(all.Max(series => series.Points[^1].Time));
                AbcProblem problem =
                    Continuation.Extended(fitted, new ObservedData.SeriesSet([.. all.Select(series => Extend(series, until))]));
                return (problem, name => all.First(series => series.Label == name).Points[^1].Time);
            default:
                if (maxTime is not null)
                {
                    throw Require.NoEffect("MaxTime", "on a fit to final sizes");
                }

                return (fitted, _ => 0);
        }
    }

    private static ObservedData.Series Extend(ObservedData.Series series, double until)
    {
        SeriesPoint last = series.Points[^1];
        double ahead = Math.Floor((until - last.Time) / last.Step + Tolerances.Rounding);
        return Continuation.Extended(
            series, ahead < 1 ? 0 : Prediction.HorizonFor((int)Math.Min(ahead, int.MaxValue), last.Step));
    }

    private static IEnumerable<double> Spaced(double after, double until, int count) =>
        Enumerable.Range(1, count).Select(place => place == count ? until : after + (until - after) * place / count);

    /// <summary>
    /// A graph's observer counts the detections since the time before. Running totals are what a forecast is asked for.
    /// </summary>
    private static double[] Totals(AbcProblem problem, double[] statistics)
    {
        Dictionary<string, double> sums = [];
        return problem.Observer is not GraphObserver ? statistics : [.. problem.Observer.Names.Zip(statistics, (name, value) =>
            GraphObserver.CountsDetections(name.Name) ? sums[name.Name] = sums.GetValueOrDefault(name.Name) + value : value)];
    }
}
