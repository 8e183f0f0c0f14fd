namespace EpiPS.Inference;

/// <summary>
/// Whether a series jumps more than the simulations that were accepted for it. Summaries ignore what no parameter explains, so a
/// model that lacks a change in transmission can match them and still miss the curve.
/// </summary>
internal static class SuddenChange
{
    /// <summary>The share of false alarms, and the fewest simulations that can tell it.</summary>
    private const double Rare = 0.015;
    private const int LeastSimulations = 100;

    /// <summary>A step is measured between so many counts on either side.</summary>
    private const int Side = 5;

    public static bool IsIn(SeriesDesign design, double[] observed, IReadOnlyList<Trial> accepted)
    {
        double step = LargestStep(design, observed);
        return accepted.Count >= LeastSimulations
            && accepted.Count(trial => LargestStep(design, trial.Statistics!) >= step) < Rare * accepted.Count;
    }

    /// <summary>The largest jump in level beyond a straight line through the counts on both sides.</summary>
    private static double LargestStep(SeriesDesign design, double[] counts)
    {
        double[] roots = Array.ConvertAll(counts, Math.Sqrt);

        // A step of ±1, less the line that fits it best.
        const double slope = 6.0 * Side / (4 * Side * Side - 1);
        double largest = 0;
        int first = 0;
        foreach (int count in design.Series.Select(series => series.Points.Count))
        {
            for (int middle = first + Side; middle + Side <= first + count; middle++)
            {
                double step = 0;
                for (int away = 0; away < Side; away++)
                {
                    step += (1 - slope * (away + 0.5)) * (roots[middle + away] - roots[middle - 1 - away]);
                }

                largest = Math.Max(largest, Math.Abs(step));
            }

            first += count;
        }

        return largest;
    }
}
