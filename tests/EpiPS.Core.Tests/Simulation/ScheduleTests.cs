using EpiPS.Graphs;
using EpiPS.Simulation;
using MathNet.Numerics.Integration;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Simulation;

/// <summary>
/// Rates that change, imports and unequal sources, mostly on two people, where the exact answer is an integral.
/// </summary>
public class ScheduleTests
{
    private const int Runs = 20_000;

    private static readonly SirModel s_pair = new()
    {
        Graph = TestGraphs.Parse(2, "0-1"),
        InitialNode = ["0"],
        TransmissionRate = 0.2,
        InfectiousPeriod = Law("5"),
    };

    private static readonly Dictionary<string, (EpiSchedule Schedule, Func<double, double> Factor)> s_schedules = new()
    {
        ["steps"] = (new() { Time = [1, 2, 4], Value = [3, 0, 0.5] }, t => t < 1 ? 1 : t < 2 ? 3 : t < 4 ? 0 : 0.5),
        ["ramp"] = (new() { Time = [1, 3], Value = [0, 4], Linear = true }, t => t < 1 ? 1 : Math.Min(4, 2 * (t - 1))),
        ["week"] = (new() { Time = [0.5, 1], Value = [2, 0.25], Period = 1.5 }, t => (t + 1) % 1.5 < 0.5 ? 2 : 0.25),
        ["zigzag"] = (new() { Time = [0, 1], Value = [0, 3], Period = 2, Linear = true }, t => 3 * (1 - Math.Abs(t % 2 - 1))),
        ["seasons"] = (new() { Amplitude = 0.9, Peak = 1, Period = 4 }, t => 1 + 0.9 * Math.Cos(Math.PI * (t - 1) / 2)),
    };

