namespace EpiPS.Matching;

/// <summary>Branch and bound over all matchings.</summary>
internal sealed class ExactMatcher
{
    private const double LeastGain = 1e-14;

    public const int MostNodes = 12;

    private readonly MatchProblem _problem;
    private readonly int[] _images;
    private readonly double[,] _fitness;

    /// <summary>The most that nodes k and later can add.</summary>
    private readonly double[] _hope;
    private int[] _best = [];
    private double _bestGain = double.NegativeInfinity;

    private ExactMatcher(MatchProblem problem)
    {
        _problem = problem;
        int count = problem.Small.NodeCount;
        _images = new int[count];
        _fitness = new double[count, problem.Large.NodeCount];
        _hope = new double[count + 1];
        for (int node = count - 1; node >= 0; node--)
        {
            double fittest = Enumerable
                .Range(0, problem.Large.NodeCount)
                .Max(image => _fitness[node, image] = problem.LabelGain * problem.Labels[node, image]);
            _hope[node] =
                _hope[node + 1]
                + fittest
                + problem.EdgeGain * (1 - problem.Padding) * Search.FirstAbove(problem.Small[node], node);
        }
    }

    public static int[] Solve(MatchProblem problem)
    {
        if (problem.Large.NodeCount > MostNodes)
        {
            throw new EpiException(
                "GraphTooLarge",
                $"The exact algorithm takes up to {MostNodes} nodes, and this graph has {problem.Large.NodeCount}. "
                    + $"Leave -Algorithm out.",
                EpiErrorKind.LimitExceeded);
        }

        var matcher = new ExactMatcher(problem);
        matcher.Extend(0, 0, 0);
        return matcher._best;
    }

    /// <param name="used">A bit for each node of the large graph that is taken.</param>
    private void Extend(int node, int used, double gain)
    {
        _problem.Cancellation.ThrowIfCancellationRequested();
        if (gain + _hope[node] <= _bestGain + LeastGain)
        {
            return;
        }

        if (node == _images.Length)
        {
            _best = [.. _images];
            _bestGain = gain;
            return;
        }

        int wanted = 0;
        foreach (int other in _problem.Small[node])
        {
            wanted |= other < node ? 1 << _images[other] : 0;
        }

        for (int image = 0; image < _problem.Large.NodeCount; image++)
        {
            if ((used >> image & 1) == 0)
            {
                double edges = 0;
                foreach (int other in _problem.Large[image])
                {
                    edges += (wanted >> other & 1) - _problem.Padding * (used >> other & 1);
                }

                _images[node] = image;
                Extend(node + 1, used | 1 << image, gain + _problem.EdgeGain * edges + _fitness[node, image]);
            }
        }
    }
}
