using EpiPS.Randomness;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EpiPS.Inference;

/// <summary>
/// The trend behind counts of which only a share is in. Its logarithm has a slope that wanders and slowly flattens, counts are
/// negative binomial around it, and the posterior is taken as normal around its mode (Laplace's approximation).
/// </summary>
internal sealed class SmoothTrend
{
    private const double ConvergedMove = 1e-3;
    private const double PriorPrecision = 1e-4;

    /// <summary>The share of the slope that lasts from one step to the next.</summary>
    private const double Lasting = 0.9;
    private const int MostIterations = 40;

    private readonly Vector<double> _mode;
    private readonly Cholesky<double> _curvature;

    /// <param name="bend">The deviation of the slope's change in a step.</param>
    /// <param name="start">A near fit, from which to search.</param>
    public SmoothTrend(double[] counts, double[] shares, double bend, double dispersion, SmoothTrend? start = null)
    {
        Bend = bend;
        Dispersion = dispersion;
        Matrix<double> prior = Precision(counts.Length, bend);
        _mode = start?._mode.Clone() ?? Vector<double>.Build.Dense(counts.Length, Math.Log((counts.Sum() + 0.5) / shares.Sum()));
        for (int iteration = 0; ; iteration++)
        {
            Matrix<double> curvature = prior.Clone();
            Vector<double> slope = -(prior * _mode);
            for (int step = 0; step < counts.Length; step++)
            {
                double mean = shares[step] * Math.Exp(_mode[step]);
                slope[step] += dispersion * (counts[step] - mean) / (dispersion + mean);
                curvature[step, step] += (counts[step] + dispersion) * dispersion * mean / Math.Pow(dispersion + mean, 2);
            }

            _curvature = curvature.Cholesky();
            Vector<double> move = _curvature.Solve(slope);
            _mode += move / Math.Max(1, move.AbsoluteMaximum());
            if (move.AbsoluteMaximum() < ConvergedMove || iteration == MostIterations)
            {
                break;
            }
        }

        double fit = counts.Select((count, step) =>
            new CountLikelihood(count, dispersion).OfMean(shares[step] * Math.Exp(_mode[step]))).Sum();
        LogEvidence = fit - (_mode * (prior * _mode) + _curvature.DeterminantLn) / 2 - (counts.Length - 1) * Math.Log(bend);
    }

    public double Bend { get; }

    public double Dispersion { get; }

    /// <summary>Up to a constant.</summary>
    public double LogEvidence { get; }

    /// <summary>A draw of the expected cases in each step.</summary>
    public double[] Draw(ref RandomStream random)
    {
        Matrix<double> factor = _curvature.Factor;
        var offsets = new double[_mode.Count];
        for (int row = offsets.Length - 1; row >= 0; row--)
        {
            // A step's prior reaches two steps, and so does the factor.
            double rest = random.NextNormal();
            for (int later = row + 1; later < Math.Min(offsets.Length, row + 3); later++)
            {
                rest -= factor[later, row] * offsets[later];
            }

            offsets[row] = rest / factor[row, row];
        }

        return [.. offsets.Select((offset, step) => Math.Exp(_mode[step] + offset))];
    }

    private static Matrix<double> Precision(int steps, double bend)
    {
        Matrix<double> precision = Matrix<double>.Build.DenseDiagonal(steps, PriorPrecision);
        for (int step = 1; step < steps; step++)
        {
            double first = Math.Sqrt(1 - Lasting * Lasting);
            double[] change = step == 1 ? [first, -first] : [1, -1 - Lasting, Lasting];
            for (int one = 0; one < change.Length; one++)
            {
                for (int other = 0; other < change.Length; other++)
                {
                    precision[step - one, step - other] += change[one] * change[other] / (bend * bend);
                }
            }
        }

        return precision;
    }
}
