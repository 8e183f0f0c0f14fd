using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestFits;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Inference;

public class FitBehaviourTests
{
    private static readonly SirModel s_school = new()
    {
        NodeCount = 300,
        WellMixed = true,
        TransmissionRate = 0.004,
        RecoveryRate = 0.4,
        InitialInfected = 5,
        MaxTime = 20,
    };
    private static readonly AbcOptions s_quick = new() { ParticleCount = 150, MaxSimulations = 6000, Seed = 1 };

    [Theory]
    [InlineData(AbcMethod.Smc)]
    [InlineData(AbcMethod.Mcmc)]
    [InlineData(AbcMethod.Rejection)]
    public void One_seed_gives_one_fit_on_any_number_of_threads(AbcMethod method)
    {
        string Fit(int threads) =>
            Json(
                Abc.Fit(
                    QuickGrowth, Priors("DetectionRate ~ Uniform(0, 0.1)", "InitialInfected ~ Uniform(10, 80)"),
                    ObservedData.Of(QuickGrowth.Runs(1)[0]),
                    s_quick with
                    {
                        Method = method,
                        ParticleCount = 50,
                        MaxSimulations = 800,
                    },
                    new() { ThrottleLimit = threads }));
        Assert.Equal(Fit(1), Fit(3));
    }

    [Fact]
    public void Series_count_the_right_events_and_leave_gaps_out()
    {
        // Infections at 0, 1, 3 and 3; onsets one later; each is infectious for 1.5.
        var model = new SirModel
        {
            Graph = TestGraphs.Parse(5, "0-1 1-2 1-3"),
            InitialNode = ["0"],
            TransmissionDelay = Law("1"),
            LatentPeriod = Law("1"),
            InfectiousPeriod = Law("1.5"),
        };
        double[] Seen(bool prevalence, string compartment) =>
            Observer
                .For(
                    new ObservedData.Series([new(4, 0), new(0, 0), new(2, 0, Step: 2)], prevalence)
                    {
                        Compartment = compartment,
                    },
                    [model],
                    new())
                .Simulate(model.Prepare(), default, new())
                .Statistics;
        Assert.Equal([1, 2, 0], Seen(false, null));
        Assert.Equal([1, 1, 2], Seen(false, "infectious"));
        Assert.Equal([1, 1, 2], Seen(true, null));
        Assert.Equal([4, 3, 1], Seen(true, "Susceptible"));
        Assert.Equal([0, 1, 2], Seen(true, "Removed"));
    }

    [Fact]
    public void An_unknown_start_and_reporting_are_recovered_from_a_series_with_gaps()
    {
        // The record begins three days late, misses every fourth day, and counts half of the cases.
        SirModel model = s_school with { NodeCount = 2000, TransmissionRate = 0.0006, InitialInfected = 20 };
        SeriesPoint[] points =
        [
            .. Counts(model, prevalence: false)
                .Points.Skip(3)
                .Where(point => point.Time % 4 != 0)
                .Select(point => new SeriesPoint(point.Time - 3, Math.Round(point.Count / 2))),
        ];
        AbcFit fit = Abc.Fit(
            model, Priors("StartTime ~ Uniform(-10, 0)", "ReportingProbability ~ Uniform(0, 1)"), new ObservedData.Series(points),
            s_quick);
        Recovers(fit, "StartTime", -3, 3);
        Recovers(fit, "ReportingProbability", 0.5, 0.3);
    }

    [Fact]
    public void A_periods_law_and_a_degree_law_can_be_fitted()
    {
        var model = new SirModel
        {
            NodeCount = 600,
            DegreeDistribution = Law("Poisson(4)"),
            TransmissionRate = 0.3,
            InfectiousPeriod = Law("LogNormal(mu=1, sigma=0.3)"),
            InitialInfected = 15,
            MaxTime = 20,
        };
        AbcFit fit = Abc.Fit(
            model, Priors("InfectiousPeriod.mu ~ Uniform(-1, 3)", "degreedistribution.MEAN ~ Uniform(1, 10)"),
            Counts(model, prevalence: true),
            s_quick with
            {
                MaxSimulations = 4000,
            });
        Recovers(fit, "InfectiousPeriod.mu", 1, 1);
        Recovers(fit, "DegreeDistribution.mean", 4, 3);
    }

