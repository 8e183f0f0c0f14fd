using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>The report on the runs of one or more models.</summary>
internal static class EnsembleReport
{
    private const int FewestRuns = 100;
    private const int MostSentences = 4;
    private const int MostScenarios = 12;
    private const int MostPeople = 10;

    public static Report Of(IReadOnlyList<Scenario> scenarios, ChartOptions options)
    {
        if (scenarios.Count > MostScenarios)
        {
            throw new EpiException(
                "TooLargeToDraw",
                $"A report takes {MostScenarios} scenarios, and these runs are of {scenarios.Count}. "
                    + $"Pick some, or draw the sweep with Export-EpiPlot.",
                EpiErrorKind.LimitExceeded);
        }

        OutbreakReport[] sizes = [.. scenarios.Select(scenario => OutbreakReport.Measure(scenario.Runs, options: options.Work))];
        Scenario first = scenarios[0];
        Report report = new Report("Simulated outbreaks")
            .Finding(scenarios.Count == 1 ? Finding(first, sizes[0], options) : Ranking(scenarios, sizes))
            .Warnings(Warnings(scenarios))
            .Heading("Outcomes")
            .Table(
                "Median, with the range that holds 95% of the runs",
                ["Scenario", "Runs", "Final size", "Peak", "Time of the peak", "Duration", "Major outbreaks"],
                scenarios.Zip(sizes, Row))
            .Paragraph("The final size counts people ever infected, and the peak those infectious at once. "
                + $"A major outbreak reaches {Percent(OutbreakReport.DefaultMajorFraction)} of the people.")
            .Figure(CurveChart.Of(Course.Of(scenarios, options), options))
            .Figure(SizeChart.Of(scenarios));
        if (scenarios.Count == 1 && first.Runs.Count > 1 && first.Ensemble.Model.Graph is not null)
        {
            IEnumerable<NodeRisk> people = sizes[0]
                .Nodes.Where(node => node.Risk is not null)
                .OrderByDescending(node => node.Risk);
            report.Table(
                "The people most at risk, in runs that others started",
                ["Person", "Infected in"],
                people.Take(MostPeople).Select(node => new[] { node.Id, Percent(node.Risk!.Value) }));
        }

        return report.Heading("One outbreak")
            .Play(OutbreakPlayer.Typical(first.Runs), scenarios.Count > 1 ? first.Label : null, options)
            .Repeat().Sources(scenarios);
    }

    internal static IEnumerable<string> Warnings(IReadOnlyList<Scenario> scenarios)
    {
        foreach ((string label, IReadOnlyList<SimulationRun> runs) in scenarios)
        {
            string where = scenarios.Count > 1 ? $"{label}: " : "";
            Ensemble ensemble = runs[0].Ensemble;
            if (runs.Count < FewestRuns)
            {
                yield return $"Only {Count(runs.Count, "run")}: too few for reliable 95% ranges. "
                    + $"Raise -Runs to {FewestRuns} or more.";
            }

            if (runs.Count(run => run.Infectious + run.Exposed > 0) is > 0 and int unfinished)
            {
                yield return $"{where}{Figures.Of(unfinished)} of {Count(runs.Count, "run")} stopped while people were still "
                    + $"infected, "
                    + "so their sizes are those so far.";
            }

            if (runs.Count < ensemble.Runs)
            {
                yield return $"{where}These are {Figures.Of(runs.Count)} of the {Figures.Of(ensemble.Runs)} runs that were "
                    + $"asked for. "
                    + "If they were picked by outcome, the figures are conditional on it.";
            }

            if (ensemble.Method is SimulationMethod.TimeStep or SimulationMethod.Snapshot)
            {
                yield return $"{where}The {ensemble.Method} method is approximate. "
                    + $"Compare-EpiCurve measures its error against an exact one.";
            }

            foreach (string warning in Provenance.FitOf(ensemble)?.Warnings ?? [])
            {
                yield return $"From the fit: {warning}";
            }
        }
    }

    private static IEnumerable<string> Finding(Scenario scenario, OutbreakReport sizes, ChartOptions options)
    {
        string people = People(sizes.Nodes.Count);
        yield return sizes.Runs == 1
            ? $"In one simulated outbreak among {people}, "
                + $"{Figures.Of(sizes.Median)} ({Percent(sizes.MeanAttackRate)}) were infected."
            : $"In {Figures.Of(sizes.Runs)} simulated outbreaks among {people}, "
                + $"on average {Figures.Of(sizes.MeanFinalSize)} ({Percent(sizes.MeanAttackRate)}) were infected; "
                + $"95% of the runs gave {Range(sizes.Lower, sizes.Upper)}.";
        bool isSplit = sizes.MajorOutbreakProbability is > 0 and < 1;
        if (isSplit)
        {
            yield return $"{Percent(sizes.MajorOutbreakProbability)} of the runs became major outbreaks, "
                + $"of {People(sizes.MajorThreshold)} or more; "
                + $"their mean size was {Figures.Of(sizes.MeanMajorSize!.Value)}.";
        }

        SimulationRun[] runs = [.. scenario.Runs.Where(run => !isSplit || run.FinalSize >= sizes.MajorThreshold)];
        yield return $"{(isSplit ? "In those, the" : "The")} {(runs.Length > 1 ? "median " : "")}peak was "
            + $"{Figures.Of(Sample(runs, run => run.PeakPrevalence).Quantile(0.5))} infectious at once, "
            + "at " + options.TimeScale(scenario.Ensemble.Model.Axis.StartDate)
                .Moment(Sample(runs, run => run.PeakTime).Quantile(0.5)) + ".";
    }

    private static IEnumerable<string> Ranking(IReadOnlyList<Scenario> scenarios, OutbreakReport[] sizes)
    {
        (Scenario Scenario, OutbreakReport Sizes)[] ranked = [.. scenarios.Zip(sizes).OrderBy(pair => pair.Second.MeanFinalSize)];
        return (ranked.Length > MostSentences ? [ranked[0], ranked[^1]] : ranked)
            .Select(pair =>
                $"{pair.Scenario.Label}: on average {Figures.Of(pair.Sizes.MeanFinalSize)} people infected "
                    + $"({Percent(pair.Sizes.MeanAttackRate)}).")
            .Prepend(
                $"Of {scenarios.Count} scenarios, {ranked[0].Scenario.Label} had the smallest outbreaks on average, "
                    + $"and {ranked[^1].Scenario.Label} the largest.");
    }

    private static string[] Row(Scenario scenario, OutbreakReport sizes)
    {
        string Spread(Func<SimulationRun, double> value) => Sample(scenario.Runs, value) is var sample && sizes.Runs > 1
            ? $"{Figures.Of(sample.Quantile(0.5))} ({Range(sample.Quantile(0.025), sample.Quantile(0.975))})"
            : Figures.Of(sample.Mean);
        return
        [
            scenario.Label, Figures.Of(sizes.Runs), Spread(run => run.FinalSize), Spread(run => run.PeakPrevalence),
            Spread(run => run.PeakTime), Spread(run => run.Duration), Percent(sizes.MajorOutbreakProbability),
        ];
    }

    private static WeightedSample Sample(IEnumerable<SimulationRun> runs, Func<SimulationRun, double> value) =>
        new(runs.Select(run => (value(run), 1.0)));
}
