using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Plotting;

/// <summary>
/// Simulations from the posterior, observed as the data were and carried on past their end. It goes through the fit's own design,
/// so under-reporting, whole days and histories count as they did in the fit.
/// </summary>
internal sealed class Forecast
{
    private const int GraphTimes = 30;
    private const int MostSteps = 10_000;

    public Forecast(AbcFit fit, ChartOptions options)
    {
        (Runs, Seed) = (Require.AtLeast(options.Runs, 2, nameof(options.Runs)), options.Seed ?? fit.Seed);
        AbcProblem fitted = fit.Problem;
        (AbcProblem problem, Func<string, double> lastObserved) = Extend(fitted, options.MaxTime);
        StatisticName[] names = problem.Design.Names;
        double[][] predictions = Array.ConvertAll(
            PredictiveCheck.Predict(fit, problem, Runs, Seed, options.Work), statistics => Totals(problem, statistics));
        double[] observed = Totals(problem, problem.Observed.Statistics);
        Statistics =
        [
            .. names.Select((name, index) => PredictedStatistic.Of(
                name, name.Time > lastObserved(name.Name) ? double.NaN : observed[index],
                predictions.Select(values => values[index]))),
        ];
        FittedUntil = fitted.Design.Names.Max(name => name.Time);
        StartDate = fitted.Data.Axis?.StartDate ?? fitted.Candidates[0].Model.Axis.StartDate;
        IsCumulative = fitted.Design is GraphDesign;
    }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>Observed is NaN past the end of the data.</summary>
    public IReadOnlyList<PredictedStatistic> Statistics { get; }

    /// <summary>The last time that the fit used; null for final sizes.</summary>
    public double? FittedUntil { get; }

    public DateTime? StartDate { get; }

    /// <summary>Whether detections are running totals.</summary>
    public bool IsCumulative { get; }

    public static bool CountsDetections(string statistic) =>
        statistic == Course.Detections || Graphs.Category.DetectionType.Levels.Contains(statistic);

    /// <summary>The problem with a design that runs to the end of all the data, held-out ones too, or to a later time.</summary>
    private static (AbcProblem Problem, Func<string, double> LastObserved) Extend(AbcProblem fitted, double? maxTime)
    {
        AbcCandidate[] endless =
            [.. fitted.Candidates.Select(candidate => candidate with { Model = candidate.Model with { MaxTime = null } })];
        AbcOptions options = fitted.Options with { MaxTime = null, Surrogate = null };
        double End(double last) =>
            Require.AtLeast(Require.Finite(maxTime ?? last, nameof(ChartOptions.MaxTime)), last, nameof(ChartOptions.MaxTime));
        switch (fitted.Data)
        {
            case ObservedData.Graph graph:
                double start = Math.Max(0, (endless[0].Model as GrowthModel)?.History?.Span ?? 0);
                double seen = Math.Max(graph.Until ?? graph.Detected.Span ?? 0, fitted.Design.Names[^1].Time!.Value),
                    end = End(seen);
                int before = Math.Max(1, (int)(GraphTimes * (seen - start) / (end - start)));
                double[] times =
                [
                    .. Spaced(start, seen, before), .. Spaced(seen, end, end > seen ? Math.Max(1, GraphTimes - before) : 0),
                ];
                return (new(endless, graph, options with { Matching = options.Matching with { Time = times } }), _ => seen);
            case ObservedData.Series or ObservedData.SeriesSet:
                ObservedData.Series[] all = SeriesRules.Align(fitted.Data.AllSeries, null);
                double until = End(all.Max(series => series.Points[^1].Time));
                AbcProblem problem =
                    new(endless, new ObservedData.SeriesSet([.. all.Select(series => Extend(series, until))]), options);
                return (problem, name => all.First(series => series.Label == name).Points[^1].Time);
            default:
                return maxTime is null
                    ? (fitted, _ => 0)
                    : throw Require.NoEffect("MaxTime", "on a fit to final sizes");
        }
    }

    private static ObservedData.Series Extend(ObservedData.Series series, double until)
    {
        SeriesPoint last = series.Points[^1];
        double ahead = Math.Floor((until - last.Time) / last.Step + 1e-9);
        if (ahead > MostSteps)
        {
            throw new EpiException(
                Require.OutOfRange,
                $"MaxTime is {until}, over {MostSteps:N0} steps past the data. Give an earlier one.",
                EpiErrorKind.LimitExceeded);
        }

        // Later counts are predicted as they will be once every report is in.
        IEnumerable<SeriesPoint> more =
            Enumerable.Range(1, (int)ahead).Select(step => last with { Time = last.Time + step * last.Step, Count = 0 });
        return ahead > 0 && series.AsOf is not null
            ? series with { Points = [.. series.Points, .. more], AsOf = null, ReportingDelay = null }
            : series with { Points = [.. series.Points, .. more] };
    }

    private static IEnumerable<double> Spaced(double after, double until, int count) =>
        Enumerable.Range(1, count).Select(place => place == count ? until : after + (until - after) * place / count);

    /// <summary>
    /// A graph's design counts the detections since the time before. Running totals are what a forecast is asked for.
    /// </summary>
    private static double[] Totals(AbcProblem problem, double[] statistics)
    {
        Dictionary<string, double> sums = [];
        return problem.Design is not GraphDesign ? statistics : [.. problem.Design.Names.Zip(statistics, (name, value) =>
            CountsDetections(name.Name) ? sums[name.Name] = sums.GetValueOrDefault(name.Name) + value : value)];
    }
}
