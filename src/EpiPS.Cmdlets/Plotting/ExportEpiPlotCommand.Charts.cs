using EpiPS.Analysis;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Matching;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Plotting;

// Which input has which charts. A new chart is a file in Core's Plotting, a ChartKind, and a line here.
public sealed partial class ExportEpiPlotCommand
{
    private static readonly string[] s_general =
    [
        nameof(InputObject), nameof(Path), nameof(LiteralPath), nameof(Force), nameof(NoClobber), nameof(Chart), nameof(Title),
        nameof(Width), nameof(Height), nameof(ThrottleLimit),
    ];

    private static readonly string[] s_clock = [nameof(TimeUnit), nameof(StartDate)];

    /// <summary>The charts of the input, the default first.</summary>
    private IEnumerable<Offer> Offers() =>
        Input.Items is [{ BaseObject: var only }] && OffersOfOne(only) is [_, ..] offers ? offers : OffersOfMany();

    private Offer[] OffersOfOne(object item) =>
        item switch
        {
            AbcFit fit =>
            [
                new(ChartKind.Posterior, () => PosteriorChart.Of(fit)),
                new(ChartKind.Pairs, () => PosteriorChart.Pairs(fit)),
                new(ChartKind.Tolerance, () => SamplerChart.Tolerance(fit)),
                new(ChartKind.Trace, () => SamplerChart.Trace(fit)),
                new(
                    ChartKind.Forecast,
                    () => PredictionChart.Of(fit, Options),
                    [.. s_clock, nameof(MaxTime), nameof(Runs), nameof(Seed)]),
            ],
            PredictiveCheck check => [new(ChartKind.Forecast, () => PredictionChart.Of(check, Options), s_clock)],
            ContactGraph graph => GraphOffers(graph),
            CommunityStructure found =>
            [
                new(
                    ChartKind.Network,
                    () => NetworkChart.Of(found.Graph, Options with { ColorBy = ColorBy ?? "Community" }),
                    nameof(ColorBy)),
            ],
            GraphDistance distance => [new(ChartKind.Matching, () => MatchingChart.Of(distance, Options), nameof(Legend))],
            _ => [],
        };

    private IEnumerable<Offer> OffersOfMany()
    {
        if (Input.All<DegreeTail>() is { } tails)
        {
            yield return new(ChartKind.Degree, () => DegreeChart.Of(tails));
            yield break;
        }

        if (Input.All<ForecastStep>() is { } steps)
        {
            yield return new(ChartKind.Forecast, () => ForecastChart.Of(steps, Options), s_clock);
            yield break;
        }

        if (Input.All<BackTest>() is { } tests)
        {
            yield return new(ChartKind.Forecast, () => ForecastChart.Of(tests, Options), s_clock);
        }

        if (Input.All<ReproductionEstimate>() is { } estimates)
        {
            yield return new(ChartKind.Reproduction, () => ReproductionChart.Of(estimates, Options), s_clock);
            yield break;
        }

        if (Input.AreCourses)
        {
            yield return new(
                ChartKind.Curve, () => CurveChart.Of(Input.Courses(Options), Options),
                [.. s_clock, nameof(Overlay), nameof(Series), nameof(Legend), nameof(NodeCount), nameof(Step), nameof(GroupBy)]);
            yield return new(
                ChartKind.Detections,
                () => DetectionChart.Of(Input.Courses(Options), Options),
                [.. s_clock, nameof(Legend), nameof(Step)]);
        }

        if (Input.All<SimulationRun>() is { } runs)
        {
            yield return new(ChartKind.Size, () => SizeChart.Of(Scenario.Of(runs, Legend)), nameof(Legend));
        }

        if (Input.One<SimulationRun>() is { } run)
        {
            yield return new(
                ChartKind.Network, () => NetworkChart.Of(run, Timescale.Moment(Time, nameof(Time)), Options),
                nameof(Time), nameof(StartDate));
            yield return new(ChartKind.Tree, () => TreeChart.Of(run, Options), [.. s_clock, nameof(ColorBy)]);
        }

        if (Input.All<OutbreakReport>() is { } reports)
        {
            string[] names = Scenario.Names([.. Input.Items.Select(PlotInput.Notes)], "Scenario");
            yield return new(
                ChartKind.Size,
                () => SizeChart.Of([.. Scenario.Relabel(names, Legend).Zip(reports.Select(report => report.SizeDistribution))]),
                nameof(Legend));
        }

        if (Input.All<ScenarioComparison>() is { } comparisons)
        {
            yield return new(ChartKind.Comparison, () => ComparisonChart.Of(comparisons));
            yield return new(ChartKind.TradeOff, () => TradeOffChart.Of(comparisons));
        }

        if (Input.Items.Count > 1 && (ColorBy is not null || Chart == ChartKind.HeatMap || Input.Items.All(SweepRows.HasResult)))
        {
            yield return new(
                ChartKind.HeatMap,
                () => SweepRows.Draw(Input.Items, X, Y, ColorBy),
                nameof(X), nameof(Y), nameof(ColorBy));
        }
    }

    /// <param name="Parameters">Those that the chart reads. Any other is refused.</param>
    private sealed record Offer(ChartKind Kind, Func<Chart> Draw, params string[] Parameters);

    /// <summary>The tree is the default only for a transmission tree.</summary>
    private Offer[] GraphOffers(ContactGraph graph)
    {
        Offer tree = new(ChartKind.Tree, () => TreeChart.Of(graph, Options), [.. s_clock, nameof(ColorBy)]);
        Offer[] others =
        [
            new(ChartKind.Network, () => NetworkChart.Of(graph, Options), nameof(ColorBy)),
            new(ChartKind.Degree, () => DegreeChart.Of(graph, MinimumDegree, GroupBy), nameof(MinimumDegree), nameof(GroupBy)),
            new(ChartKind.Detections, () => DetectionChart.Of(graph, Options), [.. s_clock, nameof(Step), nameof(ColorBy)]),
        ];
        bool hasChains = TreeChart.HasChains(graph);
        if (TreeChart.IsTree(graph) || (hasChains && graph.FindColumn("Descendants") is not null))
        {
            return [tree, .. others];
        }

        return hasChains ? [.. others, tree] : others;
    }
}
