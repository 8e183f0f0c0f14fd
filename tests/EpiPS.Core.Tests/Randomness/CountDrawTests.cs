using EpiPS.Randomness;
using MathNet.Numerics.Distributions;

namespace EpiPS.Tests.Randomness;

public class CountDrawTests
{
    [Theory]
    [InlineData(7, 0.3)]
    [InlineData(200, 0.97)]
    [InlineData(100_000, 0.4)]
    public void Binomial_counts_have_their_distribution(int trials, double chance) =>
        HasLaw(count => Binomial.CDF(chance, trials, count), (ref RandomStream random) => random.NextBinomial(trials, chance));

    [Theory]
    [InlineData(0.4, double.PositiveInfinity)]
    [InlineData(500, double.PositiveInfinity)]
    [InlineData(3, 0.3)]
    [InlineData(80, 12)]
    public void Noisy_counts_have_their_distribution(double mean, double dispersion) => HasLaw(
        count => double.IsFinite(dispersion) ? NegativeBinomial.CDF(
            dispersion, dispersion / (dispersion + mean), count) : Poisson.CDF(mean, count),
        (ref RandomStream random) => random.NextNegativeBinomial(mean, dispersion));

    /// <summary>A count's place within its own step of the distribution function, drawn evenly, is uniform.</summary>
    private static void HasLaw(Func<double, double> cdf, Draw draw)
    {
        RandomStream random = RandomKey.FromSeed(1).Stream();
        var places = new double[20_000];
        for (int index = 0; index < places.Length; index++)
        {
            double count = draw(ref random);
            double below = count == 0 ? 0 : cdf(count - 1);
            places[index] = below + (cdf(count) - below) * random.NextDouble();
        }

        Verify.Law(place => place, places);
    }

    private delegate double Draw(ref RandomStream random);
}
