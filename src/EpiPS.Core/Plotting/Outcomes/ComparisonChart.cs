using EpiPS.Simulation;

namespace EpiPS.Plotting;

/// <summary>What each scenario changes against the baseline, with the intervals of the means.</summary>
internal static class ComparisonChart
{
    public static Chart Of(IReadOnlyList<ScenarioComparison> comparisons)
    {
        // The axis counts upwards, and the first scenario belongs on top.
        ScenarioComparison[] rows = [.. comparisons.Reverse()];
        PlotPanel Panel(string title, Func<ScenarioComparison, (double Lower, double Mean, double Upper)> interval)
        {
            (double Lower, double Mean, double Upper)[] values = [.. rows.Select(interval)];
            double least = Math.Min(0, values.Min(value => value.Lower));
            double most = Math.Max(0, values.Max(value => value.Upper));
            double room = most > least ? (most - least) / 20 : 1;
            var panel = new PlotPanel(
                new(title) { Minimum = least - room, Maximum = most + room },
                Scale.Of("", [.. rows.Select(row => row.Scenario)]));
            for (int place = 0; place < values.Length; place++)
            {
                panel.Line([(values[place].Lower, place), (values[place].Upper, place)], Palette.Blue, thickness: 2.5);
            }

            return panel.Rule(0, Palette.FaintInk)
                .Dots(values.Select((value, place) => (value.Mean, (double)place)), Palette.Blue, radius: 4);
        }

        PlotPanel[] panels =
        [
            Panel("Cases averted (infections)", row => (row.CasesAvertedLower, row.CasesAverted, row.CasesAvertedUpper)),
            Panel("Change of the peak (people infectious)", row => (row.PeakChangeLower, row.PeakChange, row.PeakChangeUpper)),
        ];
        return new(
            "Scenarios against the baseline",
            "Means over paired runs, with 95% confidence intervals. The dashed line is no change.",
            panels)
        {
            PanelHeight = Math.Max(130, 70 + 28 * rows.Length),
        };
    }
}
