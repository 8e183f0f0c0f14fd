using System.Globalization;
using EpiPS.Graphs.Generators;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;
using MathNet.Numerics.Distributions;
using static EpiPS.Inference.ObservedData;
using static EpiPS.Tests.Support.TestFits;

namespace EpiPS.Tests.Inference;

/// <summary>Learned summaries and the particle filter, against likelihoods and posteriors that are known.</summary>
public class SharpPosteriorTests
{
    private static readonly SirModel s_small =
        new() { NodeCount = 8, WellMixed = true, TransmissionRate = 0.25, RecoveryRate = 0.6, InitialInfected = 2 };

    private static readonly int[] s_counts = [2, 1, 1, 0];
    private static readonly Series s_series =
        new([.. s_counts.Select((count, day) => new SeriesPoint(day, count))]) { ReportingProbability = 0.6 };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_filter_is_unbiased_for_the_master_equations_likelihood(bool isWellMixed)
    {
        SirModel model =
            isWellMixed ? s_small : s_small with
            {
                NodeCount = null,
                WellMixed = false,
                Graph = ErdosRenyi.WithMeanDegree(8, 7, 1)
            };
        var problem =
            new AbcProblem([new(model, Priors("RecoveryRate ~ Uniform(0, 2)"))], s_series, new() { Method = AbcMethod.Particle });
        var filter = new ParticleFilter();
        Simulator simulator = problem.Spaces[0].Model.Prepare();
        Verify.Mean(Likelihood(0.25), Enumerable.Range(0, 1500).Select(run => Math.Exp(
            filter.Run(simulator, (SeriesObserver)problem.Observer, problem.Observed.Statistics, 12, RandomKey.FromSeed(run),
                default).LogLikelihood)));
    }

    [Fact]
    public void The_particle_method_gives_the_exact_posterior_evidence_and_choice_of_model()
    {
        (double Rate, double Likelihood)[] grid =
            [.. Enumerable.Range(0, 40).Select(step => (step + 0.5) / 20).Select(rate => (rate, Likelihood(rate)))];
        AbcCandidate[] models =
            [new(s_small, Priors("TransmissionRate ~ Uniform(0, 0.5)")),
                new(s_small, Priors("TransmissionRate ~ Uniform(0, 2)"))];
        AbcFit fit = Abc.Fit(
            models, s_series, new() { Method = AbcMethod.Particle, ParticleCount = 1500, MaxSimulations = 16_000, Seed = 1 });
        double[] evidence = [grid[..10].Average(point => point.Likelihood), grid.Average(point => point.Likelihood)];
        double error = Verify.Sigmas / Math.Sqrt(1500);
        Assert.All(fit.Models, (model, place) => Assert.Equal(Math.Log(evidence[place]), model.LogEvidence.Value, error));
        Assert.Equal(evidence[0] / evidence.Sum(), fit.Models[0].Probability, error / 2);
        var exact = new WeightedSample(grid);
        Assert.Equal(exact.Mean, fit.Estimates[1].Mean, error * exact.StandardDeviation);
    }

