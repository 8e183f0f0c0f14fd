using EpiPS.Graphs.Generators;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestFits;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Inference;

public class SurrogateTests
{
    private static readonly SirModel s_town = new()
    {
        Graph = ErdosRenyi.WithMeanDegree(1000, 6, 1),
        TransmissionRate = 0.2,
        RecoveryRate = 0.4,
        InitialInfected = 20,
        MaxTime = 12,
    };
    private static readonly AbcCandidate[] s_candidate = [new(s_town, Priors("TransmissionRate ~ Uniform(0.05, 0.5)"))];
    private static readonly AbcCandidate[] s_slowStart =
    [
        s_candidate[0] with
        {
            Model = s_town with { Graph = ErdosRenyi.WithMeanDegree(3000, 8, 1), InitialInfected = 4, MaxTime = 16 },
        },
    ];
    private static readonly AbcOptions s_quick = new() { ParticleCount = 200, MaxSimulations = 3000, Seed = 1 };

    [Theory]
    [InlineData(SurrogateKind.Volz)]
    [InlineData(SurrogateKind.Arimax)]
    [InlineData(SurrogateKind.Recurrent)]
    public void A_surrogate_beats_the_mean_curve_draws_noise_and_survives_saving(SurrogateKind kind)
    {
        EpiSurrogate surrogate = EpiSurrogate.Train(kind, s_candidate, new() { Runs = 200, Seed = 1 });
        Assert.InRange(surrogate.HeldOutError, 0.2, surrogate.BaselineError / 2);
        Assert.NotEqual(surrogate.Draw(s_town, 1), surrogate.Draw(s_town, 2));
        Assert.Equal(
            Json(surrogate),
            Json(EpiSurrogate.Train(kind, s_candidate, new() { Runs = 200, Seed = 1 }, new() { ThrottleLimit = 1 })));
        string path = RealData.Fixture("Inference", $"version1-{kind}.surrogate");
        using var again = new MemoryStream();
        EpiSurrogate.Read(path).Write(again);
        Assert.Equal(File.ReadAllBytes(path), again.ToArray());
        Assert.Equal(
            s_town.Sizes(200).Average(),
            Enumerable.Range(0, 200).Average(seed => EpiSurrogate.Read(path).Draw(s_town, seed).Sum()),
            100.0);

        AbcFit alone = Abc.Fit(
            s_candidate, Counts(s_town, false),
            s_quick with
            {
                Surrogate = surrogate,
                SurrogateMode = SurrogateMode.Alone,
            });
        Assert.True(alone.IsApproximate);
        Assert.Contains("approximate", Assert.Single(alone.Warnings));
        Assert.Equal(0.2, alone.Estimates[0].Median, 0.05);
    }

    [Fact]
    public void A_surrogate_learnt_across_networks_serves_a_new_one_and_warns_outside_its_range()
    {
        AbcCandidate[] families =
        [
            .. from size in new[] { 400, 1500 }
            from degree in new[] { 4, 8 }
            from graph in new[]
            {
                ErdosRenyi.WithMeanDegree(size, degree, 2),
                BarabasiAlbert.Create(size, degree / 2, 2),
                WattsStrogatz.Create(size, degree, 0.3, 2),
            }
            from period in new[] { "Exponential(mean=2.5)", "LogNormal(mean=2.5, sd=1)" }
            select s_candidate[0] with
            {
                Model = s_town with { Graph = graph, RecoveryRate = null, InfectiousPeriod = Law(period) },
            },
        ];
        EpiSurrogate surrogate = EpiSurrogate.Train(SurrogateKind.Recurrent, families, new() { Runs = 300, Seed = 1 });
        Assert.Equal(9 + 4, surrogate.Inputs.Count);
        Assert.InRange(surrogate.HeldOutError, 0.2, surrogate.BaselineError / 2);
        AbcFit Fit(SirModel model) =>
            Abc.Fit(
                [s_candidate[0] with { Model = model }], Counts(model, false),
                s_quick with
                {
                    Surrogate = surrogate,
                    SurrogateMode = SurrogateMode.Alone,
                });
        Assert.Equal(0.2, Fit(s_town).Estimates[0].Median, 0.07);
        Assert.DoesNotContain(Fit(s_town).Warnings, warning => warning.Contains("training range"));
        Assert.Contains(Fit(s_town with { InitialInfected = 60 }).Warnings, warning =>
            warning.Contains("training range of InitialInfected"));
    }

