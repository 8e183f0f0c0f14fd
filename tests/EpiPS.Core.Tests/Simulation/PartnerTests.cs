using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using EpiPS.Theory;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class PartnerTests
{
    private const int People = 10_000;

    private static readonly SirModel s_poisson = new()
    {
        NodeCount = People,
        DegreeDistribution = Law("Poisson(10)"),
        TransmissionRate = 0.3,
        RecoveryRate = 1,
        InitialInfected = People / 100,
        PartnerChangeRate = 0.5,
    };

    /// <summary>Miller, Slim and Volz's example, whose generating function is (2 / (3 − x))⁴.</summary>
    private static readonly SirModel s_example = s_poisson with
    {
        DegreeDistribution = EpiPS.Randomness.Distribution.Empirical(
            [.. Enumerable.Range(0, 60).Select(degree => (double)degree)],
            [.. Enumerable.Range(0, 60).Select(degree => (degree + 1) * (degree + 2) * (degree + 3) / Math.Pow(3, degree))]),
        TransmissionRate = 1.25,
    };

    [Fact]
    public void The_equations_and_thresholds_have_the_reference_values()
    {
        OdePoint[] course = [.. new EpidemicOde(s_poisson, new() { Step = 1 }).Solve()];
        Assert.Equal([0.916248, 0.665508, 0.357885], course[1..4].Select(point => Math.Round(point.Susceptible, 6)));
        Assert.Equal(0.127955, course[^1].Susceptible, 1e-6);
        Assert.Equal(2.583333, new EpiThreshold(s_poisson).ReproductionNumber, 1e-6);

        var threshold = new EpiThreshold(s_example);
        Assert.Equal(1.9318, threshold.ReproductionNumber, 5e-5);
        Assert.Equal(0.47206, threshold.AttackRate!.Value, 1e-5);
        Assert.Equal(0.36570, new EpiThreshold(s_example with { PartnerChangeRate = 0 }).AttackRate!.Value, 1e-5);
        Assert.Equal(1, new EpiThreshold(s_example with { TransmissionRate = threshold.CriticalTransmissionRate })
            .ReproductionNumber, 1e-9);

        OdePoint[] vanishing =
            [.. new EpidemicOde(s_example, new() { Step = 0.01, InitialFraction = 1e-8, Tolerance = 1e-12 }).Solve()];
        Assert.Equal(0.10891, vanishing.Max(point => point.Infectious), 1e-5);
        Assert.Equal(threshold.GrowthRate!.Value, Math.Log(vanishing[600].Infectious / vanishing[500].Infectious), 1e-3);
    }

    [Theory]
    [InlineData(1, 0.916248)]
    [InlineData(3, 0.357885)]
    [InlineData(null, 0.127955)]
    public void Runs_follow_the_equations(int? time, double susceptible)
    {
        SirModel onGraph =
            s_poisson with { NodeCount = null, DegreeDistribution = null, Graph = ErdosRenyi.WithMeanDegree(People, 10, 1) };
        Assert.All([s_poisson, onGraph], model =>
            Verify.Mean(
                susceptible, (model with { MaxTime = time }).Runs(30).Select(run => 1 - run.AttackRate), expectedError: 0.002));
    }

    [Fact]
    public void Runs_reach_the_final_size_of_the_example() =>
        Verify.Mean(
            0.47206, (s_example with { NodeCount = 100_000, InitialInfected = 40 }).Runs(12).Select(run => run.AttackRate));

    [Fact]
    public void No_change_gives_the_same_runs_and_a_fast_one_the_mean_field()
    {
        Assert.Equal((s_poisson with { PartnerChangeRate = null }).Sizes(3), (s_poisson with { PartnerChangeRate = 0 }).Sizes(3));
        SirModel fast =
            s_example with { NodeCount = 3000, InitialInfected = 150, TransmissionRate = 0.6, PartnerChangeRate = 300 };
        OdePoint limit =
            new EpidemicOde(fast with { PartnerChangeRate = null }, new() { Method = OdeMethod.DegreeClass }).Solve().Last();
        Verify.Mean(limit.Removed, fast.Runs(30).Select(run => run.AttackRate));
    }

    [Fact]
    public void Partnerships_have_the_durations_and_degrees_asked_for()
    {
        var model = new SirModel
        {
            NodeCount = 4000,
            TransmissionRate = 0,
            RecoveryRate = 1,
            Partnership = new(2) { DegreeDistribution = Law("Empirical(0=3, 1=5, 2=1, 3=1)") },
            MaxTime = 40,
        };
        ContactGraph graph = PartnershipSurvey.Of(model, null, 1, keepsSpells: true, default).Single().ToGraph(default);
        Contact[] spells = [.. graph.Contacts!.All(graph.Adjacency)];
        Verify.Law(time =>
            1 - Math.Exp(-time / 2), spells.Where(one => one.Start is > 0 and < 10).Select(one => one.End - one.Start));
        foreach (double time in (double[])[0, 35])
        {
            var degrees =
                spells.Where(one => one.Start <= time && time < one.End).SelectMany(one => (int[])[one.Source, one.Target])
                .CountBy(node => node).ToArray();
            Verify.Proportion(0.5, degrees.Count(one => one.Value == 1), 4000);
            Verify.Proportion(0.1, degrees.Count(one => one.Value == 3), 4000);
            Verify.Proportion(0.7, degrees.Length, 4000);
        }
    }

    [Theory]
    [InlineData(0.0, 0.0)]
    [InlineData(0.1, 0.05)]
    [InlineData(0.2, 0.9)]
    public void Surveyed_values_are_realised_also_with_births_and_deaths(double concurrency, double same)
    {
        var model = new SirModel
        {
            Graph = TestGraphs.Parse(
                People, "", TestGraphs.Numbers("Sex", [.. Enumerable.Range(0, People).Select(node => node % 2.0)])),
            TransmissionRate = 0,
            RecoveryRate = 1,
            Partnership = new(1) { MeanDegree = 0.7, Concurrency = concurrency, MixBy = "Sex", SameGroupShare = same },
            BirthRate = 0.02,
            DeathRate = 0.02,
            MaxTime = 20,
        };
        Assert.All(PartnershipSurvey.Of(model, null, 1, false, default).Single().Statistics(), row =>
            Assert.Equal(row.Target, row.Realized, 0.015));
    }

    [Fact]
    public void A_case_infects_its_partners_at_the_exact_rate()
    {
        // Nobody else becomes infectious. A partner at any moment is infected before the end or recovery with β / (β + 1/D + γ),
        // and a case has m at first and gains m / D for 1 / γ.
        var model = new SirModel
        {
            NodeCount = 300,
            TransmissionRate = 1.5,
            RecoveryRate = 0.5,
            LatentPeriod = Law("1e6"),
            Partnership = new(2) { MeanDegree = 1.2 },
            MaxTime = 16,
        };
        Verify.Mean(1.5 / 2.5 * 1.2 * (1 + 0.5 / 0.5), model.Sizes(3000).Select(size => size - 1));
    }
}
