namespace EpiPS.Matching;

public enum MatchingAlgorithm
{
    /// <summary>Greedy growth along edges, then swaps. Near the optimum on sparse graphs.</summary>
    Fast,

    /// <summary>The true minimum, by branch and bound, for tiny graphs.</summary>
    Exact,

    /// <summary>The convex relaxation of Zaslavskiy, Bach and Vert that Dhanjal and Clémençon use.</summary>
    Qcv,

    /// <summary>
    /// Fast at the last time; each earlier time repairs the matching of the next. An approximation to Fast that is quicker over
    /// many times.
    /// </summary>
    Incremental,

    /// <summary>
    /// Fast, a search for a noisy copy and, on dense graphs, a relaxation. The best wins.
    /// </summary>
    Auto,
}

/// <summary>The settings of Dhanjal and Clémençon's graph distance.</summary>
public sealed record MatchingOptions
{
    /// <summary>The node attributes that matched people should share.</summary>
    public IReadOnlyList<string>? Label { get; init; }

    /// <summary>ν: the weight of labels against structure. Without labels it counts as 0.</summary>
    public double LabelWeight { get; init; } = 0.2;

    /// <summary>ξ: the entry with which the smaller adjacency matrix is padded.</summary>
    public double Padding { get; init; } = 0.5;

    /// <summary>Compare the people detected by each of these times, and average.</summary>
    public IReadOnlyList<double>? Time { get; init; }

    /// <summary>ω: each time weighs (1 − ω) as much as the next.</summary>
    public double Decay { get; init; } = 0.5;

    public MatchingAlgorithm Algorithm { get; init; }

    internal void Validate()
    {
        Require.Probability(LabelWeight, nameof(LabelWeight));
        Require.Probability(Padding, nameof(Padding));
        Require.Probability(Decay, nameof(Decay));
        if (Time is not null
            && (
                Time.Count == 0
                || Time.Any(time => !double.IsFinite(time))
                || Time.Zip(Time.Skip(1)).Any(pair => pair.First >= pair.Second)))
        {
            throw new EpiException(Require.OutOfRange, $"Time must list one or more finite times in rising order.");
        }
    }

    /// <summary>The weights of so many times, adding up to 1.</summary>
    internal double[] Weights(int count)
    {
        double[] weights = [.. Enumerable.Range(1, count).Select(place => Math.Pow(1 - Decay, count - place))];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
