namespace EpiPS.Inference;

// The distances that are fixed in advance. The default, which is learned from simulations, is in Learned.

/// <summary>A distance from the observed data.</summary>
internal abstract class Metric
{
    /// <summary>The metric that the options ask for.</summary>
    /// <param name="scales">For the adaptive distance, each statistic's spread; 1 until that is known.</param>
    public static Metric For(Observer observer, Sample observed, AbcOptions options, double[]? scales)
    {
        double[] seen = observed.Statistics;
        if (options.DistanceFunction is { } function)
        {
            return new StatisticMetric(simulated =>
            {
                double distance = function([.. simulated], [.. seen]);
                if (double.IsNaN(distance))
                {
                    throw new EpiException(
                        "InvalidDistance",
                        $"The distance function gave NaN. Return a number for every input; infinity rejects a simulation.");
                }

                return distance;
            });
        }

        double Sum(double[] simulated, Func<double, double, int, double> term)
        {
            double sum = 0;
            for (int i = 0; i < seen.Length; i++)
            {
                sum += term(simulated[i], seen[i], i);
            }

            return sum;
        }

        return options.Distance switch
        {
            AbcDistance.Summary => new RootMetric(observed),
            AbcDistance.Euclidean => new StatisticMetric(simulated =>
                Math.Sqrt(Sum(simulated, (x, y, _) => (x - y) * (x - y)))),
            AbcDistance.Ramirez => new StatisticMetric(simulated =>
                Sum(simulated, (x, y, _) => Math.Abs(x - y) / Math.Sqrt(y > 0 ? y : 0.5))),
            AbcDistance.Adaptive => new StatisticMetric(simulated =>
                Math.Sqrt(Sum(simulated, (x, y, i) => Math.Pow((x - y) / (scales?[i] ?? 1), 2)))),
            _ when observer is GraphObserver graphs => new MatchingMetric(graphs, observed, options),
            _ => throw new EpiException(
                Require.Conflict,
                $"-Distance {options.Distance} matches graphs, but the data are counts. "
                    + $"Use Summary, Euclidean, Ramirez or Adaptive."),
        };
    }

    /// <summary>Each statistic's median absolute deviation or, where that is 0, its mean one, or else 1.</summary>
    public static double[] Scales(IReadOnlyList<double[]> statistics) =>
        [
            .. Enumerable
                .Range(0, statistics[0].Length)
                .Select(index =>
                {
                    double median = MathNet.Numerics.Statistics.Statistics.Median(statistics.Select(row => row[index]));
                    double[] deviations = [.. statistics.Select(row => Math.Abs(row[index] - median))];
                    return (
                        (double[])[MathNet.Numerics.Statistics.Statistics.Median(deviations), deviations.Average(), 1]
                    ).First(scale => scale > 0);
                }),
        ];

    /// <summary>The distance. Where that is certain to exceed the tolerance, any value above the tolerance will do.</summary>
    public abstract double Measure(Sample simulated, double tolerance, CancellationToken cancellation);

    /// <summary>A number of cases above which a simulated graph is certain to lie beyond the tolerance.</summary>
    public virtual double MostCases(double tolerance) => double.MaxValue;

    private sealed class StatisticMetric(Func<double[], double> distance) : Metric
    {
        public override double Measure(Sample simulated, double tolerance, CancellationToken cancellation) =>
            distance(simulated.Statistics);
    }
}
