using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using EpiPS.Theory;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class LayerTests
{
    private const int Runs = 60_000;

    private static readonly ContactGraph s_people = TestGraphs.Parse(6, "", TestGraphs.Numbers("home", 1, 1, 1, 2, 2, 3));

    /// <summary>Households of three, two and one, in a community.</summary>
    public static SirModel Village { get; } = new()
    {
        Graph = Layering.AddWellMixed(Layering.AddGroups(s_people, "Household", ["home"]), "Community"),
        LayerRate = Rates(("Household", 0.9), ("Community", 0.1)),
        RecoveryRate = 1,
        InitialNode = ["0"],
    };

    public static Dictionary<string,
    EpiSchedule> Tripled
    { get; } = new() { ["community"] = new() { Time = [0.7], Value = [3] } };

    // The first two are from the master equation, and the last from a separate simulator.
    [Fact]
    public void A_village_has_the_reference_final_sizes()
    {
        Verify.Mean(2.906430, Village.Sizes(Runs));
        Verify.Mean(3.462668, (Village with { LayerSchedule = Tripled }).Sizes(Runs));
        Verify.Mean(2.2333, (Village with { Dispersion = 0.5 }).Sizes(Runs), expectedError: 0.0008);
    }

    [Fact]
    public void The_same_village_can_be_given_as_edges_per_capita_or_by_transitions()
    {
        ContactGraph homes = TestGraphs.Parse(6, "0-1 0-2 1-2 3-4");
        ContactGraph shuffled = ContactGraph.FromEdges([("4", "3"), ("2", "1"), ("2", "0"), ("1", "0")]);
        EpidemicModel[] models =
        [
            Village with
            {
                Graph = Layering.AddWellMixed(homes, "Community", perCapita: true),
                TransmissionRate = 0.9,
                LayerRate = Rates(("Community", 0.5)),
            },
            Village with { Graph = Layering.AddWellMixed(Layering.AddEdges(s_people, "Household", shuffled), "Community") },
            new CompartmentModel
            {
                Graph = Village.Graph,
                Transition = ["S -> I by I at 0.8 in household", "S -> I by I at 0.1", "I -> R at 1"],
                LayerRate = Rates(("Household", 1), ("Community", 1)),
                InitialNode = ["0"],
            },
        ];
        Assert.All(models, model => Verify.Mean(2.906430, model.Sizes(Runs)));
    }

    [Fact]
    public void Hazards_of_static_and_timed_layers_add_and_events_name_the_layer()
    {
        ContactGraph graph = Layering.AddEdges(TestGraphs.Parse(2, "0-1"), "Visit", Timed(2, (0, 1, 1, 1.5)));
        var model = new SirModel
        {
            Graph = Layering.AddEdges(graph, "Handshake", Timed(2, (0, 1, 0.5, 0.5))),
            LayerRate = Rates(("Contact", 0.2), ("Visit", 1), ("Handshake", 0.3)),
            InfectiousPeriod = Law("2"),
            InitialNode = ["0"],
        };
        string[] layers =
            [.. model.Runs(Runs).Select(run => run.GetEvents().FirstOrDefault(one => one.Source is not null)?.Layer)];
        Verify.Proportion(Math.Exp(-0.4 - 0.5) * 0.7, layers.Count(layer => layer is null), Runs);
        Verify.Proportion(Math.Exp(-0.1) * 0.3, layers.Count(layer => layer == "Handshake"), Runs);
    }

    [Fact]
    public void A_group_costs_no_more_memory_than_its_members()
    {
        const int people = 10_000;
        var crowd = new ContactGraph(Adjacency.Edgeless(people), columns: [TestGraphs.Numbers("ward", new double[people])]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ContactGraph graph = Layering.AddGroups(crowd, "Ward", ["ward"], perCapita: true);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 * people);
        Assert.Equal(49_995_000, graph.Layers[0].PairCount);

        // The final size equation at a reproduction number of 2 gives 0.7968.
        var model = new SirModel { Graph = graph, LayerRate = Rates(("Ward", 2)), RecoveryRate = 1, InitialInfected = 20 };
        Assert.InRange(model.Sizes(40).Average() / people, 0.79, 0.805);
    }

    [Fact]
    public void Someone_without_a_value_is_in_no_group_and_several_attributes_must_all_agree()
    {
        ContactGraph people = TestGraphs.Parse(
            6, "", TestGraphs.Numbers("x", 1, 1, 1, 2, double.NaN, double.NaN), TestGraphs.Numbers("y", 1, 2, 1, 1, 1, 1));
        ContactGraph pairs = Layering.Flatten(Layering.AddGroups(people, "House", ["x", "y"]), ["House"]);
        Assert.Equal(["0-2"], pairs.GetEdges().Select(edge => $"{edge.Source}-{edge.Target}"));
    }

    [Fact]
    public void A_ring_reaches_each_named_contact_once_and_nobody_in_a_well_mixed_layer()
    {
        SirModel model = Village with
        {
            Graph = Layering.AddGroups(Village.Graph, "Again", ["home"]),
            LayerRate = Rates(("Household", 0), ("Again", 0), ("Community", 0)),
            Intervention = [new RingVaccination(0.5)],
        };
        Verify.Mean(1, model.Runs(5000).Select(run => (double)run.Doses));
    }

    [Fact]
    public void Households_in_a_community_have_the_reproduction_number_of_Becker_and_Dietz()
    {
        // In a household of three, with rate 2 and recovery 1, one case infects nobody with the chance 1/5 and one other with
        // 4/5 × (1/3)². The number is the root of x² − μG x − μG μH.
        const double home = 0.8 / 9 + 2 * (1 - 0.2 - 0.8 / 9), community = 0.6;
        SirModel model = Households(3, 30_000) with { LayerRate = Rates(("Household", 2), ("Community", community)) };
        Assert.Equal((community + Math.Sqrt(community * community + 4 * community * home)) / 2, new EpiThreshold(model)
            .ReproductionNumber, 1e-4);
    }

    [Theory]
    [InlineData(4, null)]
    [InlineData(30, 0.4)]
    public void Outbreaks_in_layers_take_off_just_above_a_reproduction_number_of_one(int size, double? dispersion)
    {
        double Largest(double number) => (Households(size, 60_000) with
        {
            LayerRate = Rates(("Household", 2.0 / size), ("Community", 0.5)),
            ReproductionNumber = number,
            Dispersion = dispersion,
            InitialInfected = 10,
        }).Sizes(30).Max();
        Assert.InRange(Largest(0.85), 0, 2000);
        Assert.InRange(Largest(1.15), 6000, 60_000);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.3)]
    public void A_reproduction_number_gives_that_many_offspring(double? dispersion)
    {
        var model = new SirModel
        {
            Graph = ErdosRenyi.WithMeanDegree(100_000, 8, 1),
            ReproductionNumber = 0.8,
            InfectiousPeriod = Law("Gamma(mean=4, sd=2)"),
            Dispersion = dispersion,
            InitialInfected = 20,
        };
        CohortReproduction second = new TransmissionReport(model.Runs(1500)).ByGeneration[1];
        Assert.InRange(second.ReproductionNumber - 0.8, -Verify.Sigmas * second.StandardError.Value,
            Verify.Sigmas * second.StandardError.Value);
        Assert.Equal(0.8, new EpiThreshold(model).ReproductionNumber, 1e-6);
    }

    [Fact]
    public void Dispersion_lowers_the_chance_of_an_epidemic_as_theory_says()
    {
        var model =
            new SirModel
            {
                Graph = ErdosRenyi.WithMeanDegree(5000, 8, 1),
                ReproductionNumber = 2,
                RecoveryRate = 1,
                Dispersion = 0.3
            };
        double chance = new EpiThreshold(model).EpidemicProbability.Value;
        Assert.InRange(chance, 0, 0.8 * new EpiThreshold(model with { Dispersion = null }).EpidemicProbability.Value);
        Verify.Proportion(chance, model.Sizes(4000).Count(size => size > 500), 4000);
    }

    private static Dictionary<string, double> Rates(params (string Layer, double Rate)[] rates) =>
        rates.ToDictionary(one => one.Layer, one => one.Rate);

    private static SirModel Households(int size, int people)
    {
        NodeColumn homes = TestGraphs.Numbers("home", [.. Enumerable.Range(0, people).Select(node => (double)(node / size))]);
        ContactGraph graph = Layering.AddGroups(new(Adjacency.Edgeless(people), columns: [homes]), "Household", ["home"]);
        return new() { Graph = Layering.AddWellMixed(graph, "Community", perCapita: true), RecoveryRate = 1 };
    }
}
