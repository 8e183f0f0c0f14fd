using MathNet.Numerics;

namespace EpiPS.Inference;

/// <summary>The logarithm of the probability of one observed count. What depends on the count alone is worked out once.</summary>
/// <param name="dispersion">Infinite for a Poisson count.</param>
internal readonly struct CountLikelihood(double count, double dispersion)
{
    private readonly double _constant = -LogFactorial(count)
        + (double.IsFinite(dispersion) ? SpecialFunctions.GammaLn(count + dispersion) - SpecialFunctions.GammaLn(dispersion) : 0);

    /// <summary>Negative binomial, or Poisson.</summary>
    public double OfMean(double mean)
    {
        if (mean <= 0)
        {
            return count == 0 ? 0 : double.NegativeInfinity;
        }

        return double.IsFinite(dispersion)
            ? _constant + count * Math.Log(mean / (mean + dispersion)) - dispersion * NearZero.Log1p(mean / dispersion)
            : _constant + count * Math.Log(mean) - mean;
    }

    /// <summary>Binomial.</summary>
    public double OfEvents(double events, double chance)
    {
        double missed = events - count;
        return missed < 0
            ? double.NegativeInfinity
            : _constant + LogFactorial(events) - LogFactorial(missed)
                + (count > 0 ? count * Math.Log(chance) : 0)
                + (missed > 0 ? missed * Math.Log(1 - chance) : 0);
    }

    private static double LogFactorial(double count) =>
        count < Factorials.Logarithms.Length ? Factorials.Logarithms[(int)count] : SpecialFunctions.GammaLn(count + 1);

    private static class Factorials
    {
        public static readonly double[] Logarithms = [.. Enumerable.Range(0, 1024).Select(SpecialFunctions.FactorialLn)];
    }
}
