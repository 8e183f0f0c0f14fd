using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Each compartment's mean share of the people on a grid, and the mean duration.</summary>
internal sealed record MeanCurve(Dictionary<string, double[]> Fractions, double Duration);

/// <summary>One side of a comparison: runs, which can be resampled, or a finished curve, which cannot.</summary>
internal sealed class CurveSource
{
    private readonly IReadOnlyList<SimulationRun> _runs = [];
    private readonly double[] _times = [];
    private readonly Dictionary<string, double[]> _counts = [];

    public CurveSource(IReadOnlyList<SimulationRun> runs)
    {
        Require.AtLeast(runs.Count, 1, "The number of runs");
        _runs = runs;
        End = runs.Max(run => run.LastTime);
        Limit = runs.Min(run => run.Model.MaxTime ?? double.PositiveInfinity);
    }

    /// <param name="counts">Each compartment at those times, as counts or as fractions.</param>
    public CurveSource(double[] times, Dictionary<string, double[]> counts)
    {
        if (times.Length < 2 || !times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw new EpiException(
                "InvalidCurve", $"A curve needs at least two rows, in rising order of Time. Compare one scenario at a time.",
                EpiErrorKind.InvalidData);
        }

        _times = times;
        _counts = counts;
        Limit = End = times[^1];
    }

    public int Runs => _runs.Count;

    /// <summary>When the last run ended.</summary>
    public double End { get; }

    /// <summary>The time past which the state is not known.</summary>
    public double Limit { get; }

    /// <summary>
    /// The mean curve itself, then that of each bootstrap sample. Only sums are kept, never a curve for each run.
    /// </summary>
    public MeanCurve[] Resample(TimeGrid grid, int replicates, RandomKey key, WorkOptions? options)
    {
        if (Runs == 0)
        {
            return [.. Enumerable.Repeat(Interpolate(grid), replicates + 1)];
        }

        int[][] weights = [.. Enumerable.Range(0, replicates + 1).Select(replicate => Weights(replicate, key))];
        MeanCurve[] curves = [.. weights.Select(weight => new MeanCurve(
            new(StringComparer.OrdinalIgnoreCase), _runs.Select((run, index) => weight[index] * run.Duration).Sum() / Runs))];
        foreach ((RunSeries series, int index) in new Workers(options).Map(Runs, (workspace, index) =>
                (RunSeries.Of(_runs[(int)index], grid, workspace), (int)index)))
        {
            double share = 1.0 / Runs / _runs[index].Model.PopulationSize;
            foreach ((MeanCurve curve, int[] weight) in curves.Zip(weights))
            {
                for (int compartment = 0; compartment < series.CompartmentCount && weight[index] > 0; compartment++)
                {
                    string name = series.Names[compartment];
                    AddScaled(
                        curve.Fractions.GetValueOrDefault(name) ?? (curve.Fractions[name] = new double[grid.Count]),
                        series.Values[compartment], weight[index] * share);
                }
            }
        }

        return curves;
    }

    private static void AddScaled(double[] sums, int[] values, double scale)
    {
        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += scale * values[row];
        }
    }

    /// <summary>How often each run is in a sample.</summary>
    private int[] Weights(int replicate, RandomKey key)
    {
        RandomStream random = key[replicate].Stream();
        var weights = new int[Runs];
        for (int draw = 0; draw < Runs; draw++)
        {
            weights[replicate == 0 ? draw : random.NextIndex(Runs)]++;
        }

        return weights;
    }

    private MeanCurve Interpolate(TimeGrid grid)
    {
        double people = Require.Positive(_counts.Values.Sum(series => series[0]), "The sum of a curve's compartments");
        return new(
            _counts.ToDictionary(
                pair => pair.Key,
                pair =>
                {
                    var line = MathNet.Numerics.Interpolation.LinearSpline.InterpolateSorted(_times, pair.Value);
                    return Enumerable
                        .Range(0, grid.Count)
                        .Select(row => line.Interpolate(Math.Max(_times[0], grid[row])) / people)
                        .ToArray();
                },
                StringComparer.OrdinalIgnoreCase),
            End - _times[0]);
    }
}
