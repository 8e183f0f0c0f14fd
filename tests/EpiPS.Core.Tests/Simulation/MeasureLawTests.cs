using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

/// <summary>One case and one contact, whose chance of infection under each measure has a closed form.</summary>
public class MeasureLawTests
{
    private const int Runs = 30_000;
    private const double Rate = 0.3;
    private const double Period = 5;

    private static readonly SirModel s_pair = new()
    {
        Graph = TestGraphs.Parse(2, "0-1", TestGraphs.Numbers("Age", 30, 72)),
        TransmissionRate = Rate,
        InfectiousPeriod = Law($"{Period}"),
        InitialNode = ["0"],
    };

    private static readonly Dictionary<string, (Intervention Measure, double Chance)> s_cases = new()
    {
        ["leaky"] = (new MassVaccination(1) { Efficacy = 0.6, Leaky = true }, Within(0.4 * Period)),
        ["leaky, waning"] =
            (new MassVaccination(1) { Efficacy = 0.6, Leaky = true, ProtectionPeriod = Law("2") }, Within(0.4 * 2 + 3)),
        ["all or nothing, waning"] =
            (new MassVaccination(1) { Efficacy = 0.6, ProtectionPeriod = Law("2") }, 0.4 * Within(Period) + 0.6 * Within(3)),
        ["late doses"] = (new MassVaccination(1) { From = 1.5 }, Within(1.5)),
        ["doses for others"] = (new MassVaccination(1) { Group = Ages("0-64") }, Within(Period)),
        ["doses for the old"] = (new MassVaccination(1) { Group = Ages("65+"), Efficacy = 0.5 }, Within(Period) / 2),
        ["campaign"] = (new VaccinationCampaign(0.5) { From = 1, Coverage = 0.7 }, 0.7 * Within(3) + 0.3 * Within(Period)),
        ["campaign that ends"] = (new VaccinationCampaign(0.5) { To = 2 }, Within(Period)),
        ["random delay"] = (
            new Isolation { DelayDistribution = Law("Exponential(rate=0.5)") },
            Rate / (Rate + 0.5) * (1 - Math.Exp(-(Rate + 0.5) * Period))),
        ["isolation that has ended"] = (new Isolation(Delay: 2) { To = 2 }, Within(Period)),
        ["screening"] = (
            new Screening(2) { From = 1, TestSensitivity = 0.8, Coverage = 0.5, Delay = 0.5 },
            0.4 * Within(1.5) + 0.6 * 0.4 * Within(3.5) + 0.6 * 0.6 * Within(Period)),
    };

    public static TheoryData<string> Names => [.. s_cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_contact_is_infected_with_the_exact_chance(string name) =>
        HasChance(s_cases[name].Chance, s_pair with { Intervention = [s_cases[name].Measure] });

    [Fact]
    public void A_triggered_closure_takes_its_duration_out_of_the_exposure() => HasChance(Within(Period - 1.5), s_pair with
    {
        Intervention = [new Isolation(1, 2, 1), new ContactReduction(1) { TriggerCount = 1, TriggerDuration = 1.5 }],
    });

    [Fact]
    public void A_triggered_vaccination_comes_with_the_detection() =>
        HasChance(
            Within(2), s_pair with { Intervention = [new Isolation(1, 2, 1), new MassVaccination(1) { TriggerCount = 1 }] });

    [Fact]
    public void Groups_have_their_own_factors_and_periods() => HasChance(Within(0.5 * 1.5 * 2), s_pair with
    {
        ByGroup = [Ages("70-79", ("Susceptibility", "0.5")), Ages("30", ("InfectiousPeriod", "2"), ("infectiousness", "1.5"))],
    });

    [Fact]
    public void Groups_have_their_own_transitions()
    {
        var model = new CompartmentModel
        {
            Graph = s_pair.Graph,
            InitialNode = ["0"],
            Transition = ["S -> I by I at beta", "I -> R at 1", "I -> H at severe"],
            Parameter = new Dictionary<string, EpiPS.Randomness.Distribution> { ["beta"] = Law("3"), ["severe"] = Law("0") },
            ByGroup = [Ages("65+", ("severe", "3"), ("beta", "1"))],
        };
        int inHospital = model.Runs(Runs).Sum(run => run.OwnCompartments.Single(own => own.Name == "H").Count);
        Verify.Proportion(0.5 * 0.75, inHospital, Runs);
        Assert.Equal(3, model.Parameters["ByGroup1.severe"]);
    }

    private static double Within(double exposure) => 1 - Math.Exp(-Rate * exposure);

    private static void HasChance(double chance, EpidemicModel model) =>
        Verify.Proportion(chance, model.Sizes(Runs).Count(size => size == 2), Runs);

    private static Dictionary<string, IReadOnlyList<string>> Ages(string range, params (string Name, string Value)[] values) =>
        values.Append((Name: "Age", Value: range)).ToDictionary(cell => cell.Name, cell => (IReadOnlyList<string>)[cell.Value]);
}
