using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>One series' forecasts from earlier origins, each made from the counts until then, beside persistence.</summary>
public sealed class BackTest
{
    // An origin is a step from the fourth, with so many cases seen, and at most this share of all.
    private const int FirstOrigin = 4;
    private const double LeastCases = 30;
    private const double MostShare = 0.99;

    /// <summary>Each origin of a model costs a fit.</summary>
    private const int UsualRefits = 8;
    private const int BaselineRuns = 10_000;

    private BackTest(CountSeries series, IReadOnlyList<(int Length, Prediction Forecast)> made, long seed)
    {
        Data = series;
        Predictions = [.. made.Select(one => one.Forecast)];
        List<ForecastScore> scores = [];
        List<double> gains = [];
        double baseline = 0;
        foreach ((int length, Prediction forecast) in made)
        {
            RandomStream random = RandomKey.FromSeed(seed)[length][0].Stream();
            var unchanged =
                new Prediction(series.Name, series.Axis, forecast.Steps,
                    Persistence.Forecast(series.Counts[..length], forecast.Steps.Length, BaselineRuns, ref random));
            gains.Add(0);
            foreach (int place in Enumerable.Range(0, forecast.Steps.Length).Where(place => IsKnown(series, length + place)))
            {
                scores.Add(QuantileForecast.Of(forecast, place).Against(series.Counts[length + place]));
                double own = QuantileForecast.Of(unchanged, place).Against(series.Counts[length + place]).Score;
                baseline += own;
                gains[^1] += own - scores[^1].Score;
            }
        }

        Forecasts = scores.ToArray();
        BaselineScore = baseline / scores.Count;
        Seed = seed;

        // Forecasts from neighbouring origins share their counts, and so are worth fewer independent ones.
        double independent = (double)gains.Count / Predictions[0].Steps.Length;
        bool isSure = independent >= 2 && Math.Abs(
            gains.Average()) > 2 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(gains) / Math.Sqrt(independent);
        string finding = RelativeScore < 1 ? isSure ? "has skill" : "may have skill" : "has no skill";
        Verdict = Message.Invariant(
            $"The forecast {finding}: over {Origins} origins it scored {100 * Math.Abs(1 - RelativeScore):0}% "
                + $"{(RelativeScore < 1 ? "better" : "worse")} "
                + $"than assuming no change{(isSure ? "" : ", which could be chance")}, "
                + $"and its 90% intervals held {100 * Coverage90:0}% of the counts.");
    }

    public string Series => Data.Name;

    public int Origins => Predictions.Length;

    /// <summary>The mean weighted interval score, and that of persistence.</summary>
    public double Score => Forecasts.Average(score => score.Score);

    public double BaselineScore { get; }

    /// <summary>Below 1 is better than persistence.</summary>
    public double RelativeScore => Score == BaselineScore ? 1 : Score / BaselineScore;

    public double Coverage50 => Forecasts.Average(score => score.Covered50 is true ? 1 : 0);

    public double Coverage90 => Forecasts.Average(score => score.Covered90 is true ? 1 : 0);

    public double Bias => Forecasts.Average(score => score.Bias);

    public string Verdict { get; }

    public long Seed { get; }

    /// <summary>Each origin's and horizon's score.</summary>
    public IReadOnlyList<ForecastScore> Forecasts { get; }

    internal CountSeries Data { get; }

    internal Prediction[] Predictions { get; }

    /// <param name="most">The most origins, spread evenly.</param>
    internal static BackTest OfRenewal(
        CountSeries series, Distribution interval, int? horizon, int? most, int runs, long seed, CancellationToken cancellation)
    {
        int steps = Prediction.HorizonFor(horizon, series.Step);
        var filter = new RenewalFilter(series, new(interval, series.Step), seed);
        List<(int, Prediction)> made = [];
        foreach (int length in OriginsOf(series, steps, most ?? int.MaxValue))
        {
            filter.ReadUntil(length, cancellation);
            made.Add((length, RenewalForecast.Of(series, filter, steps, runs, cancellation)));
        }

        return new(series, made, seed);
    }

    /// <summary>Fits the model anew at each origin of its first series.</summary>
    internal static IEnumerable<BackTest> OfFit(AbcFit fit, int? horizon, int? most, int runs, long seed, WorkOptions work)
    {
        AbcProblem problem = fit.Problem;
        if (problem.Observer is not SeriesObserver observer || observer.Series.Any(series => series.AsOf is not null)
            || problem.Options is { DistanceFunction: null, DistanceFunctionName: not null })
        {
            throw new EpiException(
                "CannotBackTest",
                $"A back-test repeats a fit to complete counts, with a built-in distance. To check other fits, use Test-AbcFit.");
        }

        CountSeries[] all = Array.ConvertAll(observer.Series, series =>
            CountSeries.Of(
                series.Label, series.Axis ?? Graphs.TimeAxis.Zero, series.Points.Select(point => new CountRow(point))));
        int steps = Prediction.HorizonFor(horizon, all[0].Step);
        List<(int, Prediction)>[] made = Array.ConvertAll(all, _ => new List<(int, Prediction)>());
        foreach (int length in OriginsOf(all[0], steps, most ?? UsualRefits))
        {
            double end = observer.Series[0].EndOf(new(all[0].TimeOf(length - 1), 0, all[0].Step));
            AbcFit earlier = Abc.Fit(problem.Candidates, problem.Data, problem.Options with { MaxTime = end, Seed = seed }, work);
            Prediction[] forecasts = new FitForecast(earlier, steps, null, runs, seed, work).Predict([], withStates: false);
            for (int place = 0; place < all.Length; place++)
            {
                int known = (int)Math.Round((forecasts[place].Steps[0].Time - all[place].Start) / all[place].Step);
                if (IsKnown(all[place], known))
                {
                    made[place].Add((known, forecasts[place]));
                }
            }
        }

        return [.. all.Zip(made).Where(pair => pair.Second.Count > 0)
            .Select(pair => new BackTest(pair.First, pair.Second, seed))];
    }

    private static bool IsKnown(CountSeries series, int step) =>
        step < series.Length && !double.IsNaN(series.Counts[step]) && series.Completeness[step] == 1;

    /// <summary>How many steps are known at each origin.</summary>
    private static int[] OriginsOf(CountSeries series, int horizon, int most)
    {
        double CasesIn(int length) => series.Counts.Take(length).Where(double.IsFinite).Sum();
        double total = CasesIn(series.Length);
        int[] all =
        [
            .. Enumerable.Range(FirstOrigin, Math.Max(0, series.Length - horizon - FirstOrigin + 1))
                .Where(length =>
                    IsKnown(series, length - 1) && Enumerable.Range(length, horizon).Any(step => IsKnown(series, step)))
                .Where(length => CasesIn(length) is var cases && cases >= LeastCases && cases <= MostShare * total),
        ];
        if (all.Length == 0)
        {
            throw new EpiException(
                CountSeries.TooFew,
                $"{series.Name} has no origin to test from: that takes {FirstOrigin} steps and {LeastCases} cases, "
                    + $"and {horizon} more steps with cases after them. Give more counts, or a shorter -Horizon.");
        }

        return all.Length <= Require.AtLeast(most, 1, "OriginCount") ? all
            : [.. Enumerable.Range(0, most).Select(place => all[(2 * place + 1) * all.Length / (2 * most)])];
    }
}