    public static TheoryData<string> Names => [.. s_schedules.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_time_of_infection_follows_the_integrated_rate(string name)
    {
        (EpiSchedule schedule, Func<double, double> factor) = s_schedules[name];
        SirModel pair = s_pair with { TransmissionSchedule = schedule };
        SirModel mixed = pair with { Graph = null, InitialNode = null, NodeCount = 2, WellMixed = true };
        var growth = new GrowthModel
        {
            Graph = EpiPS.Graphs.Generators.Population.Create(2, 1),
            PartnerRetention = 1,
            ContactRate = 0.2,
            InfectionProbability = 1,
            DetectionRate = 0,
            TransmissionSchedule = schedule,
        };
        growth = growth with { Graph = growth.Graph.WithColumns(NodeColumn.FromText("Sex", ["M", "F"])) };
        EpidemicModel[] models =
        [
            pair, mixed, growth, pair with { Graph = Timed(2, (0, 1, 0, 9)) },
            mixed with { InfectiousPeriod = null, Dynamics = Dynamics.SI, Method = SimulationMethod.Counts },
        ];
        foreach (double until in new[] { 1.3, 4.6 })
        {
            double escape = Math.Exp(-0.2 * SimpsonRule.IntegrateComposite(factor, 0, until, 20_000));
            Assert.All(models, model =>
                Verify.Proportion(escape, (model with { MaxTime = until }).Sizes(Runs).Count(size => size == 1), Runs));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_instant_happens_by_a_factor_below_one_and_counts_so_many_times_above(string name)
    {
        (EpiSchedule schedule, Func<double, double> factor) = s_schedules[name];
        double[] times = [0.5, 1, 1.75, 2, 4];
        SirModel model = s_pair with
        {
            Graph = Timed(2, [.. times.Select(time => (0, 1, time, time))]),
            TransmissionRate = null,
            TransmissionProbability = 0.3,
            TransmissionSchedule = schedule,
        };
        double escape = times.Select(factor).Aggregate(1.0, (all, one) => all * (one < 1 ? 1 - 0.3 * one : Math.Pow(0.7, one)));
        Verify.Proportion(escape, model.Sizes(4 * Runs).Count(size => size == 1), 4 * Runs);
    }

    [Theory]
    [InlineData(SimulationMethod.EventDriven)]
    [InlineData(SimulationMethod.Counts)]
    public void A_random_walk_is_drawn_for_each_run(SimulationMethod method)
    {
        var model = new SirModel
        {
            NodeCount = 2,
            WellMixed = true,
            Dynamics = Dynamics.SI,
            TransmissionRate = 0.3,
            TransmissionSchedule = new() { RandomWalk = 1 },
            MaxTime = 3,
            Method = method,
        };
        var normal = new MathNet.Numerics.Distributions.Normal(0, 1, new Random(1));
        double Escape(double first, double second) => Math.Exp(-0.3 * (1 + Math.Exp(first) + Math.Exp(first + second)));
        Verify.SameMean(
            Enumerable.Range(0, Runs).Select(_ => Escape(normal.Sample(), normal.Sample())),
            model.Sizes(Runs).Select(size => 2 - size));
    }

    [Fact]
    public void A_schedule_that_ends_at_zero_lets_a_run_end()
    {
        SirModel model =
            s_pair with
            {
                Dynamics = Dynamics.SI,
                InfectiousPeriod = null,
                TransmissionSchedule = new() { Time = [2], Value = [0] }
            };
        SirModel mixed = model with { Graph = null, InitialNode = null, NodeCount = 2, WellMixed = true };
        Assert.All([model, mixed], one => Verify.Proportion(Math.Exp(-0.4), one.Sizes(Runs).Count(size => size == 1), Runs));
        Verify.Refused("MissingMaxTime", () => (model with { TransmissionSchedule = s_schedules["week"].Schedule }).Runs(1));
    }

    [Fact]
    public void Imports_reach_each_susceptible_person_at_their_rate()
    {
        ContactGraph people = TestGraphs.Parse(4, "", TestGraphs.Numbers("risk", 0, 1, 2, 3));
        var model =
            new SirModel
            {
                Graph = people,
                TransmissionRate = 0,
                RecoveryRate = 1,
                InitialInfected = 0,
                ImportRate = 0.1,
                MaxTime = 5
            };
        EpidemicModel[] alike =
        [
            model,
            model with { Graph = null, NodeCount = 4, WellMixed = true, LatentPeriod = Law("Exponential(mean=1)") },
            QuickGrowth with { Graph = EpiPS.Graphs.Generators.Population.Create(4, 1), InitialInfected = 0, ContactRate = 0,
                ImportRate = 0.1, MaxTime = 5 },
        ];
        Assert.All(alike, one => Verify.Mean(4 * (1 - Math.Exp(-0.5)), one.Sizes(Runs)));
        Verify.Mean(3 - Math.Exp(-0.5) - Math.Exp(-1) - Math.Exp(-1.5), (model with { Susceptibility = "risk" }).Sizes(Runs));
        Verify.Refused("MissingMaxTime", () => (model with { MaxTime = null }).Runs(1), "-ImportRate");
    }

    [Fact]
    public void Dispersion_mixes_the_rate_over_a_gamma_distribution()
    {
        double escape = Math.Pow(1 + 1 / 0.4, -0.4);
        SirModel model = s_pair with { Dispersion = 0.4 };
        EpidemicModel[] models =
        [
            model,
            model with { Intervention = [new Isolation(1, 9)] },
            model with { Graph = Timed(2, (0, 1, 0, 9)) },
            model with { TransmissionRate = null, InfectiousPeriod = null, TransmissionProbability = 1 - Math.Exp(-1) },
            QuickGrowth with
            {
                Graph = EpiPS.Graphs.Generators.Population.Create(2, 1).WithColumns(NodeColumn.FromText("Sex", ["M", "F"])),
                InitialInfected = 1, PartnerRetention = 1, InfectionProbability = 1, DetectionRate = 0, MaxTime = 5,
                Dispersion = 0.4,
            },
        ];
        Assert.All(models, one => Verify.Proportion(escape, one.Sizes(Runs).Count(size => size == 1), Runs));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("risk")]
    public void A_bound_for_each_source_gives_the_distribution_of_one_for_all(string? susceptibility)
    {
        SirModel model = Small with
        {
            Graph = TestGraphs.Small.WithColumns(
                TestGraphs.Numbers("load", 0.3, 0, 20, 1, 0.5, 2, 1), TestGraphs.Numbers("risk", 1, 2, 0.5, 0.1, 3, 1, 0)),
            Infectiousness = "load",
            Susceptibility = susceptibility,
        };
        Verify.SameMean((model with { Method = SimulationMethod.Gillespie })
            .Sizes(Runs), (model with { Method = SimulationMethod.PerPerson }).Sizes(Runs));
    }
}
