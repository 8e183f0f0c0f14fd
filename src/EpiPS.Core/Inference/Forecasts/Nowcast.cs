using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>What the latest counts will turn out to be, once their late reports are in.</summary>
internal static class Nowcast
{
    /// <summary>Longer delays, in steps, count as this long.</summary>
    public const int MostDelay = 60;

    private const int LeastCases = 10;
    private const double MostCases = 1e12;

    /// <summary>The trend is fitted to the steps that are incomplete and so many before.</summary>
    private const int StepsBefore = 30;

    /// <summary>The delays are drawn so many times, and the trend fitted to each.</summary>
    private const int DelayDraws = 40;

    private static readonly double[] s_bends = [0.01, 0.03, 0.1, 0.3];
    private static readonly double[] s_dispersions = [3, 15, 200];

    /// <param name="cases">The times of event and of report, in days or whole numbers, all reported by the last.</param>
    /// <param name="last">The last day that is known. The last step ends with it.</param>
    public static (Prediction Counts, string? Warning) Of(
        IReadOnlyList<(double Event, double Report)> cases, double last, int step, TimeAxis axis, int runs, long seed,
        CancellationToken cancellation)
    {
        Require.AtLeast(runs, 2, "Runs");
        int Age(double time) => (int)Math.Floor((last - time) / Require.AtLeast(step, 1, "Step"));
        if (cases.Count < LeastCases)
        {
            throw new EpiException(CountSeries.TooFew,
                $"Only {cases.Count} cases were reported by then, and delays need at least {LeastCases}. Give a later -AsOf.");
        }

        int steps = 1 + Age(cases.Min(one => one.Event));
        if (steps > Prediction.MostSteps)
        {
            throw new EpiException(Require.OutOfRange,
                $"The events span over {Prediction.MostSteps:N0} steps. Check the dates, or give a longer -Step.");
        }

        int longest = Math.Min(MostDelay, cases.Max(one => Age(one.Event) - Age(one.Report)));
        int[][] reports = [.. Enumerable.Range(0, steps).Select(_ => new int[longest + 1])];
        foreach ((double happened, double reported) in cases)
        {
            reports[steps - 1 - Age(happened)][Math.Min(longest, Age(happened) - Age(reported))]++;
        }

        double[] counts = Array.ConvertAll(reports, row => (double)row.Sum());
        double[][] draws = Array.ConvertAll(counts, count => Enumerable.Repeat(count, runs).ToArray());
        var delays = new ReportingDelays(reports);
        double[] completeness = Complete(reports, delays, draws, RandomKey.FromSeed(seed).Stream(), cancellation);
        double start = last + 1 - steps * step;
        SeriesPoint[] points =
            [.. counts.Select((count, place) =>
                new SeriesPoint(place * step + (axis.StartDate is null ? start : 0), count, step))];
        var nowcast = new Prediction("Incidence", axis.StartDate is null ? axis : axis.Shift(start), points, draws)
        {
            FirstHorizon = 1 - steps,
            Observed = points,
            Completeness = completeness,
        };
        string? warning = delays.IsTooEarly
            ? "Reports are rising so fast that an outbreak which explodes cannot be told from a backlog that is being cleared. "
                + "Do not rely on this nowcast."
            : null;
        return (nowcast, warning);
    }

    /// <summary>Adds the reports to come to the draws, and gives each step's share reported.</summary>
    private static double[] Complete(
        int[][] reports, ReportingDelays delays, double[][] draws, RandomStream random, CancellationToken cancellation)
    {
        int longest = reports[0].Length - 1;
        int[] steps = [.. Enumerable.Range(0, reports.Length).TakeLast(longest + StepsBefore)];
        double[][] completeness = new double[DelayDraws][];
        for (int draw = 0; draw < DelayDraws; draw++)
        {
            double[] byAge = delays.DrawCompleteness(ref random);
            completeness[draw] = [.. reports.Select((_, step) => byAge[Math.Min(longest, reports.Length - 1 - step)])];
        }

        double[] usual = [.. reports.Select((_, step) => completeness.Average(shares => shares[step]))];

        // Reports that come in batches tell less than their number.
        double[] counts = Array.ConvertAll(steps, step => reports[step].Sum() / delays.Clustering);
        double[] Seen(double[] shares) => Array.ConvertAll(steps, step => shares[step] / delays.Clustering);
        SmoothTrend[] trends =
            [.. from bend in s_bends from dispersion in s_dispersions select new SmoothTrend(
                counts, Seen(usual), bend, dispersion)];
        double sum = 0;
        double[] sums =
            [.. LogWeights.Normalize(Array.ConvertAll(trends, trend => trend.LogEvidence)).Select(weight => sum += weight)];
        for (int draw = 0; draw < DelayDraws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] seen = Seen(completeness[draw]);
            SmoothTrend near = trends[Search.FirstAbove(sums, (draw + 0.5) / DelayDraws)];
            var trend = new SmoothTrend(counts, seen, near.Bend, near.Dispersion, near);
            for (int run = draw; run < draws[0].Length; run += DelayDraws)
            {
                double[] expected = trend.Draw(ref random);
                for (int place = steps.Length - longest; place < steps.Length; place++)
                {
                    double size =
                        random.NextGamma(trend.Dispersion + counts[place]) / (trend.Dispersion / expected[place] + seen[place]);
                    double toCome = size * (1 - completeness[draw][steps[place]]);
                    draws[steps[place]][run] += DrawReports(Math.Min(toCome, MostCases), delays.Clustering, ref random);
                }
            }
        }

        return usual;
    }

    private static long DrawReports(double mean, double clustering, ref RandomStream random) =>
        random.NextNegativeBinomial(mean, clustering > 1 && mean > 0 ? mean / (clustering - 1) : double.PositiveInfinity);
}
