using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Inference;

/// <summary>
/// The local-linear correction of Beaumont, Zhang and Balding: regress each parameter on the statistics with Epanechnikov
/// weights, and move every draw to where it would lie had its statistics been the observed ones.
/// </summary>
internal static class RegressionAdjustment
{
    /// <summary>With fewer draws for each regressor, fitting noise would make the posterior too narrow.</summary>
    private const int DrawsPerRegressor = 25;

    public static List<Trial> Apply(List<Trial> trials, Prior[] priors, double[] observed)
    {
        double reach = trials.Max(trial => trial.Distance);
        double floor = Math.Min(0, trials.Min(trial => trial.Distance));
        double[] weights =
        [
            .. trials.Select(trial => reach > floor ? 1 - Math.Pow((trial.Distance - floor) / (reach - floor), 2) : 1),
        ];
        weights = weights.Count(weight => weight > 0) > 1 ? weights : Array.ConvertAll(weights, _ => 1.0);
        Matrix<double> gaps = Matrix<double>.Build.DenseOfRowArrays(
            trials.Select(trial => trial.Statistics!.Zip(observed, (x, y) => Math.Sqrt(x) - Math.Sqrt(y)).ToArray()));
        Matrix<double> scores = LeadingComponents(gaps, Math.Max(1, trials.Count / DrawsPerRegressor));
        Matrix<double> observer = scores.InsertColumn(0, Vector<double>.Build.Dense(trials.Count, 1));
        Matrix<double> weighted = observer.MapIndexed((row, _, value) => weights[row] * value);
        Matrix<double> solver = weighted.TransposeThisAndMultiply(observer).PseudoInverse().TransposeAndMultiply(weighted);
        double[][] columns =
        [
            .. priors.Select(
                (prior, index) =>
                {
                    var scale = new OpenScale(prior);
                    Vector<double> values = Vector<double>.Build.DenseOfEnumerable(
                        trials.Select(trial => scale.Open(trial.Point[index])));
                    return (values - scores * (solver * values).SubVector(1, scores.ColumnCount)).Select(scale.Close).ToArray();
                }),
        ];
        return
        [
            .. trials.Select(
                (trial, row) => trial with { Point = Array.ConvertAll(columns, column => column[row]), Weight = weights[row] }),
        ];
    }

    /// <summary>The gaps along their directions of greatest spread. A gap of 0 stays 0.</summary>
    private static Matrix<double> LeadingComponents(Matrix<double> gaps, int most)
    {
        Vector<double> means = gaps.ColumnSums() / gaps.RowCount;
        Matrix<double> centred = gaps.MapIndexed((_, column, value) => value - means[column]);
        Matrix<double> directions = centred.TransposeThisAndMultiply(centred).Evd(Symmetricity.Symmetric).EigenVectors;
        int count = Math.Min(most, gaps.ColumnCount);
        return gaps * directions.SubMatrix(0, gaps.ColumnCount, gaps.ColumnCount - count, count);
    }

    /// <summary>Maps a prior's range onto the whole line, so that a corrected draw stays within the range.</summary>
    private sealed class OpenScale(Prior prior)
    {
        private readonly double _low = prior.Coordinate(prior.Law.Minimum) - (prior.IsCount ? 0.5 : 0);
        private readonly double _high = prior.Coordinate(prior.Law.Maximum) + (prior.IsCount ? 0.5 : 0);

        public double Open(double value) => (double.IsFinite(_low), double.IsFinite(_high)) switch
        {
            (true, true) => Log(value - _low) - Log(_high - value),
            (true, false) => Log(value - _low),
            (false, true) => Log(_high - value),
            _ => value,
        };

        public double Close(double value) => (double.IsFinite(_low), double.IsFinite(_high)) switch
        {
            (true, true) => Math.Min(_low + (_high - _low) / (1 + Math.Exp(-value)), Math.BitDecrement(_high)),
            (true, false) => _low + Math.Exp(value),
            (false, true) => _high - Math.Exp(value),
            _ => value,
        };

        private static double Log(double gap) => Math.Log(Math.Max(gap, Tolerances.NearlyZero));
    }
}
