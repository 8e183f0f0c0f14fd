using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Ahmad and Xu's normalised error between two mean curves.</summary>
/// <param name="NormalizedError">
/// The area between the curves as fractions, summed over compartments, per unit of Duration.
/// </param>
/// <param name="StandardError">From resampling the runs; null where there are none to resample.</param>
/// <param name="Duration">The shorter of the two mean durations.</param>
public sealed record CurveComparison(
    double NormalizedError, double? StandardError, double Duration, int ReferenceRuns, int DifferenceRuns, long Seed)
{
    public const int DefaultReplicates = 100;

    /// <param name="step">The step of the integration; by default a thousandth of the longest run.</param>
    public static CurveComparison Of(
        IReadOnlyList<SimulationRun> reference, IReadOnlyList<SimulationRun> difference, long seed, double? step = null,
        int replicates = DefaultReplicates,
        WorkOptions? options = null
    ) => Of(new CurveSource(reference), new CurveSource(difference), seed, step, replicates, options);

    internal static CurveComparison Of(
        CurveSource reference, CurveSource difference, long seed, double? step, int replicates, WorkOptions? options)
    {
        Require.AtLeast(replicates, 2, "Replicates");
        double end = Math.Min(Math.Max(reference.End, difference.End), Math.Min(reference.Limit, difference.Limit));
        var grid = new TimeGrid(step ?? (end > 0 ? end / 1000 : 1), Math.Max(0, end));
        RandomKey key = RandomKey.FromSeed(seed);
        MeanCurve[] first = reference.Resample(grid, replicates, key[0], options);
        MeanCurve[] second = difference.Resample(grid, replicates, key[1], options);
        if (!first[0].Fractions.Keys.Intersect(second[0].Fractions.Keys, StringComparer.OrdinalIgnoreCase).Any())
        {
            throw new EpiException(
                Require.Conflict, $"The two curves have no compartment in common. Compare models that name theirs alike.");
        }

        double[] errors = [.. first.Zip(second, (one, other) => Error(one, other, grid))];
        double? spread =
            reference.Runs > 1 || difference.Runs > 1
                ? MathNet.Numerics.Statistics.Statistics.StandardDeviation(errors[1..])
                : null;
        return new(errors[0], spread, Math.Min(first[0].Duration, second[0].Duration), reference.Runs, difference.Runs, seed);
    }

    /// <summary>By the trapezoid rule. A compartment that one side lacks is empty there.</summary>
    private static double Error(MeanCurve one, MeanCurve other, TimeGrid grid)
    {
        double area = 0;
        double duration = Math.Min(one.Duration, other.Duration);
        foreach (string name in one.Fractions.Keys.Union(other.Fractions.Keys, StringComparer.OrdinalIgnoreCase))
        {
            double[]? first = one.Fractions.GetValueOrDefault(name);
            double[]? second = other.Fractions.GetValueOrDefault(name);
            double Gap(int row) => Math.Abs((first?[row] ?? 0) - (second?[row] ?? 0));
            for (int row = 1; row < grid.Count; row++)
            {
                area += (Gap(row - 1) + Gap(row)) / 2 * (grid[row] - grid[row - 1]);
            }
        }

        if (duration > 0)
        {
            return area / duration;
        }

        throw new EpiException(
            Require.OutOfRange,
            $"One side's runs end as they start, so there is no duration to divide by. "
                + $"Compare runs in which something happens.");
    }
}
