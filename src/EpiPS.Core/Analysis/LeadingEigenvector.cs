using EpiPS.Graphs;
using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Analysis;

/// <summary>
/// The largest eigenvalue of the adjacency matrix and its unit vector, by restarted Lanczos (MathNet has no sparse eigensolver).
/// Unlike power iteration it does not oscillate on bipartite graphs. Starting from all ones treats tied components alike.
/// </summary>
internal sealed record LeadingEigenvector(double Value, double[] Vector)
{
    private const double EigenvalueGap = 1e-7;
    private const int Steps = 40, MostRestarts = 5000;
    private const double Tolerance = 1e-10;

    public static LeadingEigenvector Of(Adjacency graph, CancellationToken cancellation = default)
    {
        if (graph.EdgeCount == 0)
        {
            return new(0, new double[graph.NodeCount]);
        }

        Vector<double> guess = CreateVector.Dense(graph.NodeCount, 1.0).Normalize(2);
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            Vector<double> image = Multiply(graph, guess);
            double value = image * guess;
            if ((image - value * guess).L2Norm() <= Tolerance * value)
            {
                return new(value, WithoutWeakerComponents(graph, guess, image, value));
            }

            guess = Improve(graph, guess, cancellation);
        }

        throw new EpiException(
            "NoConvergence", $"The leading eigenvector did not settle, as on very long chains. Use another centrality.",
            EpiErrorKind.LimitExceeded);
    }

    private static double[] WithoutWeakerComponents(Adjacency graph, Vector<double> vector, Vector<double> image, double value)
    {
        DisjointSets sets = graph.Components();
        double[] excess = new double[graph.NodeCount];
        double[] mass = new double[graph.NodeCount];
        for (int node = 0; node < mass.Length; node++)
        {
            excess[sets.Root(node)] += vector[node] * (image[node] - value * vector[node]);
            mass[sets.Root(node)] += vector[node] * vector[node];
        }

        return
        [
            .. vector.Select(
                (entry, node) => excess[sets.Root(node)] < -EigenvalueGap * value * mass[sets.Root(node)] ? 0 : Math.Abs(entry)),
        ];
    }

    private static Vector<double> Improve(Adjacency graph, Vector<double> start, CancellationToken cancellation)
    {
        List<Vector<double>> basis = [start];
        Matrix<double> projected = CreateMatrix.Dense<double>(Steps, Steps);
        for (int step = 0; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Vector<double> next = Multiply(graph, basis[step]);
            if (step > 0)
            {
                next -= projected[step, step - 1] * basis[step - 1];
            }

            projected[step, step] = next * basis[step];
            next -= projected[step, step] * basis[step];
            double length = Math.Sqrt(next * next);
            if (step + 1 == Steps || length < Tolerance)
            {
                break;
            }

            projected[step, step + 1] = projected[step + 1, step] = length;
            basis.Add(next / length);
        }

        Vector<double> weights = projected
            .SubMatrix(0, basis.Count, 0, basis.Count)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.Column(basis.Count - 1);
        return basis.Select((vector, i) => weights[i] * vector).Aggregate((sum, term) => sum + term).Normalize(2);
    }

    private static Vector<double> Multiply(Adjacency graph, Vector<double> vector)
    {
        double[] entries = vector.AsArray();
        double[] product = new double[graph.NodeCount];
        for (int node = 0; node < product.Length; node++)
        {
            foreach (int other in graph[node])
            {
                product[node] += entries[other];
            }
        }

        return CreateVector.Dense(product);
    }
}
