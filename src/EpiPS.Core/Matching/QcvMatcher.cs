using System.Runtime.CompilerServices;

namespace EpiPS.Matching;

/// <summary>
/// QCV: minimise ‖A′X − XA‖², with the label term, over doubly stochastic X by Frank–Wolfe from the flat matrix, then take the
/// permutation nearest to X. Rows are the padded small graph's nodes. Products use the sparse graphs and the padding's low rank.
/// </summary>
internal static class QcvMatcher
{
    private const double LeastDescent = 1e-7;

    public const int MostNodes = 3000;

    private const int MostSteps = 50;

    public static int[] Solve(MatchProblem problem)
    {
        int order = problem.Large.NodeCount;
        if (order > MostNodes)
        {
            throw new EpiException(
                "GraphTooLarge",
                $"QCV needs dense matrices and takes up to {MostNodes} nodes; this graph has {order}. Leave -Algorithm out.",
                EpiErrorKind.LimitExceeded);
        }

        double[][] Matrix(Func<int, int, double> entry) =>
            [
                .. Enumerable
                    .Range(0, order)
                    .Select(row => Enumerable.Range(0, order).Select(column => entry(row, column)).ToArray()),
            ];
        double[][] mix = Matrix((_, _) => 1.0 / order);
        double[][] residual = Matrix((_, _) => 0);
        double[][] gradient = Matrix((_, _) => 0);
        double[][] direction = Matrix((_, _) => 0);
        double[][] labels = Matrix(
            (row, column) => row < problem.Small.NodeCount ? problem.LabelGain * problem.Labels[row, column] : 0);
        double weight = problem.EdgeGain / 4;
        for (int step = 0; step < MostSteps; step++)
        {
            Commute(problem, mix, residual);
            Commute(problem, residual, gradient);
            Combine(gradient, 2 * weight, labels, -1);
            int[] corner = Assignment.Solve(gradient, problem.Cancellation);
            Combine(direction, 0, mix, -1);
            for (int row = 0; row < order; row++)
            {
                direction[row][corner[row]]++;
            }

            // The objective is quadratic along the direction, so the best step is exact.
            Commute(problem, direction, residual);
            double slope = Dot(gradient, direction);
            double curvature = 2 * weight * Dot(residual, residual);
            if (slope > -LeastDescent)
            {
                break;
            }

            Combine(mix, 1, direction, Math.Min(1, -slope / curvature));
        }

        Combine(gradient, 0, mix, -1);
        return Assignment.Solve(gradient, problem.Cancellation)[..problem.Small.NodeCount];
    }

    /// <summary>result = A′X − XA, a map that is its own adjoint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Commute(MatchProblem problem, double[][] matrix, double[][] result)
    {
        int order = matrix.Length;
        int real = problem.Small.NodeCount;
        double[] addedRows = new double[order];
        double[] allRows = new double[order];
        for (int row = 0; row < order; row++)
        {
            Add(allRows, matrix[row], problem.Padding);
            Add(addedRows, matrix[row], row < real ? 0 : problem.Padding);
        }

        for (int row = 0; row < order; row++)
        {
            (row < real ? addedRows : allRows).CopyTo(result[row], 0);
            foreach (int other in row < real ? problem.Small[row] : [])
            {
                Add(result[row], matrix[other], 1);
            }

            for (int column = 0; column < order; column++)
            {
                foreach (int other in problem.Large[column])
                {
                    result[row][column] -= matrix[row][other];
                }
            }
        }
    }

    private static void Add(double[] target, double[] source, double scale, double keep = 1)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = keep * target[i] + scale * source[i];
        }
    }

    private static void Combine(double[][] target, double keep, double[][] source, double scale)
    {
        foreach ((double[] row, double[] other) in target.Zip(source))
        {
            Add(row, other, scale, keep);
        }
    }

    private static double Dot(double[][] first, double[][] second) =>
        first.Zip(second, MathNet.Numerics.Providers.LinearAlgebra.ManagedLinearAlgebraProvider.Instance.DotProduct).Sum();
}
