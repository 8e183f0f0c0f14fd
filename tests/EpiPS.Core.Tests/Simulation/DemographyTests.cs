using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class DemographyTests
{
    private static readonly SirModel s_mixed = new()
    {
        NodeCount = 10,
        WellMixed = true,
        TransmissionRate = 0.3,
        RecoveryRate = 0.7,
        InitialInfected = 2,
        BirthRate = 0.6,
        DeathRate = 0.3,
        DiseaseDeathRate = 0.4,
        ImportRate = 0.05,
        MaxTime = 4,
    };

    [Fact]
    public void A_growing_well_mixed_population_agrees_with_a_naive_simulator()
    {
        const int runs = 20_000;
        var random = new Random(1);
        (double Cases, double Living, double Killed) Naive()
        {
            (double s, double i, double r, double cases, double killed) = (8, 2, 0, 2, 0);
            for (double time = 0; s + i + r > 0;)
            {
                double n = s + i + r;
                double[] rates =
                    [(n > 1 ? 0.3 * 9 * i * s / (n - 1) : 0) + 0.05 * s, 0.7 * i, 0.6 * n, 0.3 * s, 0.3 * i, 0.3 * r, 0.4 * i];
                if ((time -= Math.Log(1 - random.NextDouble()) / rates.Sum()) > 4)
                {
                    break;
                }

                int drawn = MathNet.Numerics.Distributions.Categorical.Sample(random, rates);
                s += drawn switch { 2 => 1, 0 or 3 => -1, _ => 0 };
                i += drawn switch { 0 => 1, 1 or 4 or 6 => -1, _ => 0 };
                r += drawn switch { 1 => 1, 5 => -1, _ => 0 };
                cases += drawn == 0 ? 1 : 0;
                killed += drawn == 6 ? 1 : 0;
            }

            return (cases, s + i + r, killed);
        }

        var naive = Enumerable.Range(0, runs).Select(_ => Naive()).ToArray();
        SimulationRun[] ours = s_mixed.Runs(runs);
        Verify.SameMean(naive.Select(run => run.Cases), ours.Select(run => (double)run.FinalSize));
        Verify.SameMean(
            naive.Select(run => run.Living), ours.Select(run => (double)run.Susceptible + run.Infectious + run.Removed));
        Verify.SameMean(naive.Select(run => run.Killed), ours.Select(run => Column(run, "DiseaseDeaths")));
    }

    [Fact]
    public void The_population_grows_exponentially_in_every_kind_of_model()
    {
        EpidemicModel[] models =
            [s_mixed, Small, LayerTests.Village, QuickGrowth with { Graph = Population.Create(50, 1), InitialInfected = 3 }];
        Assert.All(models, model => Verify.Mean(
            model.PopulationSize * Math.Exp(0.3 * 4),
            (model with { BirthRate = 0.6, DeathRate = 0.3, DiseaseDeathRate = null, MaxTime = 4 }).Runs(2000)
                .Select(run => Column(run, "Population"))));
    }

    [Fact]
    public void An_endemic_disease_leaves_the_inverse_of_its_reproduction_number_susceptible()
    {
        var model = new SirModel
        {
            NodeCount = 20_000,
            WellMixed = true,
            ReproductionNumber = 3,
            RecoveryRate = 1,
            LatentPeriod = Law("Gamma(mean=0.5, sd=0.2)"),
            InitialInfected = 200,
            BirthRate = 0.2,
            DeathRate = 0.2,
            MaxTime = 60,
        };
        Verify.Mean(1 / 3.0, model.Runs(20).Select(run => run.Susceptible / Column(run, "Population")));
    }

    [Fact]
    public void On_an_edge_a_death_of_either_person_ends_the_exposure() => Verify.Proportion(
        1.5 / (1.5 + 1 + 2 * 0.3 + 0.4),
        (Small with { Graph = TestGraphs.Parse(2, "0-1"), DeathRate = 0.3, DiseaseDeathRate = 0.4, MaxTime = 50 }).Sizes(20_000)
            .Count(size => size == 2),
        20_000);

    [Fact]
    public void Events_follow_people_and_not_their_places()
    {
        EpidemicModel growth = QuickGrowth with
        {
            Graph = Population.Create(60, 1),
            InitialInfected = 10,
            ContactRate = 6,
            InfectionProbability = 0.5,
            DetectionRate = 0.3,
            TracingRate = 2,
            TracingStart = 0,
        };
        foreach (EpidemicModel model in (EpidemicModel[])[growth, LayerTests.Village, s_mixed])
        {
            foreach (SimulationRun run in (model with { BirthRate = 0.5, DeathRate = 0.4, DiseaseDeathRate = 0.2, MaxTime = 8 })
                .Runs(30))
            {
                Dictionary<string, string?> states = [];
                string? StateOf(string id) => states.GetValueOrDefault(id, id.Contains('+') ? "Absent" : "Susceptible");
                foreach (EpiEvent happened in run.GetEvents())
                {
                    Assert.Equal(StateOf(happened.Node), happened.From);
                    Assert.True(happened is not { Event: "Infection", Source: { } source } || StateOf(source) == "Infectious");
                    Assert.False(happened.Event == "Birth" && states.ContainsKey(happened.Node));
                    states[happened.Node] = happened.To;
                }
            }
        }
    }

    [Fact]
    public void Deaths_too_rare_to_happen_leave_the_growth_model_its_law()
    {
        GrowthModel model = QuickGrowth with { Graph = Population.Create(60, 1), InitialInfected = 4, MaxTime = 1e4 };
        Verify.SameMean(model.Sizes(4000), (model with { DeathRate = 1e-12 }).Sizes(4000, seed: 2));
    }

    [Fact]
    public void A_curve_that_is_counted_as_it_goes_ends_as_the_run_does()
    {
        SimulationRun run = (s_mixed with { NodeCount = 300, TransmissionRate = 0.01 }).Runs(1)[0];
        var curve = new EpiCurve([run], step: 0.5);
        Assert.Equal(run.Infections, curve["Incidence"].Median.Sum());
        Assert.All(run.PopulationColumns, column => Assert.Equal(Column(run, column.Key), curve[column.Key].Median[^1]));
        Assert.Equal(run.Susceptible, curve["AtRisk"].Median[^1]);
    }

    private static double Column(SimulationRun run, string name) =>
        (long)run.PopulationColumns.Single(one => one.Key == name).Value!;
}
