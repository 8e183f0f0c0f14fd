namespace EpiPS.Inference;

/// <summary>
/// Whether transmission jumps in a series more than in the simulations that were accepted for it. Summaries ignore what no
/// parameter explains, so a model that lacks a change in transmission can match them and still miss the curve.
/// </summary>
/// <remarks>
/// Each count is regressed on the recent cases, who may have caused it, and on all cases so far, who are no longer susceptible.
/// The statistic is the gain from letting the first slope step once. Its distribution comes from the simulations, so the test
/// holds also where this regression describes the model badly.
/// </remarks>
internal static class SuddenChange
{
    private const double LeastLength = 1e-6;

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

    /// <summary>Without a step, the memory is the one that suits the simulations. With a step, it is free.</summary>
    private static double[] Gains(double[][] series)
    {
        var errors = Array.ConvertAll(series, counts => Array.ConvertAll(s_memories, memory => SquaredErrors(counts, memory)));
        int usual = Enumerable.Range(0, s_memories.Length).MinBy(memory => errors.Sum(own => own[memory].Steady));
        return Array.ConvertAll(errors, own => own[usual].Steady - own.Min(error => error.Stepped));
    }

    /// <summary>Of the regression without a step, and with the best one.</summary>
    private static (double Steady, double Stepped) SquaredErrors(double[] counts, double memory)
    {
        double[] residuals = [.. counts.Skip(1).Select(count => Math.Sqrt(count + Offset))];
        var pressure = new double[residuals.Length];
        var depletion = new double[residuals.Length];
        double recent = 0;
        double total = 0;
        for (int row = 0; row < residuals.Length; row++)
        {
            recent = memory * recent + counts[row];
            total += counts[row];
            pressure[row] = Math.Sqrt(recent + Offset);
            depletion[row] = pressure[row] * total;
        }

        Normalize(pressure);
        RemoveAlong(pressure, depletion);
        Normalize(depletion);
        RemoveAlong(pressure, residuals);
        RemoveAlong(depletion, residuals);

        // The step's regressor is the pressure from a row on. These are its products with the others.
        double withPressure = 0;
        double withDepletion = 0;
        double withResiduals = 0;
        double gain = 0;
        for (int row = residuals.Length - 1; row >= Side; row--)
        {
            withPressure += pressure[row] * pressure[row];
            withDepletion += pressure[row] * depletion[row];
            withResiduals += pressure[row] * residuals[row];
            double unexplained = withPressure * (1 - withPressure) - withDepletion * withDepletion;
            if (row < residuals.Length - Side && unexplained > Tolerances.Tie)
            {
                gain = Math.Max(gain, withResiduals * withResiduals / unexplained);
            }
        }

        double steady = Vectors.Dot(residuals, residuals);
        return (steady, steady - gain);
    }

    private static void RemoveAlong(double[] unit, double[] vector) =>
        Vectors.AddScaled(vector, unit, -Vectors.Dot(unit, vector));

    /// <summary>What is left of a vector that rounding alone keeps from 0 becomes 0.</summary>
    private static void Normalize(double[] vector)
    {
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        for (int row = 0; row < vector.Length; row++)
        {
            vector[row] = length > LeastLength ? vector[row] / length : 0;
        }
    }
}
