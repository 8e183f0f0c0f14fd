using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

// ObservedData is what the user gave. There is an Observer for each kind: series, graphs and final sizes. The Features classes
// compute what summaries are learned from.

/// <summary>What one statistic counts.</summary>
internal readonly record struct StatisticName(string Name, double? Time);

/// <summary>A data set, real or simulated, as distances read it.</summary>
internal sealed record Sample(double[] Statistics, ContactGraph? Graph = null)
{
    /// <summary>Further statistics of a graph, from which summaries are learned.</summary>
    public double[]? Details { get; init; }
}

/// <summary>
/// Turns the real data, and any simulation, into the same list of statistics.
/// </summary>
internal abstract class Observer
{
    public abstract StatisticName[] Names { get; }

    public abstract Sample Observed { get; }

    /// <summary>The time to simulate to; null leaves each model its own.</summary>
    public abstract double? End { get; }

    /// <summary>The numbers of the observation that can have a prior.</summary>
    public abstract IEnumerable<string> Parameters { get; }

    /// <param name="earliest">When an outbreak can begin.</param>
    public static Observer For(ObservedData data, IReadOnlyList<EpidemicModel> models, AbcOptions options, double earliest = 0) =>
        data switch
        {
            ObservedData.Graph graph => new GraphObserver(graph, models, options),
            ObservedData.FinalSizes outbreaks =>
                new FinalSizeObserver(outbreaks.Sizes, options.MaxTime, options.ReportingProbability),
            _ => new SeriesObserver(data, models, options, earliest),
        };

    /// <summary>This observer with other values for some of its <see cref="Parameters"/>.</summary>
    public abstract Observer With(IEnumerable<(string Name, double Value)> values);

    /// <param name="mostCases">A simulation that counts more cases than this may be given up, with null, or cut short.</param>
    public abstract Sample? Simulate(Simulator simulator, RandomKey key, Workspace workspace, double mostCases = double.MaxValue);

    /// <summary>
    /// What summaries are learned from. Their noise is of about one size, so that distances between them make sense.
    /// </summary>
    public abstract double[] Features(Sample sample);

    /// <summary>The cases in a data set: one total for each series.</summary>
    public virtual (string Name, double Total)[] Totals(double[] statistics) =>
        [.. Names.Zip(statistics).GroupBy(pair => pair.First.Name, (name, pairs) => (name, pairs.Sum(pair => pair.Second)))];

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
