using EpiPS.Graphs;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Tests.Plotting;

public class CurveChartTests
{
    private static readonly SirModel s_model = new()
    {
        NodeCount = 400,
        WellMixed = true,
        TransmissionRate = 0.006,
        RecoveryRate = 1,
        InitialInfected = 8,
        MaxTime = 10,
    };
    private static readonly EpiCurve s_curve = new(s_model.Runs(40), 0.5);

    private static readonly Course s_fractions = new(
        CourseKind.Equations, [0, 2, 4],
        [new("Susceptible", [0.9, 0.5, 0.25]), new("Infectious", [0.1, 0.25, 0]), new("Incidence", [0.1, 0.4, 0.25])]);

    private static Course Cases(double step, params double[] counts) =>
        new(CourseKind.Observed, [.. counts.Select((_, row) => row * step)], [new("Incidence", counts)]) { Step = step };

    [Fact]
    public void The_line_and_the_band_read_off_the_axes_are_the_mean_and_the_quantiles()
    {
        var picture = new Picture(CurveChart.Of([Course.Of(s_curve)], new() { Series = ["infectious"] }));
        (double X, double Y)[] Points(string paint) =>
            [.. Picture.Strokes(picture.Marks("path", paint, Palette.Vermilion).Single())[0].Select(picture.Read)];
        CurveSeries series = s_curve["Infectious"];

        Assert.Equal(s_curve.Times, Points("stroke").Select(point => Math.Round(point.X, 2)));
        Assert.All(Points("stroke").Zip(series.Mean), pair => Assert.Equal(pair.Second, pair.First.Y, 0.02));
        Assert.Equal(
            s_curve.Times.Zip(series.Lower).Concat(s_curve.Times.Zip(series.Upper)).ToHashSet(),
            Points("fill").Select(point => (Math.Round(point.X, 2), (int)Math.Round(point.Y))).ToHashSet());
    }

    [Fact]
    public void Fractions_are_scaled_to_the_simulated_population_and_stay_fractions_alone()
    {
        ChartOptions options = new() { Series = ["Infectious"] };
        Assert.Equal([40, 100, 0], new CurveSet([Course.Of(s_curve), s_fractions], options).Lines[1].Values);
        Assert.Equal([0.1, 0.25, 0], new CurveSet([s_fractions], options).Lines[0].Values);
        Assert.Contains("25%", new Picture(CurveChart.Of([s_fractions], options)).Texts);
    }

    [Fact]
    public void New_cases_share_the_observed_step_and_stand_at_its_start()
    {
        var curves = new CurveSet([s_fractions, Cases(1, 7, double.NaN, 9)], new() { NodeCount = 100 });
        Assert.Equal([(0, 20), (2, 12.5)], curves.Lines[0].Times.Zip(curves.Lines[0].Values));
        Assert.Equal([(0, 7), (2, 9)], curves.Lines[1].Times.Zip(curves.Lines[1].Values));
    }

    [Fact]
    public void A_band_is_dropped_with_a_warning_when_its_step_is_not_the_observed_one()
    {
        var curves = new CurveSet([Course.Of(s_curve), Cases(1, 7, 9)], new());
        Assert.Equal(2 * s_curve["Incidence"].Mean[1], curves.Lines[0].Values[0]);
        Assert.Null(curves.Lines[0].Lower);
        Assert.Contains("band", Assert.Single(curves.Warnings));
        Assert.NotNull(new CurveSet([Course.Of(s_curve), Cases(0.5, 7, 9)], new()).Lines[0].Lower);
    }

    [Fact]
    public void Dated_courses_share_one_calendar()
    {
        var curves = new CurveSet(
            [Course.Of(s_curve) with { StartDate = new(2025, 1, 1) }, Cases(0.5, 7, 9) with { StartDate = new(2025, 1, 4) }],
            new());
        Assert.Equal([3, 3.5], curves.Lines[1].Times);
    }

