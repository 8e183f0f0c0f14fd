using EpiPS.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Inference;

/// <summary>
/// A normal step whose shape follows a weighted population. It factors the correlation matrix, not the covariance, so that
/// parameters of any scale can go together, and it keeps some width when the population has collapsed.
/// </summary>
internal sealed class NormalKernel
{
    private const double Ridge = 1e-6;

    private readonly double[] _deviations;

    /// <summary>The lower Cholesky factor of the correlation matrix.</summary>
    private readonly double[,] _factor;

    /// <summary>The coordinates that move in whole steps.</summary>
    private readonly bool[] _isWhole;
    private readonly double _logConstant;

    public NormalKernel(Prior[] priors, IReadOnlyList<Trial> population, PerturbationKernel shape, double scale)
    {
        WeightedSample[] samples =
        [
            .. priors.Select((_, index) => new WeightedSample(population.Select(trial => (trial.Point[index], trial.Weight)))),
        ];
        _isWhole = [.. priors.Select(prior => prior.IsCount && shape == PerturbationKernel.Independent)];

        // A handful of particles says little about spread; a model that is down to those explores its prior again.
        bool isSparse = population.Count <= priors.Length + 1;
        _deviations = [.. samples.Select((sample, index) => isSparse ? priors[index].Spread
            : Math.Max(scale * sample.StandardDeviation, _isWhole[index] ? 0.5 : Tolerances.Rounding * priors[index].Spread))];
        _factor =
            priors.Length == 0
                ? new double[0, 0]
                : Matrix<double>
                    .Build.Dense(priors.Length, priors.Length, (row, column) => row == column ? 1
                        : isSparse || shape == PerturbationKernel.Independent ? 0
                        : (1 - Ridge) * samples[row].Correlation(samples[column]))
                    .Cholesky()
                    .Factor.ToArray();
        _logConstant = Enumerable.Range(0, priors.Length).Where(index => !_isWhole[index])
            .Sum(index => -Math.Log(Math.Sqrt(2 * Math.PI) * _deviations[index] * _factor[index, index]));
    }

    /// <param name="stretch">Multiplies the step.</param>
    public double[] Perturb(double[] point, ref RandomStream random, double stretch = 1)
    {
        double[] moved = [.. point];
        double[] normals = new double[point.Length];
        for (int row = 0; row < point.Length; row++)
        {
            normals[row] = random.NextNormal();
            double step = 0;
            for (int column = 0; column <= row; column++)
            {
                step += stretch * _deviations[row] * _factor[row, column] * normals[column];
            }

            moved[row] += _isWhole[row] ? Math.Round(step) : step;
        }

        return moved;
    }

    public double LogDensity(double[] from, double[] to)
    {
        Span<double> normals = stackalloc double[from.Length];
        double sum = _logConstant;
        for (int row = 0; row < from.Length; row++)
        {
            if (_isWhole[row])
            {
                double steps = Math.Abs(Math.Floor(to[row] + 0.5) - Math.Floor(from[row] + 0.5));
                sum += Math.Log(Normal.CDF(0, _deviations[row], 0.5 - steps) - Normal.CDF(0, _deviations[row], -0.5 - steps));
                continue;
            }

            double rest = (to[row] - from[row]) / _deviations[row];
            for (int column = 0; column < row; column++)
            {
                rest -= _factor[row, column] * normals[column];
            }

            normals[row] = rest / _factor[row, row];
            sum -= normals[row] * normals[row] / 2;
        }

        return sum;
    }
}
