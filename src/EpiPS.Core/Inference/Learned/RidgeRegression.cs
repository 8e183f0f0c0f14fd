namespace EpiPS.Inference;

/// <summary>
/// Regresses several targets on many features, each with the ridge that generalised cross-validation prefers. It works along the
/// principal axes of the standardised features, where trying another ridge costs next to nothing.
/// </summary>
internal sealed class RidgeRegression
{
    private const double LeastRidge = 1e-6;

    /// <summary>A feature that varies less than this among the simulations is not magnified further.</summary>
    private const double LeastSpread = 0.1;

    private static readonly double[] s_ridges = [.. Enumerable.Range(0, 19).Select(step => LeastRidge * Math.Pow(3, step))];

    private readonly double[] _scales;

    public RidgeRegression(IReadOnlyList<double[]> features)
    {
        _scales = Scales(features);
        double[][] scaled = [.. features.Select(Scale)];
        Shape = Gaussian.Of(scaled);
        Rows = Array.ConvertAll(scaled, Shape.Rotate);
        Variances = Array.ConvertAll(Shape.Deviations, deviation => deviation * deviation);
    }

    /// <summary>Each simulation's features along the axes.</summary>
    public double[][] Rows { get; }

    public double[] Variances { get; }

    private Gaussian Shape { get; }

    public double[] Rotate(double[] features) => Shape.Rotate(Scale(features));

    /// <summary>Mahalanobis's squared distance from the centre, if noise of this variance were added to every feature.</summary>
    public double Remoteness(double[] row, double noise)
    {
        double sum = 0;
        for (int axis = 0; axis < row.Length; axis++)
        {
            sum += row[axis] * row[axis] / (Variances[axis] + noise);
        }

        return sum;
    }

    /// <param name="leastRidge">The variance of noise in the features, to which a ridge is equivalent.</param>
    public Line Fit(double[] targets, double leastRidge = 0)
    {
        int count = targets.Length;
        double mean = targets.Average();
        double variance = targets.Average(target => (target - mean) * (target - mean));
        var covariances = new double[Variances.Length];
        for (int row = 0; row < count; row++)
        {
            Vectors.AddScaled(covariances, Rows[row], (targets[row] - mean) / count);
        }

        double Error(double ridge)
        {
            double explained = 0;
            double freedom = 1;
            for (int axis = 0; axis < covariances.Length; axis++)
            {
                double shrunk = Variances[axis] + ridge;
                explained += covariances[axis] * covariances[axis] * (shrunk + ridge) / (shrunk * shrunk);
                freedom += Variances[axis] / shrunk;
            }

            // With about as many terms as simulations, the criterion is itself all noise.
            return freedom < count / 2.0 + 1 ? (variance - explained) / Math.Pow(
                1 - freedom / count, 2) : double.MaxValue / ridge;
        }

        double best = s_ridges.MinBy(Error) + leastRidge;
        double[] slopes = [.. covariances.Zip(Variances, (covariance, spread) => covariance / (spread + best))];
        double[] heldOut = HeldOut(targets, mean, slopes, best);

        var onFeatures = new double[_scales.Length];
        for (int axis = 0; axis < slopes.Length; axis++)
        {
            Vectors.AddScaled(onFeatures, Shape.Axes[axis], slopes[axis]);
        }

        return new(mean - Vectors.Dot(onFeatures, Shape.Mean), Scale(onFeatures), slopes, heldOut);
    }

    /// <summary>
    /// Simulations with the same features are held out together, and the mean is not held out. A prediction would otherwise
    /// mirror its own target among those that are alike.
    /// </summary>
    private double[] HeldOut(double[] targets, double mean, double[] slopes, double ridge)
    {
        const double mostLeverage = 0.9;
        var fits = Array.ConvertAll(Rows, row =>
            (Value: mean + Vectors.Dot(slopes, row), Leverage: Remoteness(row, ridge) / Rows.Length));
        Dictionary<(double, double), (int Count, double Residual)> alike = [];
        for (int row = 0; row < fits.Length; row++)
        {
            (int count, double residual) = alike.GetValueOrDefault(fits[row]);
            alike[fits[row]] = (count + 1, residual + targets[row] - fits[row].Value);
        }

        return Array.ConvertAll(fits, fit =>
            fit.Value - fit.Leverage * alike[fit].Residual / (1 - Math.Min(alike[fit].Count * fit.Leverage, mostLeverage)));
    }

    private static double[] Scales(IReadOnlyList<double[]> features)
    {
        var sums = new double[features[0].Length];
        var squares = new double[sums.Length];
        foreach (double[] row in features)
        {
            for (int index = 0; index < row.Length; index++)
            {
                sums[index] += row[index];
                squares[index] += row[index] * row[index];
            }
        }

        return [.. sums.Zip(squares, (sum, square) =>
            1 / Math.Sqrt(Math.Max(0, square / features.Count - Math.Pow(sum / features.Count, 2)) + LeastSpread * LeastSpread))];
    }

    private double[] Scale(double[] features)
    {
        var scaled = new double[features.Length];
        for (int index = 0; index < scaled.Length; index++)
        {
            scaled[index] = features[index] * _scales[index];
        }

        return scaled;
    }

    /// <summary>One target's regression.</summary>
    /// <param name="AxisSlopes">The slopes along the principal axes.</param>
    /// <param name="HeldOut">For each simulation, what the others predict for it.</param>
    public sealed record Line(double Intercept, double[] Slopes, double[] AxisSlopes, double[] HeldOut)
    {
        public double Predict(double[] features) => Intercept + Vectors.Dot(Slopes, features);
    }
}
