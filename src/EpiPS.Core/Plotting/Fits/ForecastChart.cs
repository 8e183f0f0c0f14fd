using EpiPS.Inference;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>Observed counts as bars, with the 50% and 95% bands of forecasts, nowcasts and back-tests.</summary>
internal static class ForecastChart
{
    /// <summary>A chart shows so many steps of the past, or so many times the horizon if that is more.</summary>
    private const int StepsShown = 60;
    private const int HorizonsShown = 3;
    private const int MostPanels = 12;

    private const double OuterOpacity = 0.18;
    private const double InnerOpacity = 0.3;

    public static Chart Of(IReadOnlyList<ForecastStep> rows, ChartOptions options)
    {
        IGrouping<Prediction, int>[] shown = [.. rows.GroupBy(row => row.Source, row => row.Place)];
        shown = shown.All(one => one.Key.Scenario == "Averted") ? shown : [.. shown.Where(one => one.Key.Scenario != "Averted")];
        string?[] scenarios = [.. shown.Select(one => one.Key.Scenario).Distinct()];
        OxyColor[] colors = Palette.For(scenarios.Length);
        bool isNowcast = shown[0].Key.Completeness is not null;
        var series = shown.GroupBy(one => one.Key.Series).ToArray();
        PlotPanel[] panels =
        [
            .. series.Take(MostPanels).Select(same =>
            {
                Prediction first = same.First().Key;
                double from = first.Steps[^1].Time - first.Steps[0].Step * Math.Max(
                    StepsShown, isNowcast ? 0 : (HorizonsShown + 1) * first.Steps.Length);
                PlotPanel panel = Observed(first, first.Observed.Where(point => point.Time >= from), options, series.Length > 1);
                foreach (IGrouping<Prediction, int> one in same)
                {
                    int[] places = [.. one.Distinct().Order().Where(place => one.Key.Steps[place].Time >= from)];
                    Fan(panel, one.Key, places, colors[Array.IndexOf(scenarios, one.Key.Scenario)]);
                }

                return isNowcast ? panel : panel.Rule(first.Steps[0].Time, Palette.FaintInk);
            }),
        ];
        string caption =
            isNowcast ? "What each step will come to once its late reports are in." : "The dashed line is the end of the data.";
        return new(isNowcast ? "Nowcast" : "Forecast", caption, panels)
        {
            Columns = Math.Min(panels.Length, 2),
            Legend = LegendOf(isNowcast ? "Reported so far" : "Observed",
                scenarios.Zip(colors, (name, color) => new Key(name ?? "Median", color))),
            Warnings = series.Length > MostPanels
                ? [$"Only the first {MostPanels} of {series.Length} series are drawn. Pick others with Where-Object."]
                : [],
        };
    }

    /// <summary>Only origins whose forecasts do not overlap are drawn.</summary>
    public static Chart Of(IReadOnlyList<BackTest> tests, ChartOptions options)
    {
        PlotPanel[] panels =
        [
            .. tests.Select(test =>
            {
                PlotPanel panel = Observed(test.Predictions[0], test.Data.Points, options, tests.Count > 1);
                double free = double.MinValue;
                foreach (Prediction forecast in test.Predictions.Where(forecast => forecast.Steps[0].Time > free))
                {
                    Fan(panel, forecast, [.. Enumerable.Range(0, forecast.Steps.Length)], Palette.Blue);
                    free = forecast.Steps[^1].Time;
                }

                return panel;
            }),
        ];
        return new("Forecasts from earlier origins",
            tests is [var only] ? only.Verdict : "Each fan was made from the counts before it.", panels)
        {
            Columns = Math.Min(panels.Length, 2),
            Legend = LegendOf("Observed", [new("Median", Palette.Blue)]),
        };
    }

    private static Legend LegendOf(string observed, IEnumerable<Key> lines) => new(
    [
        new(observed, Palette.Grey, Mark.Box), .. lines, new("50%", Palette.Blue.Faded(OuterOpacity + InnerOpacity), Mark.Box),
        new("95%", Palette.Blue.Faded(OuterOpacity), Mark.Box),
    ]);

    private static PlotPanel Observed(Prediction forecast, IEnumerable<SeriesPoint> points, ChartOptions options, bool isNamed)
    {
        const double gap = 0.05;
        double step = forecast.Steps[0].Step;
        string unit = forecast.Axis.StartDate is null || step is not (1 or 7) ? "step" : step == 1 ? "day" : "week";
        string amount = forecast.Moment is null ? $"Count per {unit}"
            : forecast.Series is "Edges" or GraphObserver.Components ? PredictionChart.Describe(
                forecast.Series, isCumulative: true)
            : "People";
        Scale upright = forecast.Scenario == "Averted" ? new($"Averted: {amount}") : Scale.FromZero(amount);
        var panel = new PlotPanel(options.TimeScale(forecast.Axis.StartDate), upright with { IsWhole = true })
        {
            Heading = isNamed || forecast.Series != Course.Incidence ? forecast.Series : null,
        };
        return forecast.Moment is { } moment
            ? panel.Dots(points.Select(point => (point.Time + moment * point.Step, point.Count)), Palette.Grey)
            : panel.Bars(points.Select(point =>
                (point.Time + gap * point.Step, point.Time + (1 - gap) * point.Step, 0.0, point.Count)), Palette.Grey);
    }

    /// <summary>Counts go through the middle of each step, and out to the ends of the first and the last.</summary>
    private static void Fan(PlotPanel panel, Prediction forecast, int[] places, OxyColor color)
    {
        if (places.Length == 0)
        {
            return;
        }

        SeriesPoint first = forecast.Steps[places[0]];
        SeriesPoint last = forecast.Steps[places[^1]];
        double[] times =
            [.. places.Select(place => forecast.Steps[place].Time + (forecast.Moment ?? 0.5) * forecast.Steps[place].Step)];
        if (forecast.Moment is null || places.Length == 1)
        {
            times = [first.Time, .. times, last.Time + last.Step];
            places = [places[0], .. places, places[^1]];
        }

        double[] At(double level) => Array.ConvertAll(places, place => forecast.Quantile(place, level));
        panel.Band(times, At(0.025), At(0.975), color.Faded(OuterOpacity))
            .Band(times, At(0.25), At(0.75), color.Faded(InnerOpacity))
            .Line(times.Zip(At(0.5)), color);
    }
}