    [Fact]
    public void Temporal_models_and_interventions_fit_like_any_other()
    {
        var timed = new SirModel
        {
            Graph = RandomTimed(false),
            TransmissionProbability = 0.3,
            InfectiousPeriod = Law("5"),
            RandomStartTime = true,
        };
        ObservedData Sizes(EpidemicModel model) => new ObservedData.FinalSizes([.. model.Sizes(60).Select(size => (int)size)]);
        Recovers(
            Abc.Fit(
                timed, Priors("TransmissionProbability ~ Uniform(0, 1)"), Sizes(timed),
                s_quick with
                {
                    MaxSimulations = 2000,
                }),
            "TransmissionProbability",
            0.3,
            0.3);
        SirModel isolated = Small with { Intervention = [new Isolation(0.4)] };
        Recovers(
            Abc.Fit(
                isolated, Priors("Isolation.DetectionProbability ~ Uniform(0, 1)"), Sizes(isolated),
                s_quick with
                {
                    MaxSimulations = 1500,
                }),
            "Isolation.DetectionProbability",
            0.4,
            0.5);
    }

    [Fact]
    public void Budgets_hold_inside_a_generation_and_the_last_whole_one_is_returned()
    {
        AbcFit Fit(AbcOptions options) =>
            Abc.Fit(
                s_school, Priors("RecoveryRate ~ Uniform(0, 2)"), Counts(s_school, true),
                options with
                {
                    ParticleCount = 50,
                    TargetTolerance = 0,
                });
        AbcFit spent = Fit(s_quick with { MaxSimulations = 500, Quantile = 0.02 });
        Assert.Equal(
            (AbcStopReason.MaxSimulations, 500, 50, 1),
            (spent.StopReason, spent.Simulations, spent.Particles.Count, spent.Generations.Count));
        AbcFit slow = Fit(s_quick with { MinAcceptanceRate = 0.1 });
        Assert.Equal(
            (AbcStopReason.MinAcceptanceRate, 500),
            (slow.StopReason, slow.Simulations - slow.Generations.Sum(generation => generation.Simulations)));
        Assert.Equal(3, Fit(s_quick with { MaxGenerations = 3 }).Generations.Count);
        Verify.Refused(
            "ToleranceNotReached",
            () => Fit(s_quick with { InitialTolerance = 0, MaxSimulations = 100 }),
            "Only 0 of 100");
    }

    [Fact]
    public void Scales_far_apart_and_a_collapsed_population_keep_finite_weights()
    {
        SirModel model = s_school with
        {
            TransmissionRate = 1e-12,
            RecoveryRate = null,
            InfectiousPeriod = Law("1e9"),
            MaxTime = null,
        };
        AbcFit fit = Abc.Fit(
            model,
            Priors(
                "TransmissionRate ~ Uniform(0, 1e-11)", "InfectiousPeriod ~ Uniform(1e8, 1e9)",
                "InitialInfected ~ DiscreteUniform(1, 2)"),
            new ObservedData.FinalSizes([1, 1, 1, 1, 2]),
            s_quick with
            {
                Kernel = PerturbationKernel.Independent,
            });
        Assert.Equal(
            (1, 0), (Math.Round(fit.Of("InitialInfected").Mean, 9), Math.Round(fit.Of("InitialInfected").StandardDeviation, 9)));
        Assert.Equal(1, fit.Particles.Sum(particle => particle.Weight), 1e-9);
        Prior[] priors = fit.Problem.Spaces[0].Priors;
        Trial[] clones = [.. Enumerable.Repeat(fit.Posterior[0], 20)];
        Assert.True(
            double.IsFinite(
                new NormalKernel(priors, clones, PerturbationKernel.Multivariate, 1).LogDensity(
                    clones[0].Point, clones[0].Point)));
    }

    [Fact]
    public void The_fit_warns_in_plain_words()
    {
        string Warnings(EpidemicModel model, AbcOptions options, params string[] priors) =>
            string.Join("\n", Abc.Fit(model, Priors(priors), Counts(s_school, true), options).Warnings);
        Assert.Empty(Warnings(s_school, s_quick with { Distance = AbcDistance.Learned }, "RecoveryRate ~ Uniform(0, 2)"));
        Assert.Contains(
            "worth only",
            Warnings(s_school, s_quick with { ParticleCount = 20, MaxSimulations = 300 }, "RecoveryRate ~ Uniform(0, 2)"));
        Assert.Contains("RecoveryRate is piled at the low end", Warnings(s_school, s_quick, "RecoveryRate ~ Uniform(0.5, 5)"));
        Assert.Contains(
            "does not reach the data", Warnings(s_school with { NodeCount = 40 }, s_quick, "RecoveryRate ~ Uniform(0, 2)"));
        Assert.Contains(
            "did not inform ContactReduction.Reduction",
            Warnings(
                s_school with
                {
                    Intervention = [new ContactReduction(0.5, From: 99)],
                },
                s_quick with
                {
                    MaxSimulations = 1500,
                },
                "RecoveryRate ~ Uniform(0, 2)",
                "ContactReduction.Reduction ~ Beta(3, 3)"));
        AbcFit product = Abc.Fit(
            s_school with
            {
                TransmissionRate = 0,
            },
            Priors("InitialInfected ~ DiscreteUniform(50, 250)", "ReportingProbability ~ Uniform(0.2, 1)"),
            new ObservedData.FinalSizes([60, 60, 60]),
            s_quick);
        Assert.InRange(product.Correlations.Single().Correlation, -1, -0.8);
        Assert.Contains(product.Warnings, warning => warning.Contains("InitialInfected and ReportingProbability trade off"));
    }

