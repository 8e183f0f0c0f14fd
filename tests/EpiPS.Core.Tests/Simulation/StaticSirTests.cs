using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class StaticSirTests
{
    private static readonly SirModel s_medium = new()
    {
        Graph = BarabasiAlbert.Create(3000, 3, 1),
        TransmissionRate = 0.4,
        RecoveryRate = 1,
        InitialInfected = 3,
    };

    /// <summary>It begins too late to change anything, but takes the model to the general engine.</summary>
    private static readonly Intervention[] s_tooLate = [new ContactReduction(0.5, From: 1e9)];

    public static TheoryData<string> Variants =>
        ["SIR", "SI", "SEIR", "Gamma", "Cut", "Weighted", "Delay", "ReedFrost", "WellMixed", "Instants", "Rare", "Intervals"];

    [Theory]
    [InlineData(SimulationMethod.EventDriven)]
    [InlineData(SimulationMethod.Gillespie)]
    [InlineData(SimulationMethod.CompositionRejection)]
    public void Every_exact_method_gives_the_small_graphs_law(SimulationMethod method) =>
        HasLaw(SmallLaw, Small with { Method = method });

    [Fact]
    public void The_same_process_described_otherwise_has_the_same_law()
    {
        HasLaw(SmallLaw, Small with { Intervention = s_tooLate });
        HasLaw(SmallLaw, Small with { LatentPeriod = Law("Uniform(0, 3)") });
        HasLaw(SmallLaw, Small with { TransmissionRate = null, TransmissionDelay = Law("Exponential(rate=1.5)") });
        HasLaw(
            SmallLaw,
            Small with
            {
                Graph = Timed(7, [.. TestGraphs.Small.Adjacency.Edges().Select(edge => (edge.Source, edge.Target, 0.0, 1e4))]),
            });
    }

    [Fact]
    public void Time_steps_approach_the_exact_law_only_as_they_shrink()
    {
        Verify.Mean(3.536716, (Small with { Method = SimulationMethod.TimeStep, TimeStep = 0.004 }).Sizes(8000));
        Assert.InRange((Small with { Method = SimulationMethod.TimeStep, TimeStep = 1 }).Sizes(8000).Average(), 4.5, 7);
    }

    [Theory]
    [InlineData(SimulationMethod.EventDriven)]
    [InlineData(SimulationMethod.Gillespie)]
    [InlineData(SimulationMethod.CompositionRejection)]
    public void Weights_and_attributes_multiply_the_rate(SimulationMethod method)
    {
        // A star whose leaves are each infected with the chance rate / (rate + 1).
        var edges = new EdgeList(weighted: true);
        Array.ForEach([(1, 0.5), (2, 4), (3, 0), (4, 1)], leaf => edges.Add(0, leaf.Item1, leaf.Item2));
        var star = new ContactGraph(
            edges.Build(5), columns: [TestGraphs.Numbers("s", 1, 3, 0.25, 1, 0), TestGraphs.Numbers("i", 2, 1, 1, 1, 1)]);
        SirModel model = Small with { Graph = star, TransmissionRate = 0.5, Method = method };
        void HasRates(SirModel variant, params double[] rates) => Assert.All(
            OutbreakReport.Measure(variant.Runs(20_000)).Nodes.Skip(1).Zip(rates),
            leaf => Verify.Proportion(leaf.Second / (leaf.Second + 1), (long)Math.Round(leaf.First.Risk.Value * 20_000), 20_000));
        HasRates(model, 0.25, 2, 0, 0.5);
        HasRates(model with { Susceptibility = "s", Infectiousness = "i" }, 1.5, 1, 0, 0);
    }

    [Theory]
    [InlineData("Exponential(mean=1)", 0.863751)]
    [InlineData("Gamma(mean=1, shape=4)", 0.894203)]
    [InlineData("Constant(1)", 0.903948)]
    public void Poisson_graphs_have_the_limiting_attack_rate(string period, double attackRate)
    {
        var model = new SirModel { TransmissionRate = 0.3, InfectiousPeriod = Law(period), InitialInfected = 20 };
        Verify.Mean(
            attackRate,
            Enumerable
                .Range(0, 12)
                .Select(seed =>
                    (model with { Graph = ErdosRenyi.WithMeanDegree(50_000, 10, seed) }).Runs(1, seed)[0].AttackRate));
        Verify.Mean(
            attackRate,
            (model with { NodeCount = 30_000, DegreeDistribution = Law("Poisson(10)") }).Runs(12).Select(run => run.AttackRate));
    }

    [Theory]
    [InlineData("Exponential(mean=1)", 0.626588)]
    [InlineData("Constant(1)", 0.903948)]
    public void One_case_starts_a_major_outbreak_with_the_branching_probability(string period, double chance)
    {
        OutbreakReport report = OutbreakReport.Measure(
            new SirModel
            {
                Graph = ErdosRenyi.WithMeanDegree(4000, 10, 1),
                TransmissionRate = 0.3,
                InfectiousPeriod = Law(period),
            }.Runs(1500));
        Verify.Proportion(chance, (long)Math.Round(report.MajorOutbreakProbability * 1500), 1500);
    }

    [Fact]
    public void The_mean_curve_follows_Volzs_equations()
    {
        var model = new SirModel { TransmissionRate = 0.3, RecoveryRate = 1, InitialInfected = 500, MaxTime = 6 };
        EpiCurve[] curves =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(seed => new EpiCurve(
                    (model with { Graph = ErdosRenyi.WithMeanDegree(50_000, 10, seed) }).Runs(1, seed), 1)),
        ];
        foreach ((int time, double susceptible, double infectious) in new[]
            {
                (1, 0.918573, 0.054315),
                (2, 0.685170, 0.177547),
                (3, 0.383288, 0.251159),
                (6, 0.148125, 0.049652),
            })
        {
            Verify.Mean(susceptible, curves.Select(curve => curve["Susceptible"].Mean[time] / 50_000));
            Verify.Mean(infectious, curves.Select(curve => curve["Infectious"].Mean[time] / 50_000));
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_tuned_engines_give_the_general_engines_runs_to_the_last_bit(string variant)
    {
        SirModel model = Variant(variant);
        SimulationRun[] tuned = model.Runs(25), general = (model with { Intervention = s_tooLate }).Runs(25);
        Assert.NotEqual(model.Prepare().GetType(), (model with { Intervention = s_tooLate }).Prepare().GetType());
        Assert.Contains(tuned, run => run.FinalSize > 8);
        Assert.Equal(general.Select(Json), tuned.Select(Json));
        string[] Times(SimulationRun run) =>
            [.. run.GetEvents().Select(change => $"{change.Node} {change.Event} {change.Time}").Order()];
        Assert.Equal(Times(general[0]), Times(tuned[0]));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_summary_counts_the_same_outbreaks_on_any_number_of_threads(string variant)
    {
        var ensemble = new Ensemble(Variant(variant), 40, 7);
        SimulationRun[] runs = [.. ensemble.Simulate(new() { ThrottleLimit = 1 })];
        Assert.Equal(runs.Select(Json), ensemble.Simulate(new() { ThrottleLimit = 3 }).Select(Json));
        int[] sizes = [.. runs.Select(run => run.FinalSize).Order()];
        EnsembleSummary summary = ensemble.Summarize();
        Assert.Equal(
            (sizes.Average(), sizes[0], sizes[9], sizes[19], sizes[38], sizes[39]),
            (summary.MeanFinalSize, summary.Minimum, summary.LowerQuartile, summary.Median, summary.Upper, summary.Maximum));
        Assert.Equal(Math.Sqrt(Verify.Variance([.. sizes.Select(size => (double)size)]) / 40), summary.StandardError.Value, 1e-9);
    }

    [Fact]
    public void Events_explain_a_runs_summary()
    {
        foreach (SimulationRun run in s_medium.Runs(10))
        {
            IReadOnlyList<EpiEvent> events = run.GetEvents();
            HashSet<string> infectious = [];
            (int Count, double Time) peak = default;
            foreach (EpiEvent change in events)
            {
                Assert.True(
                    change.Source is null
                        || (
                            infectious.Contains(change.Source)
                            && s_medium.Graph.Adjacency.HasEdge(
                                s_medium.Ids.IndexOf(change.Source), s_medium.Ids.IndexOf(change.Node))));
                Assert.True(change.Event == "Infection" ? infectious.Add(change.Node) : infectious.Remove(change.Node));
                peak = infectious.Count > peak.Count ? (infectious.Count, change.Time) : peak;
            }

            Assert.Equal(
                (peak, events.Count, events[^1].Time), ((run.PeakPrevalence, run.PeakTime), 2 * run.FinalSize, run.Duration));
        }
    }

    [Fact]
    public void Reed_Frost_has_the_chain_binomial_probabilities()
    {
        // Four people, p = 0.3: the chains 1; 1-1; 1-2 or 1-1-1; and the rest.
        const double p = 0.3, q = 0.7;
        double[] law = [q * q * q, 3 * p * Math.Pow(q, 4), 3 * p * p * Math.Pow(q, 3) + 6 * p * p * Math.Pow(q, 4), 0];
        law[3] = 1 - law.Sum();
        var model = new SirModel { Graph = ErdosRenyi.Complete(4), TransmissionProbability = p };
        HasLaw(law, model);
        Verify.Proportion(6 * Math.Pow(p * q, 3), model.Runs(40_000).Count(run => run.Duration == 4), 40_000);
    }

    [Fact]
    public void A_well_mixed_model_is_the_complete_graph()
    {
        SirModel model = Variant("WellMixed") with { LatentPeriod = Law("Exponential(mean=2)") };
        Assert.Equal(
            (model with { WellMixed = false, NodeCount = null, Graph = ErdosRenyi.Complete(300) }).Runs(20).Select(Json),
            model.Runs(20).Select(Json));
    }

    [Fact]
    public void Pairing_half_edges_is_uniform()
    {
        // Of the three pairings of two people of degree 2, one is two loops. Otherwise two edges transmit against one recovery.
        HasLaw(
            [1.0 / 3 + 2.0 / 9, 4.0 / 9],
            new SirModel
            {
                NodeCount = 2,
                DegreeDistribution = Law("2"),
                TransmissionRate = 1,
                RecoveryRate = 1,
            });
        HasLaw(
            [2.0 / 3, 1.0 / 3, 0],
            new SirModel
            {
                NodeCount = 3,
                DegreeDistribution = Law("1"),
                TransmissionRate = 1,
                RecoveryRate = 1,
            });
    }

    [Fact]
    public void Extreme_rates_give_the_obvious_outbreaks()
    {
        Assert.All((Small with { TransmissionRate = 0 }).Runs(50), run => Assert.Equal(1, run.FinalSize));
        Assert.All((Small with { RecoveryRate = 0 }).Runs(50), run =>
            Assert.Equal((7, 7, 0), (run.FinalSize, run.Infectious, run.Removed)));
        Assert.All((Small with { TransmissionRate = 1e300 }).Runs(50), run => Assert.Equal(7, run.PeakPrevalence));
        Assert.All((Small with { InitialNode = null, InitialInfected = 0 }).Runs(2), run =>
            Assert.Equal((0, 0, 7), (run.FinalSize, run.Duration, run.Susceptible)));
        Assert.All((Small with { RecoveryRate = 0, ImmuneNode = ["3"] }).Runs(50), run =>
            Assert.Equal((3, 1), (run.FinalSize, run.Removed)));
        Assert.All((Small with { InitialImmune = 6 }).Runs(50), run => Assert.Equal((1, 7), (run.FinalSize, run.Removed)));
    }

    private static SirModel Variant(string name) =>
        name switch
        {
            "SIR" => s_medium,
            "SI" => s_medium with { Dynamics = Dynamics.SI, RecoveryRate = null },
            "SEIR" => s_medium with { LatentPeriod = Law("LogNormal(mu=0, sigma=2)"), StartTime = 5 },
            "Gamma" => s_medium with { RecoveryRate = null, InfectiousPeriod = Law("Gamma(mean=1, shape=4)") },
            "Cut" => s_medium with { LatentPeriod = Law("0.2"), MaxTime = 3 },
            "Weighted" => s_medium with { Graph = Weighted(s_medium.Graph) },
            "Delay" => s_medium with { TransmissionRate = null, TransmissionDelay = Law("Weibull(shape=2, scale=1)") },
            "ReedFrost" => s_medium with { TransmissionRate = null, RecoveryRate = null, TransmissionProbability = 0.3 },
            "WellMixed" => s_medium with { Graph = null, WellMixed = true, NodeCount = 300, TransmissionRate = 0.01 },
            "Instants" => new()
            {
                Graph = RandomTimed(false),
                TransmissionProbability = 0.4,
                InfectiousPeriod = Law("DiscreteUniform(0, 9)"),
                LatentPeriod = Law("1"),
            },
            "Rare" => Variant("Instants") with { TransmissionProbability = 0.07, InfectiousPeriod = Law("40") },
            _ => new()
            {
                Graph = RandomTimed(true),
                TransmissionRate = 0.3,
                RecoveryRate = 0.2,
                RandomStartTime = true,
            },
        };

    /// <summary>Weights over twelve decades, so that times fall both within one bucket and far beyond the window.</summary>
    private static ContactGraph Weighted(ContactGraph graph)
    {
        (var edges, var random) = (new EdgeList(weighted: true), new Random(1));
        graph
            .Adjacency.Edges()
            .ToList()
            .ForEach(edge => edges.Add(edge.Source, edge.Target, Math.Pow(10, 12 * random.NextDouble() - 6)));
        return new(edges.Build(graph.NodeCount));
    }
}
