using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>Which settings of an observed series go together, and which of its numbers can have priors.</summary>
internal static class SeriesRules
{
    public const string Invalid = "InvalidSeries";

    public const int Week = 7;

    private static readonly string[] s_days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    /// <summary>
    /// Each number goes by its series' label, as Deaths.CountDispersion, and without one for all series that have it.
    /// </summary>
    public static IEnumerable<ObservationParameter> Parameters(Series[] all, Func<Series[], ObservedData> gather)
    {
        Series[] Changed(string name, double value, Series? only) => Array.ConvertAll(all, series =>
            only is null || ReferenceEquals(series, only)
                ? Numbers(series).FirstOrDefault(number => number.Name == name).Set?.Invoke(value) ?? series
                : series);

        foreach (string name in all.SelectMany(Numbers).Select(number => number.Name).Distinct())
        {
            yield return new(name, value => gather(Changed(name, value, null)));
        }

        foreach (Series series in all.Where(series => series.Name is not null || all.Length > 1))
        {
            foreach ((string name, _) in Numbers(series))
            {
                yield return new($"{series.Label}.{name}", value => gather(Changed(name, value, series)));
            }
        }
    }

    /// <summary>Checks all but the counts themselves.</summary>
    public static void Check(Series series)
    {
        Require.Probability(series.ReportingProbability ?? 1, nameof(series.ReportingProbability));
        Require.Positive(series.CountDispersion ?? 1, nameof(series.CountDispersion));
        Require.Finite(series.AsOf ?? 0, nameof(series.AsOf));
        foreach (double weight in series.DayOfWeek ?? [])
        {
            Require.NonNegative(weight, "A weight of DayOfWeek");
        }

        string? conflict = series switch
        {
            { Transition: not null, Compartment: not null } => "Give -Transition or -Compartment, not both",
            { Transition: not null, IsPrevalence: true } => "A transition has no prevalence. Give -Compartment",
            { ReportingDelay: not null, IsPrevalence: true } =>
                "A prevalence counts people at one moment, so it has no -ReportingDelay. Leave that out",
            { AsOf: not null, ReportingDelay: null } =>
                "-AsOf needs -ReportingDelay, which says how many reports are still to come",
            { ReportingDelay: { } delay } when !delay.StaysWithin(0, double.PositiveInfinity) =>
                $"The -ReportingDelay {delay} can be negative. Give it min=0",
            { DayOfWeek: { } weights } when weights.Count != Week || weights.Sum() == 0 =>
                "-DayOfWeek takes seven weights, from Monday to Sunday, not all 0",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new EpiException(Require.Conflict, $"{conflict}.");
        }
    }

    /// <summary>The series on one clock, each with its counts in order and none that ends after maxTime.</summary>
    public static Series[] Align(IReadOnlyList<Series> all, double? maxTime)
    {
        if (all.GroupBy(series => series.Label, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new EpiException(Invalid, $"Two series are called '{twice.Key}'. Give each its own -Name.");
        }

        if (all.Any(series => series.StartDate is null) && all.Any(series => series.StartDate is not null))
        {
            throw new EpiException(Invalid, $"Some series have dates and some do not. Give dates to all, or to none.");
        }

        DateTime? start = all.Min(series => series.StartDate);
        Series[] aligned = [.. all.Select(series => Shifted(series, (series.StartDate - start)?.TotalDays ?? 0, maxTime))];
        if (aligned.Length == 0 || aligned.Any(series => series.Points.Count == 0))
        {
            throw new EpiException(
                "NothingObserved",
                $"The series has no count{(maxTime is null ? "" : " that ends by MaxTime")}. Give rows with Time and Count.");
        }

        Array.ForEach(aligned, CheckCounts);
        return aligned;
    }

    public static double EndOf(this Series series, SeriesPoint point) =>
        series.IsPrevalence ? point.Time : point.Time + Require.Positive(point.Step, "A series' Step");

    private static Series Shifted(Series series, double days, double? maxTime) => series with
    {
        Points =
        [
            .. series.Points
                .Select(point => point with { Time = Require.NonNegative(point.Time, "A series' Time") + days })
                .Where(point => !(series.EndOf(point) > maxTime))
                .OrderBy(point => point.Time),
        ],
        AsOf = series.AsOf + days,
        StartDate = series.StartDate?.AddDays(-days),
    };

    private static void CheckCounts(Series series)
    {
        const double rounding = 1e-9;
        Check(series);
        foreach ((SeriesPoint point, SeriesPoint next) in series.Points.Zip(series.Points.Skip(1)))
        {
            if (next.Time == point.Time || series.EndOf(point) - next.Time > rounding * point.Step)
            {
                throw new EpiException(
                    Invalid, $"The counts at the times {point.Time} and {next.Time} overlap. Give one count for each step.",
                    EpiErrorKind.InvalidData);
            }
        }

        if (series.Points[^1].Time >= series.AsOf && !series.IsExtended)
        {
            throw new EpiException(
                Require.Conflict,
                $"The series has a count for time {series.Points[^1].Time}, which is after its -AsOf. Leave out such rows.");
        }

        if (series is { DayOfWeek: not null, IsPrevalence: false } && series.Points.All(point => point.Step % Week == 0))
        {
            throw Require.NoEffect(nameof(series.DayOfWeek), "on counts of whole weeks");
        }
    }

    private static IEnumerable<(string Name, Func<double, Series> Set)> Numbers(Series series)
    {
        yield return (nameof(series.ReportingProbability), value => series with { ReportingProbability = value });
        yield return (nameof(series.CountDispersion), value => series with { CountDispersion = value });
        foreach ((string name, _, Func<double, Distribution> with) in ModelParameter.Arguments(
            nameof(series.ReportingDelay), series.ReportingDelay))
        {
            yield return (name, value => series with { ReportingDelay = with(value) });
        }

        foreach (int day in Enumerable.Range(0, series.DayOfWeek is null ? 0 : Week))
        {
            yield return (
                $"{nameof(series.DayOfWeek)}.{s_days[day]}",
                value => series with
                {
                    DayOfWeek = [.. series.DayOfWeek!.Select((weight, other) =>
                    other == day ? value : weight)]
                });
        }
    }
}
