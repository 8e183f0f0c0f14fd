using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

public class CountTests
{
    private static readonly SirModel s_town =
        new() { NodeCount = 30, WellMixed = true, TransmissionRate = 0.07, RecoveryRate = 1, InitialInfected = 2, MaxTime = 4 };

    private static readonly Dictionary<string, NetworkModel> s_models = new()
    {
        ["SIR"] = s_town,
        ["SEIR"] = s_town with { LatentPeriod = Law("Exponential(mean=0.5)"), InitialImmune = 5 },
        ["SIS"] = s_town with { Dynamics = Dynamics.SIS },
        ["SIRS"] = s_town with { Dynamics = Dynamics.SIRS, ImmunePeriod = Law("Exponential(mean=1)"), ImportRate = 0.03 },
        ["measures"] = s_town with
        {
            InitialImmune = 3,
            Intervention =
                [new MassVaccination(0.3) { Efficacy = 0.5 }, new MassVaccination(0.2), new ContactReduction(0.8, 0.5, 2),
                    new ContactReduction(1, 3)],
        },
        ["own"] = new CompartmentModel
        {
            NodeCount = 12,
            WellMixed = true,
            InitialInfected = 3,
            MaxTime = 4,
            Transition = ["S -> I by I at 0.3", "I -> R by I at 0.2", "R -> P at 1", "S -> P at 0.2", "P -> I by I at 0.2"],
        },
    };

    public static TheoryData<string> Names => [.. s_models.Keys];

    // Among three people with rate 2 and recovery 1, one case infects nobody with the chance 1/5, and one with 4/5 × (1/3)².
    [Fact]
    public void Counts_give_the_exact_final_sizes() => HasLaw(
        [0.2, 0.8 / 9, 0.8 - 0.8 / 9],
        new SirModel
        {
            NodeCount = 3,
            WellMixed = true,
            TransmissionRate = 2,
            RecoveryRate = 1,
            Method = SimulationMethod.Counts
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Counts_and_their_events_have_the_distribution_of_following_each_person(string name)
    {
        SimulationRun[] people = (s_models[name] with { Method = SimulationMethod.EventDriven }).Runs(8000);
        SimulationRun[] counts = (s_models[name] with { Method = SimulationMethod.Counts }).Runs(8000);
        Func<SimulationRun, double>[] measures =
        [
            run => run.FinalSize, run => run.Infections, run => run.PeakPrevalence, run => run.PeakTime, run => run.Duration,
            run => run.Susceptible, run => run.Doses, run => run.Vaccinated,
            run => new TransmissionTree(run, new()).Infections.Max(infection => infection.Generation),
        ];
        Assert.All(measures, measure => Verify.SameMean(people.Select(measure), counts.Select(measure)));
    }

    // A run that lists its events takes the general loop, and one that does not may take that for two reactions.
    [Theory]
    [MemberData(nameof(Names))]
    public void Listing_the_events_leaves_a_run_as_it_is(string name)
    {
        Simulator simulator = (s_models[name] with { Method = SimulationMethod.Counts }).Prepare();
        for (ulong run = 0; run < 300; run++)
        {
            Assert.Equivalent(simulator.Run(new(run), new(), []), simulator.Run(new(run), new()), strict: true);
        }
    }

    [Fact]
    public void A_billion_people_take_no_memory_and_grow_as_a_branching_process()
    {
        SirModel model = s_town with { NodeCount = 1_000_000_000, TransmissionRate = 2e-9, InitialInfected = 100 };
        Simulator simulator = model.Prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        simulator.Run(new(1), new());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000);
        Verify.Mean(100 * Math.Exp(4), model.Runs(300).Select(run => (double)run.Infectious));
        Verify.Refused("GraphTooLarge", () => (model with { LatentPeriod = Law("2") }).Validate(), "constant rates");
    }
}
