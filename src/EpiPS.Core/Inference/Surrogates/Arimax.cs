using MathNet.Numerics;

namespace EpiPS.Inference;

/// <summary>
/// Ramírez's equation (3): y*ₜ = zₜ·β + Σ φᵢ·y*ₜ₋ᵢ + Σ ψⱼ·vₜ₋ⱼ + vₜ, where y* is y differenced d times. Everything before the
/// first value is 0, as it is before an outbreak.
/// </summary>
internal sealed record Arimax(
    int Differences, double[] Covariates, double[] Autoregressive, double[] MovingAverage, double Deviation)
{
    /// <summary>Stationary and invertible: φ(λ) and ψ(λ) have no root with |λ| ≤ 1.</summary>
    public bool IsStable =>
        HasNoSmallRoot([1, .. Autoregressive.Select(weight => -weight)]) && HasNoSmallRoot([1, .. MovingAverage]);

    /// <param name="opening">The first values, if they are known.</param>
    public double[] Simulate(double[][] covariates, double[] opening, Func<double> normal)
    {
        double[] values = new double[covariates.Length];
        double[] shocks = new double[covariates.Length];
        double[] known = Difference(opening, Differences);
        for (int time = 0; time < values.Length; time++)
        {
            double expected = Predict(covariates[time], values, shocks, time);
            values[time] = expected + (shocks[time] = time < known.Length ? known[time] - expected : Deviation * normal());
        }

        for (int pass = 0; pass < Differences; pass++)
        {
            for (int time = 1; time < values.Length; time++)
            {
                values[time] += values[time - 1];
            }
        }

        return values;
    }

    public static double[] Difference(double[] values, int times) =>
        times == 0
            ? values
            : Difference([.. values.Select((value, time) => value - (time > 0 ? values[time - 1] : 0))], times - 1);

    /// <summary>The expected differenced value, from the earlier ones and their shocks.</summary>
    public double Predict(double[] covariates, double[] values, double[] shocks, int time)
    {
        double sum = Vectors.Dot(Covariates, covariates);
        for (int lag = 1; lag <= time && lag <= Math.Max(Autoregressive.Length, MovingAverage.Length); lag++)
        {
            sum +=
                (lag <= Autoregressive.Length ? Autoregressive[lag - 1] * values[time - lag] : 0)
                + (lag <= MovingAverage.Length ? MovingAverage[lag - 1] * shocks[time - lag] : 0);
        }

        return sum;
    }

    private static bool HasNoSmallRoot(double[] coefficients) =>
        coefficients.All(double.IsFinite) && FindRoots.Polynomial(coefficients).All(root => root.Magnitude > 1);
}
