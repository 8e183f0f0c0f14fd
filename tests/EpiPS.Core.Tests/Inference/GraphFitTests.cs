using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Matching;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestFits;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Inference;

public class GraphFitTests
{
    private static readonly ObservedData s_observed = ObservedData.Of(QuickGrowth.Runs(1, seed: 5)[0]);
    private static readonly Dictionary<string, Distribution> s_fiveTimesTooHigh = Priors(
        "DetectionRate ~ Gamma(mean=0.1, sd=0.1)");

    [Theory]
    [InlineData(AbcDistance.Summary, 4000)]
    [InlineData(AbcDistance.Both, 2500)]
    public void The_detection_rate_is_recovered_from_a_prior_five_times_too_high(AbcDistance distance, int budget)
    {
        AbcEstimate estimate = Abc.Fit(
            QuickGrowth, s_fiveTimesTooHigh, s_observed, new()
            {
                Distance = distance,
                ParticleCount = 100,
                MaxSimulations = budget,
                Seed = 1,
            }).Estimates[0];
        Assert.InRange(QuickGrowth.DetectionRate, estimate.Lower, estimate.Upper);
        Assert.InRange(estimate.Upper - estimate.Lower, 0, (estimate.PriorUpper - estimate.PriorLower) / 5);
    }

    [Fact]
    public void Statistics_count_detections_edges_and_components_over_time()
    {
        ContactGraph graph = TestGraphs.Parse(
            5, "0-1 1-2 3-4", TestGraphs.Numbers("DetectionTime", 1, 4, 2, 3, 9),
            NodeColumn.FromText("DetectionType", ["Random", "Traced", "Random", "Traced", "Random"]));
        Observer observer =
            Observer.For(new ObservedData.Graph(graph), [QuickGrowth], new() { Matching = new() { Time = [0, 3, 5] } });
        Assert.Equal(
            ["Spontaneous", "Traced", "Edges", "Components", "LargestComponent"],
            observer.Names.Take(5).Select(name => name.Name));
        Assert.Equal([0, 0, 0, 0, 0, 2, 1, 0, 3, 1, 0, 1, 2, 2, 3], observer.Observed.Statistics);

        // With a history, only those detected after it count.
        Observer later = Observer.For(
            new ObservedData.Graph(graph),
            [QuickGrowth with { History = ObservedGraph.At(ObservedGraph.InDetectionOrder(graph, ""), 2) }],
            new() { Matching = new() { Time = [9] } });
        Assert.Equal([1, 2, 1, 2, 2], later.Observed.Statistics);
    }

    [Fact]
    public void A_date_stands_for_its_whole_day()
    {
        ContactGraph run = QuickGrowth.Runs(1)[0].GetObservedGraph();
        var dated = new ContactGraph(run.Adjacency, run.Ids, run.Columns, axis: new(StartDate: new(2025, 1, 1), WholeDays: true))
            .WithColumns(TestGraphs.Numbers("DetectionTime", [.. ObservedGraph.DetectionTimes(run).Select(Math.Floor)]));
        var problem = new AbcProblem(
            [new(QuickGrowth, s_fiveTimesTooHigh)], new ObservedData.Graph(dated), new() { Distance = AbcDistance.Both });
        Assert.Equal(50, problem.Observer.End);
        Assert.Equal(
            0,
            problem
                .Evaluate(
                    new(0, [0.02], problem.Spaces[0].TryPrepare([0.02])), problem.CreateMetric(), 9, RandomKey.FromSeed(1)[0],
                    new())
                .Distance);
    }

    [Theory]
    [InlineData(AbcDistance.Summary)]
    [InlineData(AbcDistance.Matching)]
    [InlineData(AbcDistance.Both)]
    [InlineData(AbcDistance.Objective)]
    [InlineData(AbcDistance.Matching, MatchingAlgorithm.Incremental)]
    public void Stopping_at_a_lower_bound_changes_no_accepted_proposal(
        AbcDistance distance, MatchingAlgorithm algorithm = default)
    {
        var problem = new AbcProblem(
            [new(QuickGrowth, Priors("InfectionProbability ~ LogUniform(0.05, 1)"))], s_observed,
            new() { Distance = distance, Matching = new() { Algorithm = algorithm } });
        var workspace = new Workspace();
        double[] Distances(double tolerance) =>
            [
                .. Enumerable
                    .Range(0, 60)
                    .Select(index => RandomKey.FromSeed(1)[index])
                    .Select(key =>
                        problem
                            .Evaluate(
                                problem.Propose(key, problem.DrawFromPrior), problem.CreateMetric(), tolerance, key, workspace)
                            .Distance),
            ];
        double[] full = Distances(double.MaxValue);
        double tolerance = full.Order().ElementAt(10);
        double[] bounded = Distances(tolerance);
        Assert.Equal(
            full.Select(value => value <= tolerance ? value : 9),
            bounded.Select(value => value <= tolerance ? value : 9));
        Assert.NotEqual(full, bounded);
    }

