using MathNet.Numerics.LinearAlgebra;

namespace EpiPS.Inference;

internal sealed record ArimaxSeries(double[] Values, double[][] Covariates);

/// <summary>Fits one ARIMAX to many series by conditional least squares, with Gauss–Newton steps.</summary>
internal static class ArimaxFit
{
    private const double Ridge = 1e-10;
    private const int MostAutoregressive = 3;
    private const int MostMovingAverage = 2;
    private const int MostDifferences = 1;
    private const int MostSteps = 30;

    /// <summary>
    /// The stable model with the least AICc. All orders predict the same values one step ahead, so their likelihoods compare.
    /// </summary>
    public static Arimax Choose(IReadOnlyList<ArimaxSeries> series, Action<double> progress)
    {
        (int P, int D, int Q)[] orders =
        [
            .. from p in Enumerable.Range(0, MostAutoregressive + 1)
               from d in Enumerable.Range(0, MostDifferences + 1)
               from q in Enumerable.Range(0, MostMovingAverage + 1)
               select (p, d, q),
        ];
        double count = series.Sum(one => one.Values.Length);
        return orders.Select((order, place) =>
        {
            progress((double)place / orders.Length);
            return Fit(series, order.P, order.D, order.Q);
        }).Where(model => model.IsStable).MinBy(model =>
        {
            int parameters = model.Covariates.Length + model.Autoregressive.Length + model.MovingAverage.Length + 1;
            return 2 * count * Math.Log(model.Deviation) + 2 * parameters * count / Math.Max(1, count - parameters - 1);
        })!;
    }

    public static Arimax Fit(IReadOnlyList<ArimaxSeries> series, int autoregressive, int differences, int movingAverage)
    {
        ArimaxSeries[] differenced = [.. series.Select(one => one with { Values = Arimax.Difference(one.Values, differences) })];
        int covariates = series[0].Covariates[0].Length;
        Arimax At(Vector<double> weights)
        {
            double[] all = [.. weights];
            var model = new Arimax(differences, all[..covariates], all[covariates..^movingAverage], all[^movingAverage..], 0);
            return model with
            {
                Deviation = Math.Sqrt(differenced.SelectMany(one => Shocks(model, one)).Average(shock => shock * shock)),
            };
        }

        Vector<double> point = Vector<double>.Build.Dense(covariates + autoregressive + movingAverage);
        Arimax best = At(point);
        for (int step = 0; step < MostSteps; step++)
        {
            // From all zeros the shocks equal the values, so the first step leaves the moving average out.
            Vector<double> direction = Direction(best, differenced, withMovingAverage: step > 0);
            Arimax next = At(point + direction);
            for (int halving = 0; halving < 10 && !(next.Deviation <= best.Deviation); halving++)
            {
                next = At(point + (direction /= 2));
            }

            bool isDone = movingAverage == 0 || (step > 0 && !(next.Deviation < best.Deviation * (1 - Tolerances.Rounding)));
            (point, best) = next.Deviation <= best.Deviation ? (point + direction, next) : (point, best);
            if (isDone)
            {
                break;
            }
        }

        return best;
    }

    private static double[] Shocks(Arimax model, ArimaxSeries series)
    {
        var shocks = new double[series.Values.Length];
        for (int time = 0; time < shocks.Length; time++)
        {
            shocks[time] = series.Values[time] - model.Predict(series.Covariates[time], series.Values, shocks, time);
        }

        return shocks;
    }

    /// <summary>
    /// The regression of the shocks on their derivatives, which are the regressors passed back through the moving average.
    /// </summary>
    private static Vector<double> Direction(Arimax model, ArimaxSeries[] series, bool withMovingAverage)
    {
        int size = model.Covariates.Length + model.Autoregressive.Length + model.MovingAverage.Length;
        double[] products = new double[size * size];
        double[] targets = new double[size];
        foreach (ArimaxSeries one in series)
        {
            double[] shocks = Shocks(model, one);
            var slopes = new double[shocks.Length][];
            for (int time = 0; time < shocks.Length; time++)
            {
                IEnumerable<double> Lags(double[] values, int count, double scale) =>
                    Enumerable.Range(1, count).Select(lag => lag <= time ? scale * values[time - lag] : 0);
                slopes[time] =
                [
                    .. one.Covariates[time],
                    .. Lags(one.Values, model.Autoregressive.Length, 1),
                    .. Lags(shocks, model.MovingAverage.Length, withMovingAverage ? 1 : 0),
                ];
                for (int lag = 1; lag <= Math.Min(time, model.MovingAverage.Length); lag++)
                {
                    Vectors.AddScaled(slopes[time], slopes[time - lag], -model.MovingAverage[lag - 1]);
                }

                Vectors.AddScaled(targets, slopes[time], shocks[time]);
                for (int row = 0; row < size; row++)
                {
                    Vectors.AddScaled(products.AsSpan(row * size, size), slopes[time], slopes[time][row]);
                }
            }
        }

        // Covariates of networks can be exactly collinear, as order, size and density are on a log scale.
        Matrix<double> normal = Matrix<double>.Build.Dense(size, size, products);
        return (normal + Matrix<double>.Build.DenseIdentity(size) * (Ridge * normal.Trace() / size + Tolerances.NearlyZero))
            .Cholesky()
            .Solve(Vector<double>.Build.Dense(targets));
    }
}
