using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Simulation;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>
/// Who infected whom, with each infection at its time. A branch gets as many rows as it has ends, so none cross.
/// </summary>
internal static class TreeChart
{
    private const int MostInfections = 2000;
    private const string Time = "InfectionTime";
    private const string Infector = "Infector";

    public static bool IsTree(ContactGraph graph) =>
        graph.FindColumn(Time) is { IsNumeric: true } && graph.FindColumn(Infector) is not null;

    /// <summary>Whether it is an observed graph whose links can be drawn over time.</summary>
    public static bool HasChains(ContactGraph graph) =>
        graph is { Links: not null, Span: not null } && graph.FindColumn(NodeColumn.DetectionTime) is not null;

    public static Chart Of(SimulationRun run, ChartOptions options) =>
        Of(new TransmissionTree(run, new Workspace { Cancellation = options.Work.Cancellation }).ToGraph(), options);

    /// <param name="tree">
    /// A graph with the attributes Infector and InfectionTime, as from Get-TransmissionTree, or with observed links.
    /// </param>
    public static Chart Of(ContactGraph tree, ChartOptions options)
    {
        string time = IsTree(tree) ? Time : NodeColumn.DetectionTime;
        tree = IsTree(tree) ? tree : Chains.Of(tree).ToTree();
        double[] all = tree.Column(time, "The Tree chart").Values;
        double[]? generations = time == Time ? null : tree.FindColumn("Generation")!.Values;

        // An observed case can fall ill before its source, which must still come first.
        ContactGraph shown = tree.Induced([.. Enumerable.Range(0, all.Length).Where(node => double.IsFinite(all[node]))
            .OrderBy(node => all[node]).Take(MostInfections).OrderBy(node => generations?[node] ?? 0)]);
        Require.AtLeast(shown.NodeCount, 1, "The number of infections");
        double[] times = shown.FindColumn(time)!.Values;
        NodeColumn infectors = shown.Column(Infector, "The Tree chart");
        int[] parents = [.. times.Select(
            (_, node) => infectors.TextAt(node) is { } id && shown.Ids.IndexOf(id) is var parent && parent < node ? parent : -1)];
        (double[] rows, int rowCount) = Rows(parents);
        NodeColumn? column = options.ColorBy is { } name
            ? shown.Column(name, nameof(options.ColorBy))
            : shown.FindColumn("Generation");
        Coloring coloring = column is null ? Coloring.Plain() : Coloring.Of(column);
        bool hasLabels = times.Length <= NetworkPanel.MostLabels;
        double span = times.Max() > times.Min() ? times.Max() - times.Min() : 1;
        Scale across = options.TimeScale(tree.StartDate) with
        {
            Minimum = times.Min() - span / 50,
            Maximum = times.Max() + span * (hasLabels ? 0.15 : 0.02),
        };
        PlotPanel panel = new PlotPanel(
            across, new("Chains of infection")
            {
                IsBare = true,
                Minimum = -rowCount - 0.5,
                Maximum = 0.5,
            }).Overlay([], (canvas, at) =>
        {
            ScreenPoint At(int node) => at(times[node], -rows[node]);
            canvas.Path(
                Enumerable
                    .Range(0, times.Length)
                    .Where(node => parents[node] >= 0)
                    .Select(node => new[] { At(parents[node]), new(At(parents[node]).X, At(node).Y), At(node) }),
                Paint.Line(Palette.Grey, times.Length > 300 ? 0.5 : 1));
            for (int node = 0; node < times.Length; node++)
            {
                canvas.Circle(
                    At(node), Math.Clamp(45 / Math.Sqrt(times.Length), 1.6, 5), new(coloring.ColorOf(node)),
                    coloring.Tooltip(shown.Ids[node], node));
                double room = Math.Min(90, at(double.PositiveInfinity, 0).X - At(node).X);
                canvas.Text(
                    At(node) + new ScreenVector(6, -7), hasLabels ? Lettering.Small.Shorten(shown.Ids[node], room) : "",
                    Lettering.Small);
            }
        });
        string dated = tree.FindColumn("InfectionTime") is null ? " dated" : "";
        string part = shown.NodeCount < tree.NodeCount ? $"The first {Figures.Of(shown.NodeCount)}{dated} of " : "";
        string caption = $"{part}{Figures.Count(tree.NodeCount, "infection")}. "
            + "Each dot is one, at its time, joined to the infector on its left.";
        return new("Transmission tree", caption, [panel])
        {
            Legend = coloring.Legend,
            PanelHeight = Math.Clamp(80 + 24 * rowCount, 240, 640),
        };
    }

    /// <summary>Each infection stands in the middle of its branch's rows. Parents come before their children.</summary>
    private static (double[] Rows, int Count) Rows(int[] parents)
    {
        var ends = new int[parents.Length];
        for (int node = parents.Length - 1; node >= 0; node--)
        {
            ends[node] = Math.Max(1, ends[node]);
            if (parents[node] >= 0)
            {
                ends[parents[node]] += ends[node];
            }
        }

        // The next free row under each infection, with the first cases under place 0.
        int[] next = new int[parents.Length + 1];
        double[] rows = new double[parents.Length];
        for (int node = 0; node < parents.Length; node++)
        {
            next[node + 1] = next[parents[node] + 1];
            rows[node] = next[node + 1] + ends[node] / 2.0;
            next[parents[node] + 1] += ends[node];
        }

        return (rows, next[0]);
    }
}
