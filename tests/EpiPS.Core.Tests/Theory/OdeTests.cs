using EpiPS.Graphs.Generators;
using EpiPS.Simulation;
using EpiPS.Theory;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Theory;

public class OdeTests
{
    private static readonly SirModel s_poisson = new()
    {
        DegreeDistribution = Law("Poisson(10)"),
        TransmissionRate = 0.3,
        RecoveryRate = 1,
    };

    [Theory]
    [InlineData(OdeMethod.Auto)]
    [InlineData(OdeMethod.MeasureValued)]
    [InlineData(OdeMethod.Pairwise)]
    public void Volzs_equations_have_the_reference_values(OdeMethod method)
    {
        OdePoint[] rows = Solve(s_poisson, method);
        Assert.Equal(
            [0.918573, 0.685170, 0.383288, 0.227137, 0.148125, 0.134273],
            new[] { 1, 2, 3, 4, 6, rows.Length - 1 }.Select(row => Math.Round(rows[row].Susceptible, 6)));
        Assert.Equal(
            [0.054315, 0.177547, 0.251159, 0.183645, 0.049652, 0],
            new[] { 1, 2, 3, 4, 6, rows.Length - 1 }.Select(row => Math.Round(rows[row].Infectious, 6)));
        Assert.Equal(1 - rows[^1].Susceptible, rows.Sum(row => row.Incidence), 1e-8);
    }

    [Theory]
    [InlineData("Poisson(10)")]
    [InlineData("Polylog(2, 5)")]
    [InlineData("Empirical(0, 3, 3, 20)")]
    public void The_measures_have_Volzs_masses_and_first_moments(string degrees) =>
        Assert.All(Solve(s_poisson with { DegreeDistribution = Law(degrees), TransmissionRate = 1.5, MaxTime = 8 }, OdeMethod.MeasureValued).Cast<MeasurePoint>(), row =>
        {
            void HasMoments(double mass, double edges, IReadOnlyList<double> measure)
            {
                Assert.Equal(mass, measure.Sum(), 1e-7);
                Assert.Equal(edges, measure.Select((share, count) => share * count).Sum(), 1e-7);
            }

            HasMoments(row.Susceptible, row.SusceptibleEdges, row.SusceptibleByDegree);
            HasMoments(row.Infectious, row.SusceptibleInfectiousEdges, row.InfectiousBySusceptibleNeighbors);
            HasMoments(row.Removed, row.SusceptibleRemovedEdges, row.RemovedBySusceptibleNeighbors);
        });

