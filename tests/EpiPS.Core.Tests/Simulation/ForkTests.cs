using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class ForkTests
{
    private const int Runs = 20_000;

    private static readonly SirModel s_gamma =
        Small with { RecoveryRate = null, InfectiousPeriod = Law("Gamma(shape=3, rate=3)") };

    private static readonly Dictionary<string, EpidemicModel> s_models = new()
    {
        ["latent and fixed"] =
            Small with { RecoveryRate = null, LatentPeriod = Law("LogNormal(mean=0.5, sd=0.4)"), InfectiousPeriod = Law("1") },
        ["reinfection"] = s_gamma with { Dynamics = Dynamics.SIRS, ImmunePeriod = Law("Empirical(0.3=1, 1=1)") },
        ["delays"] =
            s_gamma with
            {
                TransmissionRate = null,
                TransmissionDelay = Law("Gamma(mean=0.5, sd=0.15)"),
                Intervention = [new ContactReduction(0.5)]
            },
        ["delays in contacts"] =
            s_gamma with
            {
                Graph = RandomTimed(true),
                TransmissionRate = null,
                TransmissionDelay = Law("Uniform(0.2, 0.6)"),
                InitialNode = null,
                InitialInfected = 3
            },
        ["instants"] =
            s_gamma with
            {
                Graph = RandomTimed(false),
                TransmissionRate = null,
                TransmissionProbability = 0.7,
                InfectiousPeriod = Law("Uniform(0, 4)")
            },
        ["intervals"] = s_gamma with { Graph = RandomTimed(true), InitialNode = null, InitialInfected = 3 },
        ["generations"] = Small with { TransmissionRate = null, RecoveryRate = null, TransmissionProbability = 0.6 },
        ["well mixed"] =
            s_gamma with
            {
                Graph = null,
                InitialNode = null,
                NodeCount = 12,
                WellMixed = true,
                TransmissionRate = 0.2,
                Dispersion = 0.5
            },
        ["degrees"] = s_gamma with { Graph = null, InitialNode = null, NodeCount = 12, DegreeDistribution = Law("Poisson(3)") },
        ["counts"] = Small with
        {
            Graph = null,
            InitialNode = null,
            NodeCount = 12,
            WellMixed = true,
            TransmissionRate = 0.2,
            Dynamics = Dynamics.SIS,
            TransmissionSchedule = new() { RandomWalk = 0.5, Step = 0.7 },
            ImportRate = 0.02,
        },
        ["measures"] = s_gamma with
        {
            Intervention =
                [new Isolation(0.3, 0.2, 0.5), new Isolation(0.6, 0.6), new RingVaccination(0.5, 0.8, 0.4) { Efficacy = 0.7 },
                    new MassVaccination(0.2) { Efficacy = 0.3 }],
        },
        ["tracing"] = s_gamma with
        {
            Intervention =
            [
                new ContactTracing(0.7, 0.6)
                    { DetectionProbability = 0.7, Delay = 0.2, TracingDelay = 0.3, Depth = 2, TestSensitivity = 0.5 },
            ],
        },
        ["random delays and triggers"] = s_gamma with
        {
            Intervention =
            [
                new Isolation(0.5, RemainingTransmission: 0.5) { DelayDistribution = Law("Gamma(mean=0.5, sd=0.3)") },
                new ContactTracing(0.7, 0.6)
                {
                    DetectionProbability = 0.7,
                    DelayDistribution = Law("Uniform(0, 1)"),
                    TracingDelayDistribution = Law("Gamma(mean=0.4, sd=0.2)"),
                    TriggerCount = 2,
                },
                new ContactReduction(0.8) { TriggerCount = 1, TriggerWindow = 0.4 },
            ],
        },
        ["screening and campaigns"] = s_gamma with
        {
            MaxTime = 30,
            Intervention =
            [
                new Screening(0.4) { TestSensitivity = 0.3, DelayDistribution = Law("Uniform(0, 0.6)"), To = 4 },
                new VaccinationCampaign(3) { Coverage = 0.8, ProtectionPeriod = Law("Gamma(mean=0.7, sd=0.3)") },
                new MassVaccination(0.3) { From = 0.5, Leaky = true, Efficacy = 0.7 },
            ],
        },
        ["births in layers"] = LayerTests.Village with { BirthRate = 0.5, DeathRate = 0.3, DiseaseDeathRate = 0.4, MaxTime = 3 },
        ["swaps"] = s_gamma with { PartnerChangeRate = 2 },
        ["partnerships"] = s_gamma with
        {
            Graph = null,
            InitialNode = null,
            NodeCount = 12,
            Partnership = new(0.7) { MeanDegree = 1.5 },
            BirthRate = 0.3,
            DeathRate = 0.2,
            MaxTime = 3,
        },
        ["births in growth"] = QuickGrowth with
        {
            Graph = EpiPS.Graphs.Generators.Population.Create(30, 1),
            InitialInfected = 3,
            ContactRate = 4,
            DetectionRate = 0.3,
            TracingRate = 2,
            TracingStart = 0.2,
            TracingEnd = 1,
            BirthRate = 0.5,
            DeathRate = 0.4,
            DiseaseDeathRate = 0.2,
            MaxTime = 3,
        },
        ["layers"] = LayerTests.Village with { TransmissionSchedule = new() { RandomWalk = 0.6, Step = 0.4 }, ImportRate = 0.05 },
        ["unaided moves"] = new CompartmentModel
        {
            Graph = TestGraphs.Small,
            Transition = ["S -> I by I at 1.5", "I -> R at 1", "S -> V after Uniform(0.5, 3)", "I -> H after 0.8"],
        },
        ["growth"] = QuickGrowth with
        {
            Graph = EpiPS.Graphs.Generators.Population.Create(40, 1),
            InitialInfected = 3,
            ContactRate = 4,
            DetectionRate = 0.3,
            TracingRate = 2,
            TracingStart = 0.2,
            TracingEnd = 1,
            Dispersion = 2,
            ImportRate = 0.01,
            TransmissionSchedule = new() { RandomWalk = 0.3, Step = 0.5 },
        },
    };

    public static TheoryData<string> Names => [.. s_models.Keys];

    [Fact]
    public void Forked_outbreaks_have_the_final_sizes_of_the_master_equation()
    {
        int[] sizes = [.. Forked(Small, double.PositiveInfinity).Select(outcome => outcome.FinalSize)];
        Assert.All(Enumerable.Range(1, 7), size =>
            Verify.Proportion(SmallLaw[size - 1], sizes.Count(other => other == size), Runs));
        Verify.Mean(
            3.462668,
            Forked(LayerTests.Village with { LayerSchedule = LayerTests.Tripled }, double.PositiveInfinity)
                .Select(outcome => (double)outcome.FinalSize));
    }

    [Fact]
    public void Forked_outbreaks_with_a_gamma_period_are_those_of_three_exponential_stages_by_Gillespie()
    {
        string[] stages = ["A", "B", "C", "R"];
        SimulationRun[] naive = new CompartmentModel
        {
            Graph = TestGraphs.Small,
            InitialNode = ["0"],
            Transition =
                [.. stages[..3].Select(one => $"S -> A by {one} at 1.5"),
                    .. stages.Zip(stages[1..], (from, to) => $"{from} -> {to} at 3")],
            Method = SimulationMethod.Gillespie,
        }.Runs(Runs);
        Outcome[] forked = Forked(s_gamma, double.PositiveInfinity);
        Verify.SameMean(naive.Select(run => (double)run.FinalSize), forked.Select(outcome => (double)outcome.FinalSize));
        Verify.SameMean(naive.Select(run => run.Duration), forked.Select(outcome => outcome.EndTime));
        Verify.SameMean(
            naive.Select(run => (double)run.PeakPrevalence), forked.Select(outcome => (double)outcome.PeakPrevalence));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_forked_outbreak_has_the_distribution_of_an_unbroken_one(string name)
    {
        Simulator simulator = (s_models[name] with { MaxTime = 3 }).Prepare();
        var workspace = new Workspace();
        Outcome[] unbroken = [.. Enumerable.Range(0, Runs).Select(run => simulator.Run(RandomKey.FromSeed(2)[run], workspace))];
        Outcome[] forked = Forked(s_models[name], 3);
        Func<Outcome, double>[] measures =
        [
            one => one.Infections, one => one.FinalSize, one => one.PeakPrevalence, one => one.PeakTime, one => one.EndTime,
            one => one.Counts[^1], one => one.Doses, one => one.Isolations, one => one.Traced, one => one.Edges,
        ];
        Assert.All(measures, measure => Verify.SameMean(unbroken.Select(measure), forked.Select(measure)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Two_forks_of_one_state_share_no_draw(string name)
    {
        Simulator simulator = s_models[name].Prepare();
        int differing = 0;
        for (int run = 0; run < 50; run++)
        {
            Outbreak parent = simulator.Begin(RandomKey.FromSeed(run), new(), []);
            parent.AdvanceTo(0.3);
            List<Change>[] futures = [[], []];
            parent.Fork(new(1), new(), futures[0]).AdvanceTo(3);
            parent.Fork(new(2), new(), futures[1]).AdvanceTo(3);
            differing += futures[0].SequenceEqual(futures[1]) ? 0 : 1;

            // Fixed waits and recorded instants are no draws.
            bool hasFixedTimes =
                name is "latent and fixed" or "reinfection" or "instants" or "generations" or "measures" or "tracing"
                    or "unaided moves" or "screening and campaigns";
            Assert.Empty(hasFixedTimes ? [] : futures[0].Select(change => change.Time)
                .Intersect(futures[1].Select(change => change.Time)));
        }

        Assert.InRange(differing, 30, 50);
    }

    [Fact]
    public void The_rest_of_an_unusually_long_wait_has_the_conditional_distribution()
    {
        Distribution period = Law("Gamma(mean=1, sd=0.3)");
        RandomStream random = RandomKey.FromSeed(1).Stream();
        double[] ends = new double[2000];
        for (int draw = 0; draw < ends.Length; draw++)
        {
            ends[draw] = period.DrawEnd(5, 7.2, ref random);
        }

        Verify.Law(end => (period.Cdf(end - 5) - period.Cdf(2.2)) / (1 - period.Cdf(2.2)), ends);
    }

    /// <summary>Each run is forked six times, into the two workspaces in turn.</summary>
    private static Outcome[] Forked(EpidemicModel model, double until)
    {
        Simulator simulator = model.Prepare();
        Workspace[] workspaces = [new(), new()];
        return [.. Enumerable.Range(0, Runs).Select(run =>
        {
            RandomKey key = RandomKey.FromSeed(1)[run];
            Outbreak outbreak = simulator.Begin(key, workspaces[1]);
            foreach ((int fork, double time) in new[] { 0, 0.3, 0.5, 1, 1.45, 2 }.Index())
            {
                outbreak.AdvanceTo(time);
                outbreak = outbreak.Fork(key[1L << 50 | (long)fork], workspaces[fork % 2]);
            }

            outbreak.AdvanceTo(until);
            return outbreak.Summarize();
        })];
    }
}