    [Fact]
    public void Unusable_priors_and_data_are_refused_before_any_work()
    {
        void Refused(
            string id, string words, EpidemicModel model, string prior, ObservedData data = null,
            AbcOptions options = null) => Verify.Refused(id, () => Abc.Fit(model, Priors(prior), data ?? Tosses, options), words);
        const string rate = "RecoveryRate ~ Uniform(0, 1)";
        Refused("UnknownParameter", "It has: TransmissionProbability, InitialInfected", Coin, "Beta ~ Uniform(0, 1)");
        Refused("PriorOutOfRange", "min= and max=", Coin, "TransmissionProbability ~ Gamma(mean=0.1, sd=0.1)");
        Refused("PriorOutOfRange", "RecoveryRate is -", s_school, "RecoveryRate ~ Normal(1, 0.5)");
        Refused("PriorOutOfRange", "start infected", Coin, "InitialInfected ~ DiscreteUniform(1, 3)");
        Refused("InvalidPrior", "set it on the model", s_school, "RecoveryRate ~ 3");
        Refused("ConflictingParameters", "matches graphs", s_school, rate, options: new() { Distance = AbcDistance.Matching });
        Refused("ConflictingParameters", "the data run to 31", s_school, rate, new ObservedData.Series([new(30, 1)]));
        Refused("InvalidSeries", "overlap", s_school, rate, new ObservedData.Series([new(0, 1, 7), new(1, 1, 7)]));
        Refused(
            "UnknownCompartment", "Susceptible, Infectious", s_school, rate,
            new ObservedData.Series([new(0, 1)]) { Compartment = "Bed" });
        Refused("MissingDetectionTime", "-DetectionTimeColumn", Small, rate, new ObservedData.Graph(TestGraphs.Small));
        Refused(
            "MissingDetectionTime", "1 people have no detection time", Small, rate,
            new ObservedData.Graph(TestGraphs.Parse(2, "", TestGraphs.Numbers(NodeColumn.DetectionTime, 1, double.NaN))));
        Refused("MissingMaxTime", "-MaxTime", Small with { Dynamics = Dynamics.SIS }, rate);
    }

    [Fact]
    public void A_predictive_check_tells_a_right_model_from_a_wrong_one()
    {
        double Coverage(SirModel model) =>
            new PredictiveCheck(
                Abc.Fit(
                    model, Priors("RecoveryRate ~ Uniform(0, 2)"), Counts(s_school, true),
                    s_quick with
                    {
                        MaxSimulations = 2000,
                    }),
                300,
                1).Coverage;
        Assert.InRange(Coverage(s_school), 0.85, 1);
        Assert.InRange(Coverage(s_school with { TransmissionRate = 0.0005 }), 0, 0.6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Intervals_cover_the_truth_and_are_narrower_than_the_priors(bool onGraph)
    {
        GrowthModel growth = QuickGrowth with
        {
            Graph = EpiPS.Graphs.Generators.Population.Create(200, 1),
            InitialInfected = 25,
            MaxTime = 10,
        };
        AbcOptions options = s_quick with { ParticleCount = 50, MaxSimulations = 500 };
        AbcFit fit = onGraph
            ? Abc.Fit(growth, Priors("DetectionRate ~ Uniform(0.01, 0.5)"), ObservedData.Of(growth.Runs(1)[0]), options)
            : Abc.Fit(
                s_school with
                {
                    NodeCount = 100,
                    TransmissionRate = 0.012,
                },
                Priors("RecoveryRate ~ Uniform(0.1, 1)"),
                Counts(s_school with { MaxTime = 10 }, true),
                options);
        // Four standard errors of 600 data sets are under 0.05. A tolerance above 0 widens intervals, so they may cover more.
        CalibrationResult result = Calibration.Run(fit, 600, 1).Single();
        Assert.InRange(result.Coverage, 0.9 - Verify.Sigmas * result.CoverageError, 0.98);
        Assert.InRange(result.RelativeWidth, 0.05, 0.7);
        Assert.Equal(600, result.RankDeciles.Sum());

        // The tolerance also shifts the ranks, by 0.06 on the graph at this small budget, and as much under plain rejection.
        Verify.Mean(0.5, result.Ranks.Take(100));
    }

    private static void Recovers(AbcFit fit, string parameter, double truth, double widest)
    {
        Assert.InRange(truth, fit.Of(parameter).Lower, fit.Of(parameter).Upper);
        Assert.InRange(fit.Of(parameter).Upper - fit.Of(parameter).Lower, 0, widest);
    }
}