    [Fact]
    public void The_law_of_susceptible_neighbours_is_that_of_a_simulation()
    {
        var limit = (MeasurePoint)Solve(s_poisson with { MaxTime = 3 }, OdeMethod.MeasureValued)[^1];
        double[][] shares =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(seed =>
                {
                    SirModel model = s_poisson with
                    {
                        DegreeDistribution = null,
                        Graph = ErdosRenyi.WithMeanDegree(20_000, 10, seed),
                        InitialInfected = 200,
                        MaxTime = 3,
                    };
                    List<Change> changes = model.Runs(1, seed)[0].Replay(new()).Changes;
                    HashSet<int> infected = [.. changes.Select(change => change.Node)];
                    int[] counts =
                    [
                        .. changes
                            .GroupBy(change => change.Node)
                            .Where(own => own.Count() == 1)
                            .Select(own => model.Graph.Adjacency[own.Key].ToArray().Count(other => !infected.Contains(other))),
                    ];
                    return Enumerable.Range(0, 6).Select(count => counts.Count(other => other == count) / 20_000.0).ToArray();
                }),
        ];
        Assert.All(Enumerable.Range(0, 6), count =>
            Verify.Mean(limit.InfectiousBySusceptibleNeighbors[count], shares.Select(run => run[count])));
    }

    [Fact]
    public void Mass_action_has_its_closed_forms()
    {
        var plain = new SirModel { TransmissionRate = 3, RecoveryRate = 1 };
        Assert.All(Solve(plain, OdeMethod.Auto), row => Assert.Equal(0.99 * Math.Exp(-3 * row.Removed), row.Susceptible, 1e-8));
        Assert.All(Solve(plain with { LatentPeriod = Law("Exponential(mean=2)") }, OdeMethod.Auto), row =>
            Assert.Equal(0.99 * Math.Exp(-3 * row.Removed), row.Susceptible, 1e-8));
        Assert.All(Solve(plain with { TransmissionRate = 0, LatentPeriod = Law("Exponential(mean=2)") }, OdeMethod.Auto), row =>
            Assert.Equal(0.01 * Math.Exp(-row.Time), row.Infectious, 1e-10));
        Assert.All(Solve(s_poisson, OdeMethod.Surrogate), row =>
            Assert.Equal(0.99 * Math.Exp(-3 / 1.3 * row.Removed), row.Susceptible, 1e-8));

        // SIS is logistic growth, and SIRS settles where S = 1/R and recoveries balance waning.
        double Logistic(double rate, double time) =>
            (1 - 1 / rate) / (1 + ((1 - 1 / rate) / 0.01 - 1) * Math.Exp((1 - rate) * time));
        SirModel endemic = s_poisson with { Dynamics = Dynamics.SIS, MaxTime = 10 };
        Assert.All(Solve(endemic, OdeMethod.MassAction), row => Assert.Equal(Logistic(3, row.Time), row.Infectious, 1e-8));
        Assert.All(
            Solve(endemic with { DegreeDistribution = null, Graph = ErdosRenyi.WithEdgeCount(20, 95, 1) }, OdeMethod.MeanField),
            row => Assert.Equal(Logistic(3, row.Time), row.Infectious, 1e-8));
        Assert.All(
            Solve(endemic with { DegreeDistribution = null, Graph = ErdosRenyi.Complete(11) }, OdeMethod.MeanField),
            row => Assert.Equal(Logistic(3, row.Time), row.Infectious, 1e-8));
        Assert.Equal(
            2.0 / 9,
            Solve(
                plain with
                {
                    Dynamics = Dynamics.SIRS,
                    ImmunePeriod = Law("Exponential(mean=2)"),
                    MaxTime = 99,
                },
                OdeMethod.Auto)[^1].Infectious,
            1e-7);
    }

    [Fact]
    public void Endemic_levels_solve_their_equilibrium_equations()
    {
        // Pairwise on a k-regular graph with τ = β/γ: S = (k − 1) / (τ·k·(k − 1) − 1).
        SirModel endemic = s_poisson with { Dynamics = Dynamics.SIS, TransmissionRate = 0.5, MaxTime = 80 };
        Assert.Equal(
            4 / (0.5 * 20 - 1), Solve(endemic with { DegreeDistribution = Law("5") }, OdeMethod.Auto)[^1].Susceptible, 1e-7);

        // By degree class: I_k = τkΘ / (1 + τkΘ), with Θ their mean over edges.
        double theta = 1;
        double Class(int degree) => 0.5 * degree * theta / (1 + 0.5 * degree * theta);
        Enumerable.Range(0, 200).ToList().ForEach(_ => theta = (Class(1) + 9 * Class(9)) / 10);
        Assert.Equal(
            (Class(1) + Class(9)) / 2,
            Solve(endemic with { DegreeDistribution = Law("Empirical(1, 9)") }, OdeMethod.DegreeClass)[^1].Infectious, 1e-7);
    }

    [Fact]
    public void Every_method_keeps_the_fractions_summing_to_one_even_at_the_extremes()
    {
        SirModel[] models =
        [
            s_poisson,
            s_poisson with
            {
                DegreeDistribution = Law("0"),
            },
            s_poisson with
            {
                TransmissionRate = 0,
            },
            s_poisson with
            {
                DegreeDistribution = Law("40"),
                TransmissionRate = 5,
                MaxTime = 5,
            },
        ];
        foreach ((SirModel model, OdeMethod method) in models.SelectMany(
                _ => Enum.GetValues<OdeMethod>(),
                (model, method) => (model, method)))
        {
            Assert.All(Solve(model, method), row =>
                Assert.Equal(1, row.Susceptible + row.Exposed + row.Infectious + row.Removed, 1e-7));
        }
    }

    [Fact]
    public void The_error_follows_the_tolerance_and_not_the_step()
    {
        double Susceptible(double tolerance, double step) => new EpidemicOde(
                s_poisson with
                {
                    MaxTime = 3,
                },
                new()
                {
                    InitialFraction = 0.01,
                    Tolerance = tolerance,
                    Step = step,
                }).Solve().Last().Susceptible;
        double exact = Susceptible(1e-13, 3);
        Assert.InRange(Math.Abs(Susceptible(1e-3, 3) - exact), 1e-8, 1e-3);
        Assert.Equal(exact, Susceptible(1e-9, 3), 1e-9);
        Assert.Equal(exact, Susceptible(1e-9, 0.01), 1e-9);
    }

    [Fact]
    public void What_the_equations_do_not_cover_is_refused()
    {
        Verify.Refused(
            "NotCoveredByTheory",
            () => Solve(s_poisson with { LatentPeriod = Law("3") }, OdeMethod.Auto),
            "Constant(value=3)", "Exponential");
        Verify.Refused(
            "NotCoveredByTheory",
            () => Solve(s_poisson with { Dynamics = Dynamics.SIS }, OdeMethod.Volz),
            "DegreeClass");
        Verify.Refused("NotCoveredByTheory", () => Solve(Small with { Graph = RandomTimed(true) }, OdeMethod.Auto), "-Aggregate");
        Verify.Refused("MissingMaxTime", () => Solve(s_poisson with { Dynamics = Dynamics.SIS }, OdeMethod.Auto), "-MaxTime");
        Verify.Refused(
            "MissingGraph",
            () => Solve(s_poisson with { DegreeDistribution = null }, OdeMethod.Volz),
            "-DegreeDistribution");
        Verify.Refused(
            "DegreeTooLarge",
            () => Solve(s_poisson with { DegreeDistribution = Law("1000") }, OdeMethod.MeasureValued),
            "max=");
    }

    private static OdePoint[] Solve(SirModel model, OdeMethod method) =>
        [
            .. new EpidemicOde(
                model, new()
                {
                    Method = method,
                    InitialFraction = 0.01,
                    Step = 1,
                }).Solve(),
        ];
}
