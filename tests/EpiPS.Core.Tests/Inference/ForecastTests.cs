using System.Globalization;
using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Tests.Support.TestFits;

namespace EpiPS.Tests.Inference;

public class ForecastTests
{
    private static readonly Distribution s_interval = Distribution.Parse("Gamma(mean=5, sd=2)");

    [RealDataTheory]
    [InlineData(AbcMethod.Particle, 10, 252, 233, 0.15)]
    [InlineData(AbcMethod.Particle, 14, 205, 131, 0.15)]
    [InlineData(AbcMethod.Smc, 10, 252, 233, 0.5)]
    [InlineData(AbcMethod.Smc, 14, 205, 131, 0.5)]
    public void The_next_week_has_its_exact_distribution(AbcMethod method, int days, double median, double width, double slack)
    {
        var model =
            new SirModel { NodeCount = 1000, WellMixed = true, TransmissionRate = 0.001, RecoveryRate = 1, InitialInfected = 5 };
        var data = new ObservedData.Series([.. File.ReadLines(RealData.File("sir_simulated_cases.csv")).Skip(1).Take(days)
            .Select((line, day) => new SeriesPoint(day, double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)))]);
        AbcFit fit = Abc.Fit(
            model, Priors("RecoveryRate ~ Uniform(0, 1)", "TransmissionRate ~ Uniform(0, 0.002)"), data,
            new() { Method = method, Distance = AbcDistance.Learned, ReportingProbability = 0.6, Seed = 1 });
        double[][] draws = new FitForecast(fit, 7, null, 2000, 1, new()).Predict([], false)[0].Draws;
        double[] totals = [.. draws[0].Select((_, run) => draws.Sum(day => day[run])).Order()];
        Assert.Equal(1, (Prediction.Quantile(totals, 0.975) - Prediction.Quantile(totals, 0.025)) / width, slack);
        Assert.InRange(median, Prediction.Quantile(totals, 0.35), Prediction.Quantile(totals, 0.65));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_measure_begins_at_the_end_of_the_data(bool isWellMixed)
    {
        var model =
            new SirModel
            {
                NodeCount = 300,
                WellMixed = true,
                TransmissionRate = 0.002,
                RecoveryRate = 0.2,
                InitialInfected = 10,
                MaxTime = 4
            };
        model = isWellMixed ? model : model with
        {
            NodeCount = null,
            WellMixed = false,
            Graph = ErdosRenyi.WithMeanDegree(300, 10, 1),
            TransmissionRate = 0.06
        };
        AbcFit fit = Abc.Fit(
            model, Priors("RecoveryRate ~ Uniform(0.1, 0.3)"), Counts(model, false) with { ReportingProbability = 0.9 },
            new() { ParticleCount = 20, MaxSimulations = 100, Seed = 1 });
        foreach (Intervention measure in (Intervention[])[new MassVaccination(1), new ContactReduction(1), new Isolation()])
        {
            Prediction[] all = new FitForecast(fit, 2, null, 10, 1, new()).Predict([measure], withStates: true);
            double[] Draws(string series, string scenario, int step) =>
                all.Single(one => one.Series == series && one.Scenario == scenario).Draws[step];
            Assert.True(Draws("Incidence", "Averted", 1).Sum() > 0);
            Assert.Equal(measure is Isolation, Draws("Incidence", "Intervention", 0).Sum() > 0);

            // The cases of the past are there with the measure too.
            Assert.All(Draws("Infectious (hidden)", "Intervention", 0).Zip(Draws("Removed (hidden)", "Intervention", 0)), pair =>
                Assert.True(pair.First + pair.Second >= fit.Problem.Observed.Statistics.Sum()));
        }
    }

