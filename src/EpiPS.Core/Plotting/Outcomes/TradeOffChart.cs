using EpiPS.Simulation;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>Each scenario's cases averted against its costs, with a panel for each cost that any of them has.</summary>
internal static class TradeOffChart
{
    public static bool HasCosts(IReadOnlyList<ScenarioComparison> rows) => CostsOf(rows).Any();

    public static Chart Of(IReadOnlyList<ScenarioComparison> rows)
    {
        OxyColor[] colors = Palette.For(rows.Count);
        double least = Math.Min(0, rows.Min(row => row.CasesAvertedLower));
        double most = Math.Max(least + 1, rows.Max(row => row.CasesAvertedUpper));
        PlotPanel Panel((string Title, double[] Values) cost)
        {
            double room = cost.Values.Max() / 20;
            var panel = new PlotPanel(
                new(cost.Title) { Minimum = -room, Maximum = cost.Values.Max() + room },
                new("Cases averted") { Minimum = least, Maximum = most + (most - least) / 20 });
            foreach ((ScenarioComparison row, double value, OxyColor color) in rows.Zip(cost.Values, colors))
            {
                panel.Line([(value, row.CasesAvertedLower), (value, row.CasesAvertedUpper)], color)
                    .Dots([(value, row.CasesAverted)], color, radius: 5);
            }

            return panel;
        }

        PlotPanel[] panels = [.. CostsOf(rows).Select(Panel)];
        if (panels.Length == 0)
        {
            throw new EpiException(
                "NoCosts", $"These scenarios have no doses, tests, isolations, quarantine or closure. Use -Chart Comparison.");
        }

        return new(
            "Benefit against cost", "Means over paired runs, with 95% confidence intervals. Up and left is better.", panels)
        {
            Columns = Math.Min(2, panels.Length),
            Legend = new([.. rows.Zip(colors, (row, color) => new Key(row.Scenario, color, Mark.Dot))]),
        };
    }

    private static IEnumerable<(string Title, double[] Values)> CostsOf(IReadOnlyList<ScenarioComparison> rows)
    {
        Graphs.Timescale clock = rows[0].ScenarioRuns.Model.Timescale;
        string time = clock == Graphs.Timescale.None ? "Time" : "Days";
        (string Title, Func<ScenarioComparison, double> Value)[] costs =
        [
            ($"{time} in quarantine, over all people", row => row.QuarantineTime / clock.Day),
            ($"{time} of closure", row => row.ClosureTime / clock.Day),
            ("Tests", row => row.Tests),
            ("Doses", row => row.Doses),
            ("Isolations", row => row.Isolations),
        ];
        return costs.Select(cost => (cost.Title, Values: rows.Select(cost.Value).ToArray())).Where(cost => cost.Values.Max() > 0);
    }
}
