using EpiPS.Execution;

namespace EpiPS.Simulation;

/// <summary>How often an outbreak had one size.</summary>
public sealed record OutbreakSize(int FinalSize, int Runs, double Probability);

/// <param name="Risk">
/// The share of runs in which the person was infected, among those that they did not start; null if there were none.
/// </param>
/// <param name="SourceRuns">The number of runs that the person started, alone or with others.</param>
/// <param name="MeanOutbreakSize">The mean final size of those runs; null if there were none.</param>
public sealed record NodeRisk(string Id, double? Risk, int SourceRuns, double? MeanOutbreakSize);

/// <summary>Outbreak sizes over runs of one model, the chance of a major one, and each person's part in them.</summary>
public sealed class OutbreakReport : EnsembleSummary
{
    public const double DefaultMajorFraction = 0.1;

    private OutbreakReport(CountHistogram sizes, SimulationRun first, int threshold, NodeRisk[] nodes)
        : base(sizes, first.Seed, nodes.Length)
    {
        SizeDistribution = sizes.Frequencies.Select(pair => new OutbreakSize(pair.Key, pair.Value, (double)pair.Value / Runs))
            .ToArray();
        OutbreakSize[] major = [.. SizeDistribution.Where(size => size.FinalSize >= threshold)];
        int majorRuns = major.Sum(size => size.Runs);
        MajorThreshold = threshold;
        MajorOutbreakProbability = (double)majorRuns / Runs;
        Nodes = nodes;
        MajorOutbreakError = Math.Sqrt(MajorOutbreakProbability * (1 - MajorOutbreakProbability) / Runs);
        MeanMajorSize = majorRuns == 0 ? null : major.Sum(size => (double)size.FinalSize * size.Runs) / majorRuns;
    }

    /// <summary>The least final size that counts as major.</summary>
    public int MajorThreshold { get; }

    public double MajorOutbreakProbability { get; }

    /// <summary>The standard error of that probability.</summary>
    public double MajorOutbreakError { get; }

    public double? MeanMajorSize { get; }

    public IReadOnlyList<OutbreakSize> SizeDistribution { get; }

    public IReadOnlyList<NodeRisk> Nodes { get; }

    /// <param name="majorThreshold">By default a tenth of the people, and at least 2.</param>
    public static OutbreakReport Measure(
        IReadOnlyList<SimulationRun> runs, int? majorThreshold = null, WorkOptions? options = null)
    {
        Require.AtLeast(runs.Count, 1, "The number of runs");
        Simulator first = runs[0].Ensemble[runs[0].Run - 1].Simulator;
        int threshold = Require.AtLeast(
            majorThreshold ?? Math.Max(2, (int)Math.Ceiling(DefaultMajorFraction * first.People)), 1, nameof(MajorThreshold));
        var sizes = new CountHistogram();
        var people = new (int Caught, int Started, long SizeWhenStarted)[first.People];
        foreach ((int size, int[] sources, int[] caught) in new Workers(options).Map(runs.Count, (workspace, index) =>
                Cases(runs[(int)index], workspace)))
        {
            sizes.Add(size);
            Array.ForEach(caught, node => people[node].Caught++);
            Array.ForEach(sources, node =>
                (people[node].Started, people[node].SizeWhenStarted) = (
                    people[node].Started + 1, people[node].SizeWhenStarted + size));
        }

        return new(
            sizes, runs[0], threshold,
            [
                .. people.Select(
                    (person, node) =>
                        new NodeRisk(
                            first.IdOf(node), Ratio(person.Caught, runs.Count - person.Started), person.Started,
                            Ratio(person.SizeWhenStarted, person.Started))),
            ]);
    }

    private static double? Ratio(double total, int count) => count == 0 ? null : total / count;

    private static (int Size, int[] Sources, int[] Caught) Cases(SimulationRun run, Workspace workspace)
    {
        (Simulator simulator, List<Change> changes) = run.Replay(workspace);
        int[] sources =
        [
            .. changes.Where(change => change.Transition == simulator.Disease.Seeding).Select(change => change.Node),
        ];
        return (
            run.FinalSize, sources,
            [
                .. changes
                    .Where(change => simulator.Disease.Infects[change.Transition] && change.Node < simulator.People)
                    .Select(change => change.Node)
                    .Except(sources),
            ]);
    }
}
