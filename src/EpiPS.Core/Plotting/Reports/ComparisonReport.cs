using EpiPS.Simulation;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>The report on scenarios against a baseline.</summary>
internal static class ComparisonReport
{
    private const int MostSentences = 3;

    public static Report Of(IReadOnlyList<ScenarioComparison> comparisons, ChartOptions options)
    {
        Scenario Replay(string label, Ensemble ensemble) => new(label, [.. ensemble.Simulate(options.Work)]);
        Ensemble[] baselines = [.. comparisons.Select(row => row.BaselineRuns).Distinct()];
        Scenario[] scenarios =
        [
            .. baselines.Select(
                (ensemble, place) => Replay(baselines.Length == 1 ? "Baseline" : $"Baseline {place + 1}", ensemble)),
            .. comparisons.Select(row => Replay(row.Scenario, row.ScenarioRuns)),
        ];
        ScenarioComparison[] ranked = [.. comparisons.OrderByDescending(row => row.CasesAverted)];
        IEnumerable<string> unclear = comparisons.Where(row => row.CasesAvertedLower < 0 && row.CasesAvertedUpper > 0)
            .Select(row => $"The effect of {row.Scenario} cannot be told from chance. More -Runs would narrow its interval.");
        Report report = new Report("Scenario comparison")
            .Finding([
                .. comparisons
                    .DistinctBy(row => row.BaselineCases)
                    .Select(row =>
                        $"The baseline gives {Figures.Of(row.BaselineCases)} infections on average over "
                            + $"{Count(row.Runs, "run")}."),
                .. ranked.Take(MostSentences).Select(Sentence),
            ])
            .Warnings([.. unclear, .. EnsembleReport.Warnings(scenarios)])
            .Heading("Effects")
            .Table(
                "Means over paired runs, with 95% confidence intervals",
                ["Scenario", "Infections", "Averted", "Change of the peak", "Doses", "Isolations"], comparisons.Select(Row))
            .Figure(ComparisonChart.Of(comparisons));
        if (TradeOffChart.HasCosts(comparisons))
        {
            report.Figure(TradeOffChart.Of(comparisons));
        }

        Scenario baseline = scenarios[Array.IndexOf(baselines, ranked[0].BaselineRuns)];
        Scenario best = scenarios[baselines.Length + comparisons.ToList().IndexOf(ranked[0])];
        SimulationRun without = OutbreakPlayer.Typical(baseline.Runs);
        report.Figure(CurveChart.Of(Course.Of(scenarios, options), options)).Heading("One pair of outbreaks")
            .Paragraph("The same random draws under the baseline, and under the scenario that averts the most.")
            .Play(without, baseline.Label, options).Play(best.Runs[without.Run - 1], best.Label, options);
        report.Repeat(
            ("Seed", Provenance.Text(comparisons.Select(row => row.Seed).Distinct())),
            ("Runs", Provenance.Text(comparisons.Select(row => row.Runs).Distinct())));
        return report.Sources(scenarios);
    }

    private static string[] Row(ScenarioComparison row) =>
    [
        row.Scenario,
        Figures.Of(row.ScenarioCases),
        $"{Figures.Of(row.CasesAverted)} ({Range(row.CasesAvertedLower, row.CasesAvertedUpper)})",
        $"{Figures.Of(row.PeakChange)} ({Range(row.PeakChangeLower, row.PeakChangeUpper)})",
        Figures.Of(row.Doses),
        Figures.Of(row.Isolations),
    ];

    private static string Length(ScenarioComparison row, double time) =>
        row.ScenarioRuns.Model.Timescale is var clock && clock == Graphs.Timescale.None
            ? $"{Figures.Of(time)} units of time"
            : $"{Figures.Of(time / clock.Day)} days";

    /// <summary>Of the infections averted or, where they are more, added.</summary>
    private static double[] Bounds(ScenarioComparison row) =>
        row.CasesAverted < 0 ? [-row.CasesAvertedUpper, -row.CasesAvertedLower] : [row.CasesAvertedLower, row.CasesAvertedUpper];

    private static string Sentence(ScenarioComparison row) =>
        $"{row.Scenario} {(row.CasesAverted < 0 ? "adds" : "averts")} {Figures.Of(Math.Abs(row.CasesAverted))} infections"
        + $" (95% interval {Range(Bounds(row)[0], Bounds(row)[1])})"
        + (row.BaselineCases > 0 ? $", or {Percent(Math.Abs(row.CasesAverted) / row.BaselineCases)} of the baseline's" : "")
        + (row.Doses > 0 ? $", with {Figures.Of(row.Doses)} doses." : ".")
        + (row.QuarantineTime > 0 ? $" Quarantine adds up to {Length(row, row.QuarantineTime)}." : "")
        + (row.ClosureTime > 0 ? $" Closures add up to {Length(row, row.ClosureTime)}." : "")
        + (row.Tests > 0 ? $" It takes {Figures.Of(row.Tests)} tests." : "");
}
