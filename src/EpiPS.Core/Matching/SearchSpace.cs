using System.Runtime.CompilerServices;

namespace EpiPS.Matching;

/// <summary>A problem in the single-precision rows that the fast matcher scans, with gains scaled to add up to 1.</summary>
internal sealed class SearchSpace
{
    public SearchSpace(MatchProblem problem)
    {
        double total = problem.EdgeGain + problem.LabelGain;
        Problem = problem;
        Row = new(problem.Large.NodeCount);
        EdgeGain = (float)(problem.EdgeGain / total);
        PaddingCost = (float)(problem.EdgeGain * problem.Padding / total);
        double scale = problem.LabelGain * problem.Labels.Slope / total;
        (SmallLabels, LargeLabels) =
            scale > 0 ? (Row.NewRows(problem.Labels.Small, scale), Row.NewRows(problem.Labels.Large, scale)) : ([], []);
        MostLabelCost = (float)(problem.LabelGain * problem.Labels.Intercept / total);
        Array.Fill(Ones = Row.NewRow<float>(), 1);
    }

    public MatchProblem Problem { get; }

    public ScoreRow Row { get; }

    /// <summary>The gain of a kept edge.</summary>
    public float EdgeGain { get; }

    /// <summary>The cost of a large edge with both ends matched.</summary>
    public float PaddingCost { get; }

    public float MostLabelCost { get; }

    /// <summary>The cost of a pair is the distance between its labels.</summary>
    public float[][] SmallLabels { get; }

    public float[][] LargeLabels { get; }

    public float[] Ones { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LabelCost(int small, int large)
    {
        float sum = 0;
        for (int label = 0; label < SmallLabels.Length; label++)
        {
            float gap = LargeLabels[label][large] - SmallLabels[label][small];
            sum += gap * gap;
        }

        return MathF.Sqrt(sum);
    }

    /// <summary>Adds to each large node's score the edges that this node would keep there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddKeptEdges(int node, int[] images)
    {
        float[] scores = Row.Scores;
        foreach (int other in Problem.Small[node])
        {
            foreach (int candidate in images[other] < 0 ? [] : Problem.Large[images[other]])
            {
                scores[candidate] += EdgeGain;
            }
        }
    }
}