    [Fact]
    public void What_cannot_be_compared_is_refused()
    {
        Verify.Refused("MissingNodeCount", () => CurveChart.Of([s_fractions, Cases(1, 7, 9)], new()), "-NodeCount");
        Verify.Refused("UnknownSeries", () => CurveChart.Of([s_fractions], new() { Series = ["Dead"] }), "Infectious");
        Verify.Refused(
            "UnknownSeries", () => CurveChart.Of([Course.Of(s_curve), Cases(1, 7)], new() { Series = ["Removed"] }), "new cases");
        Verify.Refused("InvalidLegend", () => CurveChart.Of([s_fractions], new() { Legend = ["a", "b"] }));
    }

    [Fact]
    public void Scenarios_are_named_by_what_differs() => Assert.Equal(
        ["RecoveryRate = 1", "RecoveryRate = 2.5"],
        Scenario.Of([.. s_model.Runs(2), .. (s_model with { RecoveryRate = 2.5 }).Runs(2)]).Select(scenario => scenario.Label));

    [Fact]
    public void The_stacks_of_a_run_and_of_its_line_list_add_up_to_its_detections()
    {
        var run = (GrowthRun)TestModels.QuickGrowth.Runs(1)[0];
        ContactGraph observed = run.GetObservedGraph();
        Assert.InRange(run.Traced, 1, run.Removed - 1);
        foreach (Chart chart in (Chart[])[DetectionChart.Of(observed, new()), DetectionChart.Of(
            [Course.Of(new EpiCurve([run]))], new())])
        {
            var picture = new Picture(chart);
            double Total(OxyPlot.OxyColor color) =>
                picture.Marks("path", "fill", color).Select(bar => Picture.Strokes(bar)[0].Select(point => picture.Read(point).Y))
                    .Sum(corners => Math.Round(corners.Max() - corners.Min()));
            Assert.Equal((run.Removed - run.Traced, run.Traced), (Total(Palette.Blue), Total(Palette.Vermilion)));
        }
    }

    [Fact]
    public void The_size_histogram_has_the_share_of_each_size()
    {
        SimulationRun[] runs = TestModels.Small.Runs(500);
        var picture = new Picture(SizeChart.Of(Scenario.Of(runs)));
        Bar[] bars = [.. picture.Marks("path", "fill", Palette.Blue).Select(bar => Picture.Strokes(bar)[0].Select(picture.Read))
            .Select(corners => new Bar(
                (int)Math.Round(corners.Average(point => point.X)), (int)Math.Round(5 * corners.Max(point => point.Y))))];
        Assert.Equal(
            runs.CountBy(run => run.FinalSize).OrderBy(size => size.Key).Select(size => new Bar(size.Key, size.Value)),
            bars);
    }

    [Fact]
    public void A_heat_map_sorts_its_levels_as_numbers_and_averages_repeats()
    {
        var picture = new Picture(
            HeatMapChart.Of([new("10", "a", 100), new("9", "a", 300), new("9", "a", 500), new("9", "b", 700)], "X", "Y", "Size"));
        double At(string text, string coordinate) =>
            Picture.Number(picture.All("text").Last(mark => mark.Value == text), coordinate);
        Assert.True(At("9", "x") < At("10", "x"));
        Assert.Equal((At("9", "x"), At("a", "y")), (At("400", "x"), At("400", "y")));
        Assert.Equal((At("10", "x"), At("b", "y")), (At("100", "x"), At("700", "y")));
        Assert.Contains(picture.Texts, text => text.Contains("White cells"));
    }

    [Fact]
    public void A_text_chart_keeps_to_its_width_and_leaves_a_missing_step_empty()
    {
        string[] lines = [.. new TextChart(width: 42, height: 2, ascii: true).Of([Cases(1, 4, double.NaN, 8)], new())];
        Assert.Equal(
            [
                "Incidence: peak 8 at time 2",
                "         8 |                    ##########",
                "           |##########          ##########",
            ],
            lines[..3]);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 42));
    }

    private sealed record Bar(int Size, int Runs);
}
