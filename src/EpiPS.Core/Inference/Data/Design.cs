using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>What one statistic counts.</summary>
internal readonly record struct StatisticName(string Name, double? Time);

/// <summary>A data set, real or simulated, as distances read it.</summary>
internal sealed record Sample(double[] Statistics, ContactGraph? Graph = null);

/// <summary>
/// The design of the observation: it turns the real data, and any simulation, into the same list of statistics.
/// </summary>
internal abstract class Design
{
    public abstract StatisticName[] Names { get; }

    public abstract Sample Observed { get; }

    /// <summary>The time to simulate to; null leaves each model its own.</summary>
    public abstract double? End { get; }

    public static Design For(ObservedData data, IReadOnlyList<EpidemicModel> models, AbcOptions options) => data switch
    {
        ObservedData.Graph graph => new GraphDesign(graph, models, options),
        ObservedData.Series series => new SeriesDesign(series, models, options.MaxTime),
        _ => new FinalSizeDesign(((ObservedData.FinalSizes)data).Sizes, options.MaxTime),
    };

    /// <param name="mostCases">A simulation that counts more cases than this may be given up, with null.</param>
    public abstract Sample? Simulate(
        Simulator simulator, double reporting, RandomKey key, Workspace workspace, double mostCases = double.MaxValue);

    /// <summary>Keeps each counted case with the reporting probability.</summary>
    public static double[] Report(double[] counts, double reporting, RandomKey key)
    {
        RandomStream random = key[RunStreams.Reporting].Stream();
        for (int i = 0; i < counts.Length && reporting < 1; i++)
        {
            var reported = new GeometricSkips((long)counts[i], reporting);
            for (counts[i] = 0; reported.MoveNext(ref random);)
            {
                counts[i]++;
            }
        }

        return counts;
    }
}
