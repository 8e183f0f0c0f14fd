using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>One simulation as the learning sees it.</summary>
internal sealed record PoolItem(Trial Trial, double[] Features)
{
    public double[] Scores => Trial.Scores!;

    /// <summary>Breaks ties by chance. The earliest simulations would be those of the first proposal, and not of all.</summary>
    public long Lot => (BitConverter.DoubleToInt64Bits(Scores.Sum()) >> 16) & 0xFFFF;
}

/// <summary>
/// A summary for each parameter: its score as a regression on the features predicts it (Fearnhead and Prangle, 2012). Distances
/// between summaries are in units of the prediction's error.
/// </summary>
/// <remarks>
/// A regression extrapolates boldly from data that no simulation resembles. If the data are such, the simulations get as much
/// noise as makes the data ordinary among them. The summaries then say less, and the posterior widens to match.
/// </remarks>
internal sealed class LearnedSummaries
{
    /// <summary>
    /// Noise that is always allowed for in judging whether the data are ordinary, as a share of each feature's variance.
    /// </summary>
    private const double BaseNoise = 0.01;

    /// <summary>The data are strange if at most this share of the simulations is as remote.</summary>
    private const double StrangeShare = 0.002;

    private const int MainAxes = 4;
    private const double AxisWeight = 0.6;

    private readonly double[] _observed;
    private readonly RidgeRegression.Line[] _lines;
    private readonly Gaussian _errors;

    public LearnedSummaries(IReadOnlyList<PoolItem> examples, double[] observed, RandomKey key)
    {
        var regression = new RidgeRegression([.. examples.Select(example => example.Features)]);
        Noise = NoiseNeeded(regression, regression.Rotate(observed));
        _lines = [.. examples[0].Scores.Select((_, index) =>
            regression.Fit([.. examples.Select(example => example.Scores[index])], Noise))];
        double[][] predictions = [.. examples.Select((_, row) => Array.ConvertAll(_lines, line => line.HeldOut[row]))];
        if (Noise > 0)
        {
            AddNoise(predictions, key.Stream());
        }

        _errors = Gaussian.Of(
            [.. examples.Zip(predictions, (example, predicted) => Vectors.Difference(example.Scores, predicted))]);
        _observed = Of(observed);

        // The features' main axes join the summaries. A mean says nothing of how wide the posterior is, and they do.
        int axes = Math.Min(MainAxes, observed.Length);
        double[] scales = Array.ConvertAll(regression.Variances[^axes..], variance =>
            AxisWeight / Math.Pow(variance * regression.Variances[^1], 0.25));
        double[] WithAxes(double[] summaries, double[] rotated) =>
            [.. summaries, .. rotated[^axes..].Zip(scales, (x, scale) => x * scale)];
        double[] target = WithAxes(_observed, regression.Rotate(observed));
        Gaps = [.. predictions.Zip(regression.Rows, (predicted, row) =>
            Vectors.Difference(WithAxes(_errors.Whiten(predicted), row), target))];
    }

    /// <summary>The variance of the noise that the simulations were given; 0 if the data are ordinary.</summary>
    public double Noise { get; }

    /// <summary>For each example, its summaries, as learned from the others, less those of the data.</summary>
    public double[][] Gaps { get; }

    public double DistanceOf(double[] features) => Vectors.Distance(Of(features), _observed);

    private double[] Of(double[] features) => _errors.Whiten(Array.ConvertAll(_lines, line => line.Predict(features)));

    private static double NoiseNeeded(RidgeRegression regression, double[] observed)
    {
        int count = regression.Rows.Length;

        // Each simulation is judged against the others, as the data are.
        double[] remoteness = [.. regression.Rows.Select(row => regression.Remoteness(row, BaseNoise))
            .Select(own => own / Math.Max(1 - (1 + own) / count, 1.0 / count)).Order()];
        double unusual = remoteness[(int)((1 - StrangeShare) * count)] * (1 + 1 / (StrangeShare * count));
        if (regression.Remoteness(observed, BaseNoise) <= unusual)
        {
            return 0;
        }

        // With noise, the remoteness of a simulation is near the number of features. Without, it may be far less.
        double noise = BaseNoise;
        while (regression.Remoteness(observed, noise) > remoteness[count / 2] + 1)
        {
            noise *= 1.2;
        }

        return noise;
    }

    private void AddNoise(double[][] predictions, RandomStream random)
    {
        var noise = new double[_lines.FirstOrDefault()?.AxisSlopes.Length ?? 0];
        foreach (double[] predicted in predictions)
        {
            for (int axis = 0; axis < noise.Length; axis++)
            {
                noise[axis] = Math.Sqrt(Noise) * random.NextNormal();
            }

            for (int index = 0; index < predicted.Length; index++)
            {
                predicted[index] += Vectors.Dot(_lines[index].AxisSlopes, noise);
            }
        }
    }
}
