using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>
/// Epidemic curves. One scenario has a colour for each quantity; several have a colour each, and a panel for each quantity.
/// Runs are solid lines with bands, equations are dashed, and observed counts are dots.
/// </summary>
internal static class CurveChart
{
    public static Chart Of(IReadOnlyList<Course> courses, ChartOptions options)
    {
        var curves = new CurveSet(courses, options);
        Func<PlottedSeries, string> colorKey = curves.HasScenarios ? line => line.Label : line => line.Name;
        PlottedSeries[] lines = [.. curves.Lines.Where(line => line.Course.Kind != CourseKind.Observed)];
        string[] keys = [.. lines.Select(colorKey).Distinct()];
        string[] counted = [.. curves.Lines.Except(lines).Select(line => line.Label).Distinct()];
        OxyColor[] colors = curves.HasScenarios ? Palette.For(keys.Length) : Palette.ForStates(keys);
        OxyColor[] dotColors = [Palette.Ink, .. Enumerable.Reverse(Palette.For(keys.Length + counted.Length - 1))];
        OxyColor ColorOf(PlottedSeries line) => line.Course.Kind == CourseKind.Observed
            ? dotColors[Array.IndexOf(counted, line.Label)]
            : colors[Array.IndexOf(keys, colorKey(line))];

        double[] ends = [.. curves.Lines.SelectMany(line => line.Times.Take(1).Concat(line.Times.TakeLast(1)))];
        Scale time = options.TimeScale(curves.StartDate).Over(ends);
        PlotPanel[] panels =
            [.. curves.Lines.GroupBy(line => curves.HasScenarios || Course.IsPerStep(line.Name) ? line.Name : "")
                .Select(group => Draw(new(time, Amount(curves, group.Key, time)), [.. group], ColorOf))];
        bool hasBothLines = lines.DistinctBy(line => line.Course.Kind).Count() > 1;
        Mark MarkOf(string key) =>
            lines.Any(line => colorKey(line) == key && !IsDashed(line, lines)) ? Mark.Line : Mark.Dashes;
        return new(curves.HasScenarios ? "Epidemic curves" : "Epidemic curve", Caption(curves), panels)
        {
            Columns = panels.Length > 3 ? 2 : 1,
            Legend = new(
            [
                .. keys.Zip(colors, (key, color) => new Key(key, color, MarkOf(key))),
                .. lines.Where(_ => hasBothLines && !curves.HasScenarios).DistinctBy(line => line.Course.Kind)
                    .Select(line => new Key(line.Label, Palette.FaintInk, IsDashed(line, lines) ? Mark.Dashes : Mark.Line)),
                .. counted.Zip(dotColors, (label, color) => new Key(label, color, Mark.Dot)),
            ]),
            Warnings = [.. curves.Warnings],
        };
    }

    /// <summary>Equations are dashed only where there are runs to tell them from.</summary>
    private static bool IsDashed(PlottedSeries line, PlottedSeries[] all) =>
        line.Course.Kind == CourseKind.Equations && all.Any(other => other.Course.Kind == CourseKind.Simulation);

    private static PlotPanel Draw(PlotPanel panel, PlottedSeries[] lines, Func<PlottedSeries, OxyColor> colorOf)
    {
        PlottedSeries[] banded = [.. lines.Where(line => line is { Lower: not null, Upper: not null })];
        Array.ForEach(banded, line =>
            panel.Band(line.Times, line.Lower!, line.Upper!, colorOf(line).Faded(banded.Length > 4 ? 0.1 : 0.2)));
        foreach (PlottedSeries line in lines)
        {
            _ = line.Course.Kind == CourseKind.Observed || line.Times.Length == 1
                ? panel.Dots(line.Times.Zip(line.Values), colorOf(line), line.Times.Length > 200 ? 1.5 : 3)
                : panel.Line(line.Times.Zip(line.Values), colorOf(line), IsDashed(line, lines));
        }

        return panel;
    }

    private static Scale Amount(CurveSet curves, string name, Scale time)
    {
        string unit = curves.IsFractions ? "share of people" : "people";
        string title = name == "" ? char.ToUpperInvariant(unit[0]) + unit[1..]
            : Course.IsPerStep(name) ? $"{(name == Course.Incidence ? "New cases" : name)} per {time.Span(curves.Step)}"
            : $"{name} ({unit})";
        return Scale.FromZero(title) with
        {
            IsPercent = curves.IsFractions,
            IsWhole = !curves.IsFractions && curves.Lines.Any(line => line.Values.Any(value => value > 1)),
        };
    }

    private static string Caption(CurveSet curves)
    {
        int[] runs = [.. curves.Lines.Where(line => line.Course.Kind == CourseKind.Simulation)
            .Select(line => line.Course.Runs).Distinct()];
        string?[] sentences =
        [
            runs is [] ? null
                : runs is [1] ? "One run."
                : $"Mean of {(runs is [var count] ? Figures.Of(count) : Figures.Range(runs.Min(), runs.Max()))} runs.",
            curves.Lines.Any(line => line.Lower is not null) ? "Bands hold 95% of the runs at each time." : null,
            curves.Lines.All(line => line.Course.Kind != CourseKind.Equations) ? null
                : runs is [] ? "Lines solve the equations."
                : "Dashed lines solve the equations.",
            curves.Names.Any(Course.IsPerStep) ? "Counts per step stand at the step's start." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
