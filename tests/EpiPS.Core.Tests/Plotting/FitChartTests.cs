using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Tests.Plotting;

public class FitChartTests
{
    private static readonly SirModel s_model = new()
    {
        NodeCount = 500,
        WellMixed = true,
        TransmissionRate = 0.002,
        RecoveryRate = 0.4,
        InitialInfected = 10,
        MaxTime = 10,
    };

    private static AbcFit Fit(EpidemicModel model, ObservedData data, AbcOptions options, params string[] priors) =>
        Abc.Fit(
            [new(model, TestFits.Priors(priors))], data,
            options with
            {
                ParticleCount = 100,
                MaxSimulations = 1000,
                Seed = 1,
            });

    [Theory]
    [InlineData("TransmissionRate ~ Uniform(0, 0.01)")]
    [InlineData("TransmissionRate ~ LogUniform(0.0001, 0.01)")]
    [InlineData("InitialInfected ~ Uniform(1, 100)")]
    public void A_histogram_holds_the_weight_of_its_particles_and_a_flat_prior_has_its_density(string prior)
    {
        AbcFit fit = Fit(s_model, TestFits.Counts(s_model, prevalence: false), new(), prior);
        Marginal marginal = Assert.Single(Marginal.All(fit));
        Bin[] bins = marginal.Histogram();
        double edge = marginal.Position(bins[2].To);

        Assert.Equal(1, bins.Sum(bin => bin.Height * (bin.To - bin.From)), 1e-9);
        Assert.Equal(
            fit.Particles.Where(particle => particle.Values.Values.Single() < edge).Sum(particle => particle.Weight),
            bins[..3].Sum(bin => bin.Height * (bin.To - bin.From)), 1e-9);
        Bin[] density = marginal.PriorDensity();
        Assert.Equal(
            prior.Contains("Log") ? 1 / Math.Log(100) : prior.Contains("100") ? 1.0 / 99 : 100,
            density[density.Length / 2].Height,
            1e-9);
    }

    [Fact]
    public void A_forecast_is_thinned_as_the_data_were_and_goes_on_past_the_models_end()
    {
        AbcFit fit = Fit(
            s_model,
            TestFits.Counts(s_model, prevalence: false),
            new() { ReportingProbability = 0.5 },
            "TransmissionRate ~ Uniform(0.00199, 0.00201)");
        var forecast = new FitPredictions(fit, new() { MaxTime = 14, Runs = 1000 });
        IEnumerable<double> reference = (s_model with { MaxTime = 9 }).Runs(1000)
            .Select(run => 0.5 * run.GetEvents().Count(one => one is { Event: "Infection", Time: >= 8 }));
        PredictedStatistic day = forecast.Statistics.Single(one => one.Time == 8);

        Assert.Equal(
            Enumerable.Range(0, 15).Select(time => time > 9),
            forecast.Statistics.Select(one => double.IsNaN(one.Observed)));
        Verify.Mean(day.Mean, reference, expectedError: (day.Upper - day.Lower) / 3 / Math.Sqrt(1000));
        Verify.Refused(Require.OutOfRange, () => _ = new FitPredictions(fit, new() { MaxTime = 3 }), "MaxTime");
    }

    [Fact]
    public void Data_that_were_held_out_are_shown_beyond_the_end_of_the_fit()
    {
        ObservedData.Series data = TestFits.Counts(s_model, prevalence: true);
        var forecast =
            new FitPredictions(Fit(s_model, data, new() { MaxTime = 5 }, "TransmissionRate ~ Uniform(0, 0.01)"), new());
        Assert.Equal(5, forecast.FittedUntil);
        Assert.Equal(data.Points.Select(point => point.Count), forecast.Statistics.Select(one => one.Observed));
    }

    [Fact]
    public void The_forecast_of_a_graph_counts_all_detected_so_far()
    {
        var run = (GrowthRun)TestModels.QuickGrowth.Runs(1)[0];
        ContactGraph observed = run.GetObservedGraph();
        AbcFit fit = Fit(
            TestModels.QuickGrowth, new ObservedData.Graph(observed), new(), "InfectionProbability ~ Uniform(0, 0.3)");
        var forecast = new FitPredictions(fit, new() { MaxTime = 1.5 * observed.Span, Runs = 20 });
        double Last(string name) =>
            forecast.Statistics.Last(one => one.Statistic == name && !double.IsNaN(one.Observed)).Observed;
        Assert.Equal(
            (run.Removed - run.Traced, run.Traced, run.ObservedEdges), (Last("Spontaneous"), Last("Traced"), Last("Edges")));
    }

    [Fact]
    public void Each_chain_has_a_line_and_charts_that_a_fit_lacks_are_refused()
    {
        AbcFit chains = Fit(
            TestFits.Coin,
            TestFits.Tosses,
            new() { Method = AbcMethod.Mcmc, ChainCount = 3 },
            "TransmissionProbability ~ Uniform(0, 1)");
        var picture = new Picture(SamplerChart.Trace(chains));
        double last = picture.Read(Picture.Strokes(picture.Marks("path", "stroke", Palette.Green).Single())[0][^1]).Y;
        Assert.Equal(chains.Particles.Last(particle => particle.Chain == 3).Values.Values.Single(), last, 1e-3);

        Verify.Refused("WrongChart", () => PosteriorChart.Pairs(chains), "two");
        Verify.Refused(
            "WrongChart",
            () => SamplerChart.Trace(Fit(TestFits.Coin, TestFits.Tosses, new(), "TransmissionProbability ~ Uniform(0, 1)")),
            "Mcmc");
    }
}
