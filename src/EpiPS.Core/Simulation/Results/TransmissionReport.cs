using EpiPS.Execution;
using EpiPS.Graphs;
using MathNet.Numerics.Statistics;

namespace EpiPS.Simulation;

/// <summary>How many cases infected a given number of others.</summary>
public sealed record OffspringCount(int Offspring, int Cases, double Probability);

/// <summary>How many generation intervals fell in the step that ends at Interval.</summary>
public sealed record IntervalCount(double Interval, int Cases, double Probability);

/// <summary>
/// The mean number infected by the cases of one generation, or by those infected in the step that ends at Time.
/// </summary>
/// <param name="Unfinished">Cases that were still infected when the run stopped, and so may have infected more later.</param>
public sealed record CohortReproduction(
    int? Generation, double? Time, int Cases, double ReproductionNumber, double? StandardError, int Unfinished);

/// <summary>What the transmission trees of some runs show, pooled.</summary>
public sealed class TransmissionReport
{
    /// <param name="step">
    /// The width of the bins of time and of intervals; by default a round number that gives 40 to 100 times.
    /// </param>
    public TransmissionReport(IReadOnlyList<SimulationRun> runs, double? step = null, WorkOptions? options = null)
        : this(TimeGrid.Covering(AtLeastOne(runs), step), CasesOf(runs, options)) => Runs = runs.Count;

    /// <summary>
    /// From observed links, with detection for infection. A case with several possible sources counts for the first.
    /// </summary>
    internal TransmissionReport(Chains chains, double? step)
        : this([.. CasesOf(chains)], GridOf(chains, step))
    {
    }

    private TransmissionReport(Case[] observed, TimeGrid grid)
        : this(grid, observed, shortest: Math.Min(0, observed.Min(one => one.Interval) ?? 0))
    {
    }

    /// <param name="shortest">The least interval, or 0.</param>
    private TransmissionReport(TimeGrid grid, IEnumerable<Case> cases, double shortest = 0)
    {
        var lengths = new TimeGrid(grid.Step, grid.End - grid[0], shortest);
        SortedDictionary<int, Cohort> generations = [];
        SortedDictionary<int, Cohort> times = [];
        CountHistogram offspring = new();
        CountHistogram intervalRows = new();
        var intervals = new RunningStatistics();
        foreach (Case infection in cases)
        {
            offspring.Add(infection.Offspring);
            Add(generations, infection.Generation, infection);
            if (!double.IsNaN(infection.Time))
            {
                Add(times, grid.RowOf(infection.Time), infection);
            }

            if (infection.Interval is { } interval)
            {
                intervals.Push(interval);
                intervalRows.Add(lengths.RowOf(interval));
            }
        }

        Cases = offspring.Count;
        MeanGenerationInterval = intervals.Count > 0 ? intervals.Mean : null;
        GenerationIntervalDeviation = intervals.Count > 1 ? intervals.StandardDeviation : null;
        Offspring = offspring.Frequencies.Select(pair => new OffspringCount(pair.Key, pair.Value, (double)pair.Value / Cases))
            .ToArray();
        GenerationIntervals = intervalRows.Frequencies.Select(pair => new IntervalCount(
            lengths[pair.Key], pair.Value, (double)pair.Value / intervals.Count)).ToArray();
        ByGeneration = generations.Select(pair => pair.Value.Describe(pair.Key, null)).ToArray();
        ByTime = times.Select(pair => pair.Value.Describe(null, grid[pair.Key])).ToArray();
    }

    /// <summary>0 for an observed graph.</summary>
    public int Runs { get; }

    public int Cases { get; }

    /// <summary>The mean time from an infector's infection to that of the person they infect.</summary>
    public double? MeanGenerationInterval { get; }

    public double? GenerationIntervalDeviation { get; }

    public IReadOnlyList<OffspringCount> Offspring { get; }

    public IReadOnlyList<IntervalCount> GenerationIntervals { get; }

    /// <summary>The first cases are generation 0.</summary>
    public IReadOnlyList<CohortReproduction> ByGeneration { get; }

    /// <summary>The case reproduction number, by time of infection.</summary>
    public IReadOnlyList<CohortReproduction> ByTime { get; }

    private static IReadOnlyList<SimulationRun> AtLeastOne(IReadOnlyList<SimulationRun> runs)
    {
        Require.AtLeast(runs.Count, 1, "The number of runs");
        return runs;
    }

    private static IEnumerable<Case> CasesOf(IReadOnlyList<SimulationRun> runs, WorkOptions? options) =>
        new Workers(options).Map(runs.Count, (workspace, index) => new TransmissionTree(runs[(int)index], workspace))
            .SelectMany(tree => tree.Infections)
            .Select(one => new Case(one.Time, one.Generation, one.Offspring, one.Interval, one.End is null));

    /// <summary>An observed case is unfinished until the longest interval that was seen has passed.</summary>
    private static IEnumerable<Case> CasesOf(Chains chains)
    {
        ILookup<int, int> children = chains.Parents.ToLookup(parent => parent);
        double settled =
            (chains.Graph.Span ?? 0) - chains.SureIntervals.Select(link => link.To - link.From).DefaultIfEmpty().Max();
        return chains.Parents.Select((parent, node) => new Case(
            chains.Times[node], chains.Generations[node], children[node].Count(),
            parent >= 0 && chains.Times[node] - chains.Times[parent] is not double.NaN and var interval ? interval : null,
            chains.Times[node] > settled));
    }

    private static TimeGrid GridOf(Chains chains, double? step)
    {
        double end = Math.Max(1, chains.Graph.Span ?? 0);
        return new(step ?? Math.Max(TimeGrid.RoundStep(end), chains.Graph.Axis.WholeDays ? 1 : 0), end);
    }

    private static void Add(SortedDictionary<int, Cohort> cohorts, int place, Case infection)
    {
        Cohort cohort = cohorts.GetValueOrDefault(place) ?? (cohorts[place] = new());
        cohort.Offspring.Add(infection.Offspring);
        cohort.Unfinished += infection.IsUnfinished ? 1 : 0;
    }

    private readonly record struct Case(double Time, int Generation, int Offspring, double? Interval, bool IsUnfinished);

    private sealed class Cohort
    {
        public CountHistogram Offspring { get; } = new();

        public int Unfinished { get; set; }

        public CohortReproduction Describe(int? generation, double? time) =>
            new(generation, time, Offspring.Count, Offspring.Mean, Offspring.StandardError, Unfinished);
    }
}