    [Theory]
    [InlineData(AbcMethod.Smc)]
    [InlineData(AbcMethod.Mcmc)]
    public void A_biased_screen_leaves_the_exact_posterior(AbcMethod method)
    {
        // Six of twenty people infect their one partner within a step, each with the chance 1 − exp(−rate). An exponential prior
        // on the rate makes that chance uniform, and its posterior Beta(7, 15). The surrogate puts the rate near 1.
        var pairs = new SirModel
        {
            Graph = TestGraphs.Parse(40, string.Join(' ', Enumerable.Range(0, 20).Select(pair => $"{pair}-{20 + pair}"))),
            InitialNode = [.. Enumerable.Range(0, 20).Select(node => $"{node}")],
            Dynamics = Dynamics.SI,
            TransmissionRate = 1,
        };
        AbcCandidate[] candidate = [new(pairs, Priors("TransmissionRate ~ Exponential(mean=1)"))];
        var biased = new EpiSurrogate(
            new(SurrogateKind.Arimax, 1, 1, false, false,
                [new("TransmissionRate", 0, 2), new("NodeCount", 40, 40), new("EdgeCount", 20, 20)], 0, 0)
            {
                Arimax = new(0, [5.1, 1, 0], [], [], 0.1),
            });
        AbcFit Fit(SurrogateMode mode) =>
            Abc.Fit(
                candidate, new ObservedData.Series([new(0, 26)]), new()
                {
                    Method = method,
                    ParticleCount = 1500,
                    MaxSimulations = 60_000,
                    Surrogate = biased,
                    SurrogateMode = mode,
                    Seed = 1,
                });
        double Chance(AbcFit fit) => fit.Marginal(0, 0).Average(rate => 1 - Math.Exp(-rate));
        Assert.InRange(Chance(Fit(SurrogateMode.Alone)), 0.55, 0.7);
        AbcFit screened = Fit(SurrogateMode.Screen);
        Assert.False(screened.IsApproximate);
        Assert.InRange(screened.EffectiveSampleSize, 200, 5000);
        Assert.Equal(7.0 / 22, Chance(screened), Verify.Sigmas * 0.0971 / Math.Sqrt(screened.EffectiveSampleSize));
        Assert.InRange(Screen.For(screened.State.Population, double.MaxValue).LogChance([5]), Math.Log(0.01), Math.Log(0.5));
    }

    [Theory]
    [InlineData(SurrogateKind.Ode)]
    [InlineData(SurrogateKind.Volz)]
    [InlineData(SurrogateKind.Arimax)]
    [InlineData(SurrogateKind.Recurrent)]
    public void An_outlook_foresees_its_own_outbreak_better_than_another(SurrogateKind kind)
    {
        EpiSurrogate surrogate = EpiSurrogate.Train(kind, s_slowStart, new() { Runs = 200, Seed = 1 });
        var problem = new AbcProblem(s_slowStart, Counts(s_slowStart[0].Model, false), new() { Surrogate = surrogate });
        var proposal = new AbcProblem.Proposal(0, [0.2], problem.Spaces[0].TryPrepare([0.2]));
        RandomKey[] keys = [.. Enumerable.Range(0, 300).Select(seed => RandomKey.FromSeed(seed))];
        double Error(RandomKey outbreak, RandomKey surrogateCounts) => new RootMetric(problem.Simulate(proposal, outbreak, new()))
            .Measure(new(problem.SurrogateCounts(proposal, surrogateCounts, new())), double.MaxValue, default);
        var gains = new WeightedSample(keys.Select(key => (Error(key, key[0]) - Error(key, key), 1.0)));
        Assert.True(gains.Mean > Verify.Sigmas * gains.StandardDeviation / Math.Sqrt(keys.Length));
    }

    [Fact]
    public void Screening_by_the_opening_keeps_the_posterior_of_plain_rejection()
    {
        // These equations are biased, as in her table. The distance tells apart the very outbreaks that the screen does.
        EpiSurrogate biased = EpiSurrogate.Train(SurrogateKind.Ode, s_slowStart, new() { Seed = 1 });
        ObservedData observed = Counts(s_slowStart[0].Model, false);
        var options = new AbcOptions { ParticleCount = 600, Seed = 1 };
        AbcFit plain = Abc.Fit(s_slowStart, observed, options with { Method = AbcMethod.Rejection, MaxSimulations = 6000 });
        AbcFit screened = Abc.Fit(
            s_slowStart, observed, options with { Surrogate = biased, TargetTolerance = plain.Generations[0].Tolerance });
        Assert.Equal(AbcStopReason.TargetTolerance, screened.StopReason);
        double error = Math.Sqrt(1 / plain.EffectiveSampleSize + 1 / screened.EffectiveSampleSize);
        foreach (Func<Trial, double> value in new Func<Trial, double>[] { trial => trial.Point[0], trial => trial.Distance })
        {
            WeightedSample Of(AbcFit fit) => new(fit.Posterior.Select(trial => (value(trial), trial.Weight)));
            Assert.Equal(Of(plain).Mean, Of(screened).Mean, Verify.Sigmas * error * Of(plain).StandardDeviation);
        }
    }

    [Fact]
    public void A_surrogate_that_does_not_fit_the_data_or_the_model_is_refused()
    {
        EpiSurrogate surrogate = EpiSurrogate.Train(SurrogateKind.Ode, s_candidate, new() { Seed = 1 });
        void Refused(string words, ObservedData data, AbcMethod method = AbcMethod.Smc) =>
            Verify.Refused(
                "UnsuitableSurrogate",
                () => Abc.Fit(s_candidate, data, s_quick with { Surrogate = surrogate, Method = method }),
                words);
        Refused("series of Incidence", Counts(s_town, true));
        Refused("series of Incidence", Tosses);
        Refused("time 0.5", new ObservedData.Series([new(0.5, 1)]));
        Refused("-SurrogateMode Alone", Counts(s_town, false), AbcMethod.Rejection);
        Verify.Refused(
            "UnsuitableSurrogate",
            () => EpiSurrogate.Train(SurrogateKind.Volz, [new(QuickGrowth, Priors("ContactRate ~ Uniform(0, 1)"))]),
            "-Kind Recurrent");
        Verify.Refused(
            "MissingMaxTime",
            () => EpiSurrogate.Train(SurrogateKind.Arimax, [s_candidate[0] with { Model = Small }]),
            "-MaxTime");
    }
}
