using EpiPS.Graphs;
using EpiPS.Simulation;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>Detections in each step, stacked by how people were found.</summary>
internal static class DetectionChart
{
    private const string Title = "Detections by type";
    private const int MostBars = 10_000;

    /// <summary>
    /// From a line list: a graph with DetectionTime. The stacks are by DetectionType, or by the attribute ColorBy.
    /// </summary>
    public static Chart Of(ContactGraph graph, ChartOptions options)
    {
        ContactGraph ordered = ObservedGraph.InDetectionOrder(graph, "The Detections chart");
        double[] times = ObservedGraph.DetectionTimes(ordered);
        Require.AtLeast(times.Length, 1, "The number of people detected");
        double span = times[^1] - times[0];
        double step = Require.Positive(
            options.Step ?? Math.Max(times.All(double.IsInteger) ? 1 : 0, TimeGrid.RoundStep(2.5 * span)), nameof(options.Step));
        double start = Math.Floor(times[0] / step) * step;
        int BarOf(double time) => (int)((time - start) / step + Tolerances.Rounding);
        if (!(span / step < MostBars))
        {
            throw new EpiException(
                Require.OutOfRange, $"A Step of {step} would give over {MostBars:N0} bars. Give a larger -Step.",
                EpiErrorKind.LimitExceeded);
        }

        int steps = BarOf(times[^1]) + 1;
        NodeColumn? column = options.ColorBy is { } name
            ? ordered.Column(name, "ColorBy")
            : ordered.FindColumn(NodeColumn.DetectionType);
        Coloring coloring = column is null ? Coloring.Plain("Detected") : Coloring.ByCategory(column);
        (Key Key, double[] Counts)[] layers = [.. coloring.Legend.Keys.Select(key => (key, new double[steps]))];
        for (int node = 0; node < times.Length; node++)
        {
            Array.Find(layers, layer => layer.Key.Color == coloring.ColorOf(node)).Counts[BarOf(times[node])]++;
        }

        double[] edges = [.. Enumerable.Range(0, steps + 1).Select(place => start + place * step)];
        string title = column is null ? "Detections" : options.ColorBy is null ? Title : $"Detections by {column.Name}";
        return new(
            title, $"{Figures.People(times.Length)} detected.", [Stack(options.TimeScale(graph.StartDate), edges, layers, null)])
        {
            Legend = new([.. layers.Select(layer => layer.Key with { Mark = Mark.Box })]),
        };
    }

    /// <summary>From curves of the growth model, with a panel for each.</summary>
    public static Chart Of(IReadOnlyList<Course> courses, ChartOptions options)
    {
        Key[] keys =
        [
            .. Category.DetectionType.Levels.Zip(Palette.Categories, (level, color) => new Key(level, color, Mark.Box)),
        ];
        IReadOnlyList<string> labels = Scenario.Relabel(
            Scenario.Names([.. courses.Select(course => course.Columns)], "Scenario"), options.Legend);
        IEnumerable<PlotPanel> panels = courses.Zip(labels, (course, label) =>
        {
            if (course[Course.Detections] is not { Values: var all } || course[Course.Traced] is not { Values: var total })
            {
                throw new EpiException(
                    "WrongChart",
                    $"These curves have no detections. Use runs of the growth model, or a graph with detection times.");
            }

            double[] traced = [.. total.Zip(total.Skip(1), (before, after) => after - before)];
            (Key, double[])[] layers = [(keys[0], [.. all.Skip(1).Zip(traced, (sum, part) => sum - part)]), (keys[1], traced)];
            return Stack(
                options.TimeScale(course.StartDate),
                course.Times,
                layers,
                courses.Count > 1 || options.Legend is not null ? label : null);
        });
        return new(Title, courses.Max(course => course.Runs) > 1 ? "Mean over the runs." : "One run.", panels)
        {
            Legend = new(keys),
        };
    }

    private static PlotPanel Stack(Scale time, double[] edges, (Key Key, double[] Counts)[] layers, string? heading)
    {
        Scale amount = Scale.FromZero($"Detections per {time.Span(edges.Length > 1 ? edges[1] - edges[0] : 1)}");
        var panel = new PlotPanel(time, amount with { IsWhole = layers.All(layer => layer.Counts.All(double.IsInteger)) })
        {
            Heading = heading,
        };
        var floor = new double[edges.Length - 1];
        foreach (((_, OxyColor color, _), double[] counts) in layers)
        {
            panel.Bars(
                [.. counts.Select((count, place) => (edges[place], edges[place + 1], floor[place], floor[place] += count))],
                color);
        }

        return panel;
    }
}