    [Fact]
    public void The_papers_schedule_can_be_expressed()
    {
        AbcFit fit = Abc.Fit(
            Toy(),
            Priors(
                "InitialInfected ~ DiscreteNormal(mean=100, sd=10, min=0, max=1500)",
                "PartnerRetention ~ Normal(mean=0.9, sd=0.09, min=0, max=1)",
                "DetectionRate ~ Gamma(mean=0.001, sd=0.0001)"),
            ObservedData.Of(Toy().Runs(1)[0]),
            new()
            {
                Distance = AbcDistance.Objective,
                Schedule = ToleranceSchedule.Mean,
                InitialTolerance = 0.8,
                TargetTolerance = 0.3,
                Kernel = PerturbationKernel.Independent,
                KernelScale = 0.2,
                ParticleCount = 20,
                Seed = 1,
            });
        Assert.Equal((AbcStopReason.TargetTolerance, 0.8), (fit.StopReason, fit.Generations[0].Tolerance));
        Assert.All(fit.Particles, particle => Assert.InRange(particle.Distance, -1, 0.3));
        Assert.All(fit.Generations.Zip(fit.Generations.Skip(1)), pair =>
            Assert.True(pair.Second.Tolerance < pair.First.Tolerance));
    }

    [Fact]
    public void A_fit_on_a_window_after_a_history_forecasts_the_next()
    {
        SimulationRun truth = (QuickGrowth with { MaxTime = 60 }).Runs(1, seed: 5)[0];
        GrowthModel model = QuickGrowth with { History = truth.GetObservedGraph(20), StartTime = 20, MaxTime = null };
        AbcFit Fit(int? generations) => Abc.Fit(
            model,
            Priors("InitialInfected ~ DiscreteUniform(1, 300)", "DetectionRate ~ LogUniform(0.002, 0.2)"),
            new ObservedData.Graph(truth.GetObservedGraph()),
            new() { MaxTime = 45, ParticleCount = 100, MaxSimulations = 3000, MaxGenerations = generations, Seed = 1 });
        AbcFit fit = Fit(null);
        Assert.Equal(45, fit.Predict(1).Model.MaxTime);
        CurveSeries Forecast(AbcFit from) =>
            new EpiCurve([.. from.Predict(200, 1, drawn => drawn with { MaxTime = 60 }).Simulate()], 20)["Removed"];
        (CurveSeries forecast, CurveSeries fromPrior) = (Forecast(fit), Forecast(Fit(1)));
        Assert.Equal(model.History.NodeCount, forecast.Mean[1]);
        Assert.InRange(truth.Removed, forecast.Lower[^1], forecast.Upper[^1]);

        // The data fix the product of the two parameters and little else, so only within the window must the band narrow much.
        Assert.InRange(forecast.Upper[2] - forecast.Lower[2], 1, (fromPrior.Upper[2] - fromPrior.Lower[2]) / 2);
    }

    [Fact]
    public void A_static_model_fits_the_graph_of_the_recovered()
    {
        var model = new SirModel
        {
            Graph = EpiPS.Graphs.Generators.ErdosRenyi.WithMeanDegree(400, 6, 1),
            TransmissionRate = 0.4,
            RecoveryRate = 1,
            InitialInfected = 10,
            MaxTime = 6,
        };
        AbcEstimate estimate = Abc.Fit(
            model, Priors("TransmissionRate ~ Uniform(0, 4)"), ObservedData.Of(model.Runs(1)[0]), new()
            {
                ParticleCount = 100,
                MaxSimulations = 2000,
                Seed = 1,
            }).Estimates[0];
        Assert.InRange(0.4, estimate.Lower, estimate.Upper);
        Assert.InRange(estimate.Upper - estimate.Lower, 0, 0.5);
    }
}
