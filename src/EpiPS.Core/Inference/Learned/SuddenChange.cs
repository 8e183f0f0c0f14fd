namespace EpiPS.Inference;

/// <summary>
/// Whether transmission jumps in a series more than in the simulations that were accepted for it. Summaries ignore what no
/// parameter explains, so a model that lacks a change in transmission can match them and still miss the curve.
/// </summary>
/// <remarks>
/// Each count is regressed on the pressure: the recent cases, who may have caused it, times the share still susceptible. The
/// statistic is the gain from letting the slope step once. Its distribution comes from the simulations, so the test holds also
/// where this regression describes the model badly.
/// </remarks>
internal static class SuddenChange
{
    /// <summary>The share of false alarms, and the fewest simulations that can tell it.</summary>
    private const double Rare = 0.015;
    private const int LeastSimulations = 100;

    /// <summary>A step has at least this many counts on either side.</summary>
    private const int Side = 2;
    private const int LeastCounts = 10;

    /// <summary>Anscombe's: the root of a Poisson count plus this has nearly one variance at every level.</summary>
    private const double Offset = 0.375;

    /// <summary>Shares of the recent cases that are still recent a step later.</summary>
    private static readonly double[] s_memories = [0.1, 0.3, 0.5, 0.65, 0.8, 0.9];

    /// <summary>Shares of the susceptible that the observed cases use up.</summary>
    private static readonly double[] s_depletions = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97];

    public static bool IsIn(SeriesObserver observer, double[] observed, IReadOnlyList<Trial> accepted)
    {
        if (accepted.Count < LeastSimulations)
        {
            return false;
        }

        double[][] dataSets = [observed, .. accepted.Select(trial => trial.Statistics!)];
        var gains = new double[dataSets.Length];
        int first = 0;
        foreach (int count in observer.Series.Select(series => series.Points.Count))
        {
            if (count >= LeastCounts)
            {
                Vectors.AddScaled(gains, Gains(Array.ConvertAll(dataSets, counts => counts[first..(first + count)])), 1);
            }

            first += count;
        }

        return gains.Skip(1).Count(gain => gain >= gains[0]) < Rare * accepted.Count;
    }

    /// <summary>
    /// The depletion is the one that suits the simulations. Were it free, it could pass for a fall in transmission.
    /// </summary>
    /// <param name="series">The observed counts, and then the simulated.</param>
    private static double[] Gains(double[][] series)
    {
        double cases = Math.Max(series[0].Sum(), 1);
        (double Steady, double Stepped)[] errors = s_depletions
            .Select(depletion => Array.ConvertAll(series, counts => LeastErrors(counts, depletion / cases)))
            .MinBy(all => all.Skip(1).Sum(error => error.Steady))!;
        return Array.ConvertAll(errors, error => error.Steady - error.Stepped);
    }

    /// <summary>Without a step and with one, each at its own best memory.</summary>
    private static (double Steady, double Stepped) LeastErrors(double[] counts, double depletionPerCase)
    {
        var errors = Array.ConvertAll(s_memories, memory => SquaredErrors(counts, memory, depletionPerCase));
        return (errors.Min(error => error.Steady), errors.Min(error => error.Stepped));
    }

    /// <summary>Of the regression of the counts' roots without a step, and with the best one.</summary>
    private static (double Steady, double Stepped) SquaredErrors(double[] counts, double memory, double depletionPerCase)
    {
        // Running sums, over the rows before each, of the squared regressor and of its product with the count's root.
        int rows = counts.Length - 1;
        var squares = new double[rows + 1];
        var products = new double[rows + 1];
        double variation = 0;
        double recent = 0;
        double susceptible = 1;
        for (int row = 0; row < rows; row++)
        {
            recent = memory * recent + counts[row];
            susceptible = Math.Max(0, susceptible - depletionPerCase * counts[row]);
            double pressure = recent * susceptible + Offset;
            double count = counts[row + 1] + Offset;
            squares[row + 1] = squares[row] + pressure;
            products[row + 1] = products[row] + Math.Sqrt(pressure * count);
            variation += count;
        }

        double Explained(int from, int until)
        {
            double product = products[until] - products[from];
            return product * product / (squares[until] - squares[from]);
        }

        double mostExplained = 0;
        for (int step = Side; step < rows - Side; step++)
        {
            mostExplained = Math.Max(mostExplained, Explained(0, step) + Explained(step, rows));
        }

        return (variation - Explained(0, rows), variation - mostExplained);
    }
}
