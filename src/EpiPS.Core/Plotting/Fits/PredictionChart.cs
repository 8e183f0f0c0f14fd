using EpiPS.Inference;

namespace EpiPS.Plotting;

/// <summary>What a fitted model predicts, against what was observed, with a panel for each statistic.</summary>
internal static class PredictionChart
{
    public static Chart Of(AbcFit fit, ChartOptions options) => Of(new FitPredictions(fit, options), options);

    public static Chart Of(PredictiveCheck check, ChartOptions options) =>
        Draw(
            "Predictions against the data", check.Statistics, (check.Runs, check.Seed), check.Fit.Problem, options,
            isCumulative: false, fittedUntil: null);

    internal static Chart Of(FitPredictions forecast, ChartOptions options)
    {
        double? until = forecast.Statistics[^1].Time > forecast.FittedUntil ? forecast.FittedUntil : null;
        string title = until is null ? "Predictions against the data" : "Forecast against the data";
        return Draw(
            title,
            forecast.Statistics,
            (forecast.Runs, forecast.Seed),
            forecast.Problem,
            options,
            forecast.IsCumulative,
            until);
    }

    /// <summary>A statistic in the reader's words.</summary>
    internal static string Describe(string statistic, bool isCumulative) => statistic switch
    {
        "Spontaneous" => isCumulative ? "People found spontaneously" : "Newly found spontaneously",
        Course.Traced => isCumulative ? "People found by tracing" : "Newly found by tracing",
        Course.Detections => isCumulative ? "People detected" : "Newly detected",
        "Edges" => "Links among the detected",
        "Components" => "Clusters",
        "LargestComponent" => "People in the largest cluster",

        _ => $"{statistic} (people)",
    };

    /// <summary>The same for one of a fit's, where a series says what it counts and for how long.</summary>
    internal static string Describe(string statistic, AbcProblem problem, Scale time, bool isCumulative)
    {
        if (problem.Observer is not SeriesObserver observer)
        {
            return Describe(statistic, isCumulative);
        }

        ObservedData.Series series = observer.Series.First(one => one.Label == statistic);
        if (series.IsPrevalence)
        {
            return series is { Name: null, Compartment: null } ? "People infectious" : $"{statistic} (people)";
        }

        string counted = series switch
        {
            { Name: { } name } => name,
            { Transition: { } transition } => transition,
            { Compartment: null } => "New cases",
            { Compartment: var name } when name.Equals(Course.Infectious, StringComparison.OrdinalIgnoreCase) => "Onsets",
            { Compartment: var name } => $"Entries to {name}",
        };
        bool isEven = series.Points.All(point => point.Step == series.Points[0].Step);
        return $"{counted} per {(isEven ? time.Span(series.Points[0].Step) : "step")}";
    }

    private static Chart Draw(
        string title, IReadOnlyList<PredictedStatistic> statistics, (int Runs, long Seed) source, AbcProblem problem,
        ChartOptions options, bool isCumulative, double? fittedUntil)
    {
        Scale time = options.TimeScale(problem.StartDate);
        PlotPanel[] panels = statistics[0].Time is null
            ? [Panel(
                new("Outbreaks, from the smallest") { IsWhole = true },
                "Final size (people)",
                [.. statistics.Select((one, rank) => one with { Time = rank + 1 })],
                null)]
            : [.. statistics.GroupBy(one => one.Statistic)
                .Select(same => Panel(time, Describe(same.Key, problem, time, isCumulative), [.. same], fittedUntil))];
        return new(
            title,
            $"{Figures.Count(source.Runs, "simulation")} from the posterior, "
                + $"observed as the data were{(fittedUntil is null ? "" : ", and after the line continued from them")}; "
                + $"seed {Figures.Plain(source.Seed)}.",
            panels)
        {
            Columns = Math.Min(panels.Length, 2),
            Legend = new(
            [
                new("Observed", Palette.Ink, Mark.Dot), new("Median", Palette.Blue),
                new("95% of simulations", Palette.Blue.Faded(), Mark.Box),
                .. fittedUntil is null ? (Key[])[] : [new("End of the fitted data", Palette.FaintInk, Mark.Dashes)],
            ]),
        };
    }

    private static PlotPanel Panel(Scale across, string amount, PredictedStatistic[] values, double? fittedUntil)
    {
        // A lone value has no neighbour to stretch a band to.
        PredictedStatistic[] band = values is [var only]
            ? [only with { Time = only.Time - 0.25 }, only with { Time = only.Time + 0.25 }]
            : values;
        double[] times = [.. band.Select(one => one.Time!.Value)];
        PlotPanel panel = new PlotPanel(across, Scale.FromZero(amount) with { IsWhole = true })
            .Band(times, band.Select(one => one.Lower), band.Select(one => one.Upper), Palette.Blue.Faded())
            .Line(times.Zip(band.Select(one => one.Median)), Palette.Blue)
            .Dots(values.Select(one => (one.Time!.Value, one.Observed)), Palette.Ink, values.Length > 200 ? 1.5 : 2.5);
        return fittedUntil is { } end ? panel.Rule(end, Palette.FaintInk) : panel;
    }
}