    [Theory]
    [InlineData(1, new[] { -1.0, 0, 1, 2, 3 }, 0.36, 0)]
    [InlineData(-15, new[] { -2.0, 1, 2, 2, 4 }, 15.34, 1)]
    [InlineData(22, new[] { -2.0, 0, 3, 3, 4 }, 19.14, -1)]
    public void Scores_are_those_of_scoringutils(double observed, double[] quantiles, double expected, double bias)
    {
        ForecastScore score = new QuantileForecast("", 0, null, 1, 1, [0.1, 0.25, 0.5, 0.75, 0.9], quantiles).Against(observed);
        Assert.Equal(expected, score.Score, 1e-9);
        Assert.Equal((0.1 * (quantiles[4] - quantiles[0]) + 0.25 * (quantiles[3] - quantiles[1])) / 2.5, score.Dispersion, 1e-9);
        Assert.Equal((bias, bias > 0, bias < 0), (score.Bias, score.Overprediction > 0, score.Underprediction > 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void Steady_growth_has_Lotkas_reproduction_number(int step)
    {
        // For a gamma interval of shape 6.25 and scale 0.8, R = (1 + 0.8 r)^6.25.
        CountSeries series = SeriesOf(
            Enumerable.Range(0, 84 / step).Select(place => Math.Round(100 * step * Math.Exp(0.05 * step * place))), step);
        double exact = Math.Pow(1 + 0.8 * 0.05, 6.25);
        Assert.Equal(exact, ReproductionOverTime.InWindows(series, s_interval, null).Last().Mean, 0.005);
        ReproductionEstimate filtered = ReproductionOverTime.ByFilter(series, s_interval, 1, default).Last();
        Assert.Equal(exact, filtered.Mean, filtered.StandardDeviation);
    }

    [Fact]
    public void Imported_cases_infect_but_were_not_infected_here()
    {
        var series = CountSeries.Of(
            "", TimeAxis.Zero, Enumerable.Range(0, 40).Select(day => new CountRow(new(day, 10_000), Imported: 4000)));
        Assert.Equal(0.6, ReproductionOverTime.InWindows(series, s_interval, null).Last().Mean, 0.001);
    }

    [Fact]
    public void A_weekday_pattern_is_learned_and_carried_on()
    {
        double[] week = [140, 120, 110, 110, 100, 80, 40];
        Prediction forecast = RenewalForecast.Of(
            SeriesOf(Enumerable.Range(0, 56).Select(day => week[day % 7])), s_interval, 7, 1000, 1, null, default);
        Assert.All(week, (count, day) => Assert.Equal(1, forecast.Quantile(day, 0.5) / count, 0.15));
    }

    [Fact]
    public void A_back_test_sees_nothing_past_its_origins()
    {
        CountSeries series = SeriesOf(Enumerable.Range(0, 40).Select(day => 20.0 + day % 7 * 5 + day));
        BackTest test = BackTest.OfRenewal(series, s_interval, 3, 4, 100, 1, default);
        Assert.Equal(4, test.Origins);
        Assert.All(test.Predictions, made =>
            Assert.Equal(RenewalForecast.Of(series.Until((int)made.Steps[0].Time), s_interval, 3, 100, 1, null, default)
                .Draws, made.Draws));
    }

    [Fact]
    public void A_saved_filter_of_version_1_goes_on_as_an_unbroken_one()
    {
        CountSeries series = SeriesOf([3, 5, 8, 13, 12, 20, 18, 25]);
        var kernel = new GenerationKernel(s_interval, 1);
        var saved = new SavedFilters(RealData.Fixture("Inference", "version1.filter"), null);
        var whole = new RenewalFilter(series, kernel, saved.Seed, size: 20);
        whole.ReadUntil(5, default);
        Assert.All(saved.Find(series, s_interval).Particles.Zip(whole.State.Particles), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-9));
        Assert.Null(saved.Find(SeriesOf([3, 5, 9, 13, 12, 20]), s_interval));
    }

    [Fact]
    public void Nowcasts_of_simulated_delays_are_calibrated()
    {
        const int lists = 60;
        int covered = 0;
        for (int list = 0; list < lists; list++)
        {
            RandomStream random = RandomKey.FromSeed(list).Stream();
            double growth = 0.12 * random.NextDouble() - 0.05;
            List<(double Event, double Report)> cases = [];
            for (int day = 0; day < 40; day++)
            {
                for (long left = random.NextNegativeBinomial(40 * Math.Exp(growth * (day - 30)), 30); left > 0; left--)
                {
                    cases.Add((day, day + Math.Floor(2 * random.NextGamma(2))));
                }
            }

            Prediction nowcast =
                Nowcast.Of(cases.FindAll(one => one.Report < 40), 39, 1, TimeAxis.Zero, 400, list, default).Counts;
            int place = nowcast.Steps.Length - 1 - list % 4;
            covered += QuantileForecast.Of(nowcast, place).Against(cases.Count(one => one.Event == 39 - list % 4))
                .Covered90.Value ? 1 : 0;
            Assert.InRange(nowcast.Quantile(place, 0.95) / nowcast.Quantile(place, 0.05), 1, 4);
        }

        Verify.Proportion(0.9, covered, lists);
    }

    private static CountSeries SeriesOf(IEnumerable<double> counts, double step = 1) =>
        CountSeries.Of("Cases", TimeAxis.Zero, counts.Select((count, place) => new CountRow(new(place * step, count, step))));
}
