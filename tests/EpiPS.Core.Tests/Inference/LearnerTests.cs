using EpiPS.Inference;
using EpiPS.Randomness;
using static EpiPS.Tests.Support.TestModels;

namespace EpiPS.Tests.Inference;

/// <summary>The time-series models behind the surrogates, apart from any epidemic.</summary>
public class LearnerTests
{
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
}
