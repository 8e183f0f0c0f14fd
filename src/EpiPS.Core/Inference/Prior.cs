using EpiPS.Randomness;
using MathNet.Numerics.Distributions;

namespace EpiPS.Inference;

/// <summary>One fitted parameter, its prior, and the coordinate along which samplers move it.</summary>
/// <param name="IsCount">
/// A count moves as a real number and the model gets the nearest whole one. The prior's density is then flat around each whole
/// number, so one multivariate kernel serves all parameters and the counts' posterior is still exact.
/// </param>
internal sealed record Prior(string Name, Distribution Law, bool IsCount)
{
    /// <summary>Beyond this lies 10⁻¹² of a prior, which need not be in its parameter's range.</summary>
    public const double MostScore = 7;

    /// <summary>A prior that spans decades moves by its logarithm, where steps of one size suit all of it.</summary>
    private bool IsLogarithmic { get; } = !IsCount && Law.Family is "LogUniform" or "LogNormal";

    /// <summary>The spread of the coordinate under the prior.</summary>
    public double Spread =>
        IsLogarithmic ? (Coordinate(Law.Quantile(0.84)) - Coordinate(Law.Quantile(0.16))) / 2 : Law.StandardDeviation;

    public double Coordinate(double value) => IsLogarithmic ? Math.Log(value) : value;

    public double Value(double coordinate) =>
        IsCount ? Math.Floor(coordinate + 0.5)
        : IsLogarithmic ? Math.Exp(coordinate)
        : coordinate;

    /// <summary>Of the coordinate.</summary>
    public double LogDensity(double coordinate) => IsCount && !Law.IsDiscrete
        ? Math.Log(Law.Cdf(Value(coordinate) + 0.5) - Law.Cdf(Value(coordinate) - 0.5))
        : Law.LogDensity(Value(coordinate)) + (IsLogarithmic ? coordinate : 0);

    /// <summary>The coordinate below which the prior has as much as a standard normal has below the score.</summary>
    public double AtScore(double score) => Coordinate(Law.Quantile(Normal.CDF(0, 1, Math.Clamp(score, -MostScore, MostScore))));

    public double Draw(ref RandomStream random) =>
        IsCount ? Value(Law.Draw(ref random)) + random.NextDouble() - 0.5 : Coordinate(Law.Draw(ref random));
}
