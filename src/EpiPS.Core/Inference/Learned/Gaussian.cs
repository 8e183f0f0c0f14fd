using EpiPS.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Inference;

/// <summary>A multivariate normal distribution by its principal axes, as plain data that can be saved and sent.</summary>
/// <param name="Axes">Unit vectors.</param>
/// <param name="Deviations">The standard deviation along each.</param>
internal sealed record Gaussian(double[] Mean, double[][] Axes, double[] Deviations)
{
    /// <summary>A sample that has collapsed keeps this much spread.</summary>
    private const double LeastDeviation = 1e-7;

    public static Gaussian Independent(double[] deviations) => new(
        new double[deviations.Length],
        [.. deviations.Select((_, axis) => deviations.Select((_, other) => other == axis ? 1.0 : 0).ToArray())],
        deviations);

    /// <summary>The one with the weighted points' mean and covariance.</summary>
    public static Gaussian Of(IReadOnlyList<double[]> points, IReadOnlyList<double>? weights = null)
    {
        int size = points[0].Length;
        if (size == 0)
        {
            return Independent([]);
        }

        double total = weights?.Sum() ?? points.Count;
        var mean = new double[size];
        for (int index = 0; index < points.Count; index++)
        {
            Vectors.AddScaled(mean, points[index], (weights?[index] ?? 1) / total);
        }

        double[][] covariance = Array.ConvertAll(mean, _ => new double[size]);
        var gap = new double[size];
        for (int index = 0; index < points.Count; index++)
        {
            points[index].CopyTo(gap, 0);
            Vectors.AddScaled(gap, mean, -1);
            Vectors.AddOuter(covariance, gap, (weights?[index] ?? 1) / total);
        }

        var parts =
            Matrix<double>.Build.Dense(size, size, (row, column) => covariance[Math.Max(row, column)][Math.Min(row, column)])
            .Evd(Symmetricity.Symmetric);
        return new(
            mean,
            parts.EigenVectors.ToColumnArrays(),
            [.. parts.EigenValues.Select(variance => Math.Sqrt(Math.Max(variance.Real, LeastDeviation * LeastDeviation)))]);
    }

    public Gaussian WithDeviations(Func<double, double> change) => this with { Deviations = [.. Deviations.Select(change)] };

    public double[] Draw(ref RandomStream random)
    {
        double[] point = [.. Mean];
        for (int axis = 0; axis < Axes.Length; axis++)
        {
            Vectors.AddScaled(point, Axes[axis], Deviations[axis] * random.NextNormal());
        }

        return point;
    }

    /// <summary>The point's offset from the mean along each axis.</summary>
    public double[] Rotate(double[] point)
    {
        Span<double> gap = stackalloc double[point.Length];
        point.CopyTo(gap);
        Vectors.AddScaled(gap, Mean, -1);
        var offsets = new double[Axes.Length];
        for (int axis = 0; axis < offsets.Length; axis++)
        {
            offsets[axis] = Vectors.Dot(gap, Axes[axis]);
        }

        return offsets;
    }

    /// <summary>The offsets in standard deviations.</summary>
    public double[] Whiten(double[] point)
    {
        double[] offsets = Rotate(point);
        for (int axis = 0; axis < offsets.Length; axis++)
        {
            offsets[axis] /= Deviations[axis];
        }

        return offsets;
    }

    /// <summary>The logarithm of its density over a standard normal's, which in scores is the prior's.</summary>
    public double LogDensityOverPrior(double[] scores)
    {
        double[] offsets = Whiten(scores);
        return (Vectors.Dot(scores, scores) - Vectors.Dot(offsets, offsets)) / 2 - Deviations.Sum(Math.Log);
    }
}