    [Fact]
    public void The_particle_method_soon_gives_up_a_model_that_cannot_give_the_counts()
    {
        AbcCandidate[] models =
        [
            new(s_small, Priors("TransmissionRate ~ Uniform(0, 1e-9)")),
            new(s_small, Priors("TransmissionRate ~ Uniform(0, 2)")),
        ];
        AbcFit fit = Abc.Fit(models, s_series, new() { Method = AbcMethod.Particle, ParticleCount = 100, Seed = 1 });
        Assert.Equal(1, fit.Models[1].Probability, 1e-6);
        Assert.Equal(AbcStopReason.EffectiveSampleSize, fit.StopReason);
        Assert.Equal(1, fit.State.Filters![0].Adaptations);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("The filter collapses in model 1", StringComparison.Ordinal));
    }

    [Fact]
    public void The_particle_method_stops_once_its_largest_filter_collapses()
    {
        AbcFit fit = Abc.Fit(
            s_small, Priors("TransmissionRate ~ Uniform(0, 1e-5)"), s_series, new() { Method = AbcMethod.Particle, Seed = 1 });
        Assert.Equal(AbcStopReason.FilterCollapsed, fit.StopReason);
        Assert.Contains(fit.Warnings, warning => warning.StartsWith("The filter collapses", StringComparison.Ordinal));
    }

    [RealDataTheory]
    [InlineData(AbcMethod.Smc, false, 1.5, 0.6)]
    [InlineData(AbcMethod.Smc, true, 1.5, 0.6)]
    [InlineData(AbcMethod.Particle, false, 1.15, 0.3)]
    [InlineData(AbcMethod.Particle, true, 1.15, 0.3)]
    public void The_reference_series_has_its_exact_posterior(
        AbcMethod method, bool fitsReporting, double mostWidth, double mostShift)
    {
        var model =
            new SirModel { NodeCount = 1000, WellMixed = true, TransmissionRate = 0.001, RecoveryRate = 1, InitialInfected = 5 };
        string[] priors =
            ["RecoveryRate ~ Uniform(0, 1)", "TransmissionRate ~ Uniform(0, 0.002)", "ReportingProbability ~ Uniform(0, 1)"];
        var data = new Series([.. File.ReadLines(RealData.File("sir_simulated_cases.csv")).Skip(1)
            .Select((line, day) => new SeriesPoint(day, double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)))]);
        AbcFit fit = Abc.Fit(model, Priors(fitsReporting ? priors : priors[..2]), data with { ReportingProbability = 0.6 }, new()
        {
            Method = method,
            Distance = method == AbcMethod.Smc ? AbcDistance.Learned : default,
            Seed = 1,
        });
        (double Mean, double Deviation)[] exact =
            fitsReporting ? [(0.1599, 0.0814), (0.558, 0.040), (5.19e-4, 0.909e-4)] : [(0.2486, 0.0388), (6.083e-4, 0.615e-4)];
        Assert.All(fit.Estimates, (estimate, place) =>
        {
            Assert.InRange(estimate.StandardDeviation / exact[place].Deviation, 0.85, mostWidth);
            Assert.Equal(exact[place].Mean, estimate.Mean, mostShift * exact[place].Deviation);
        });
    }

    [Fact]
    public void Learned_summaries_give_a_reported_shares_beta_posterior_and_the_evidence_for_its_prior()
    {
        SirModel model = s_small with { NodeCount = 400, InitialInfected = 400 };
        AbcCandidate[] models =
            [new(model, Priors("ReportingProbability ~ Uniform(0, 1)")),
                new(model, Priors("ReportingProbability ~ Uniform(0.2, 0.5)"))];
        AbcFit fit = Abc.Fit(
            models, new Series([new(0, 120)]), new() { Distance = AbcDistance.Learned, MaxSimulations = 30_000, Seed = 1 });
        var exact = new Beta(121, 281);
        Assert.Equal(exact.Mean, fit.Estimates[0].Mean, Verify.Sigmas * exact.StdDev / Math.Sqrt(400));
        Assert.Equal(1, fit.Estimates[0].StandardDeviation / exact.StdDev, Verify.Sigmas / Math.Sqrt(800));
        Assert.Equal(1 / 1.3, fit.Models[1].Probability, Verify.Sigmas * 0.5 / Math.Sqrt(800));
    }

    [Theory]
    [InlineData(AbcMethod.Smc)]
    [InlineData(AbcMethod.Particle)]
    public void A_fit_that_is_stopped_again_and_again_ends_as_the_unbroken_one(AbcMethod method)
    {
        var options =
            new AbcOptions
            {
                Method = method,
                Distance = AbcDistance.Learned,
                ParticleCount = 40,
                MaxSimulations = 1200,
                Seed = 1
            };
        AbcCandidate[] models = [new(s_small, Priors("TransmissionRate ~ Uniform(0, 2)"))];
        var problem = new AbcProblem(models, s_series, options);
        AbcFit whole = Abc.Fit(models, s_series, options, new() { ThrottleLimit = 2 });
        string path = Path.Join(Path.GetTempPath(), Path.GetRandomFileName());
        int stops = 0;
        AbcFit resumed = null;
        while (resumed is null)
        {
            using var checkpoint = new Checkpoint(path, problem, null);
            FitState state = checkpoint.Load(1) ?? new() { Seed = 1 };
            int pauses = 0;
            try
            {
                resumed = Abc.Sample(new(problem, state, new(new() { ThrottleLimit = 1 }), () =>
                    _ = ++pauses < 37 ? 0 : throw new TimeoutException()));
            }
            catch (TimeoutException)
            {
                stops++;
                checkpoint.Save(state);
            }
        }

        File.Delete(path);
        Assert.InRange(stops, 10, 100);
        Assert.Equal(whole.Estimates, resumed.Estimates);
    }

    /// <summary>The small series' likelihood from the forward equations, whose state is the infected and the recovered.</summary>
    private static double Likelihood(double rate)
    {
        const int steps = 2000;
        double total = 0;
        var chances = new double[9, 9];
        chances[2, 0] = 1;
        for (int day = 0; day < s_counts.Length; day++)
        {
            var next = new double[9, 9];
            total = 0;
            for (int before = 2; before <= 8; before++)
            {
                var flow = new double[10, 10];
                for (int recovered = 0; recovered <= before; recovered++)
                {
                    flow[before, recovered] = chances[before, recovered];
                }

                for (int step = 0; step < steps; step++)
                {
                    for (int cases = 8; cases >= before; cases--)
                    {
                        for (int recovered = cases - 1; recovered >= 0; recovered--)
                        {
                            double infections = flow[cases, recovered] * rate * (8 - cases) * (cases - recovered) / steps;
                            double recoveries = flow[cases, recovered] * 0.6 * (cases - recovered) / steps;
                            flow[cases, recovered] -= infections + recoveries;
                            flow[cases + 1, recovered] += infections;
                            flow[cases, recovered + 1] += recoveries;
                        }
                    }
                }

                for (int cases = before; cases <= 8; cases++)
                {
                    for (int recovered = 0; recovered <= cases; recovered++)
                    {
                        double seen =
                            flow[cases, recovered] * Binomial.PMF(0.6, day == 0 ? cases : cases - before, s_counts[day]);
                        next[cases, recovered] += seen;
                        total += seen;
                    }
                }
            }

            chances = next;
        }

        return total;
    }
}
