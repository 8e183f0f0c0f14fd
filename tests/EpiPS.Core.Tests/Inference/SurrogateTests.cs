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

    [Fact]
    public void Arimax_recovers_the_orders_and_coefficients_of_a_known_process()
    {
        // y′ₜ = 0.5·xₜ + 0.6·y′ₜ₋₁ − 0.3·y′ₜ₋₂ + 0.5·vₜ₋₁ + vₜ, summed once. Each coefficient's standard error is below 0.015.
        RandomStream random = RandomKey.FromSeed(1).Stream();
        ArimaxSeries[] series = [.. Enumerable.Range(0, 100).Select(_ =>
        {
            (double[] values, double[][] covariates, double last, double before, double shock, double sum) = (new double[120], new double[120][], 0, 0, 0, 0);
            for (int time = 0; time < values.Length; time++)
            {
                covariates[time] = [random.NextNormal()];
                (before, last) = (last, 0.5 * covariates[time][0] + 0.6 * last - 0.3 * before + 0.5 * shock + (shock = random.NextNormal()));
                values[time] = sum += last;
            }

            return new ArimaxSeries(values, covariates);
        })];
        Arimax fitted = ArimaxFit.Fit(series, 2, 1, 1);
        Assert.All(
            new[] { 0.5, 0.6, -0.3, 0.5, 1 }.Zip([
                .. fitted.Covariates,
                .. fitted.Autoregressive,
                .. fitted.MovingAverage,
                fitted.Deviation,
            ]),
            pair => Assert.Equal(pair.First, pair.Second, 0.06));

        // AICc may add a needless term, or take the difference as a root near 1, but it never leaves a needed one out.
        Arimax chosen = ArimaxFit.Choose(series, _ => { });
        Assert.True(
            chosen.IsStable && chosen.Autoregressive.Length + chosen.Differences >= 3 && chosen.MovingAverage.Length >= 1);
        Assert.Equal(fitted.Deviation, chosen.Deviation, 0.001);
        Assert.Equal(
            1,
            ArimaxFit
                .Fit(
                    [
                        .. series.Select(one =>
                            one with
                            {
                                Values = fitted.Simulate(one.Covariates, [], () => random.NextNormal()),
                            }),
                    ],
                    2,
                    1,
                    1)
                .Deviation / fitted.Deviation,
            0.03);
        Assert.False((fitted with { Autoregressive = [0.7, 0.4] }).IsStable);
        Assert.False((fitted with { MovingAverage = [-1.2] }).IsStable);
    }

    [Fact]
    public void Arimax_agrees_with_R_on_a_fixed_series()
    {
        // R 4.2.2: arima(y, order = c(0, 0, 1), xreg = cbind(x, c(0, y[-200])), method = "CSS").
        double Shock(int time) => time == 0 ? 0 : time * time * 7919 % 1009 / 1009.0 - 0.5;
        double value = 0;
        double[] values =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(time => value = 2 * Math.Sin(time / 5.0) + 1 + 0.6 * value + 0.4 * Shock(time - 1) + Shock(time)),
        ];
        Arimax fitted = ArimaxFit.Fit(
            [new(values, [.. Enumerable.Range(1, 200).Select(time => new[] { 1, Math.Sin(time / 5.0) })])],
            1, 0, 1);
        Assert.All(
            new[] { 1.01731117, 2.05125981, 0.58327357, 0.37931474, 0.27421338 }.Zip([
                .. fitted.Covariates,
                .. fitted.Autoregressive,
                .. fitted.MovingAverage,
                fitted.Deviation,
            ]),
            pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void The_networks_gradient_passes_a_finite_difference_check()
    {
        double[] weights = Law("Normal(0, 0.3)").Sample(Gru.WeightCount(3), 1), gradient = new double[weights.Length];
        (var network, var example) = (new Gru(3, weights), new Example([0.5, -1, 0.2], 300, [3, 0, 7, 40, 12, 1]));
        network.Loss(example, gradient);
        Assert.All(Enumerable.Range(0, weights.Length), index =>
        {
            weights[index] += 1e-5;
            double above = network.Loss(example);
            weights[index] -= 2e-5;
            Assert.Equal((above - network.Loss(example)) / 2e-5, gradient[index], 1e-6);
            weights[index] += 1e-5;
        });
    }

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
        string path = Path.Join(
            RealData.ProjectRoot, "tests", "EpiPS.Core.Tests", "Inference", "fixtures", $"version1-{kind}.surrogate");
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
            new(SurrogateKind.Arimax, 1, 1, false, false, [new("TransmissionRate", 0, 2)], 0, 0)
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
        double Error(RandomKey outbreak, RandomKey outlook) => new RootMetric(problem.Simulate(proposal, outbreak, new()))
            .Measure(new(problem.Outlook(proposal, outlook, new())), double.MaxValue, default);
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
