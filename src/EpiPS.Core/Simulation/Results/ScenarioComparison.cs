using EpiPS.Execution;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiPS.Simulation;

/// <summary>
/// What a scenario changes, from runs paired with the baseline's by their random keys. Each Lower and Upper bound is that of a
/// 95% confidence interval for the mean.
/// </summary>
public sealed class ScenarioComparison
{
    /// <param name="runs">The number of pairs.</param>
    public ScenarioComparison(
        string name, EpidemicModel baseline, EpidemicModel scenario, int runs, long seed, WorkOptions? options = null)
        : this(name, new Ensemble(Pairable(baseline), runs, seed), new Ensemble(Pairable(scenario), runs, seed), options)
    {
    }

    /// <param name="baselineOutcomes">If they are known already.</param>
    internal ScenarioComparison(
        string name, Ensemble baseline, Ensemble scenario, WorkOptions? options, Outcome[]? baselineOutcomes = null)
    {
        Scenario = name;
        Runs = Require.AtLeast(baseline.Runs, 2, nameof(Runs));
        Seed = baseline.Seed;
        BaselineRuns = baseline;
        ScenarioRuns = scenario;
        Outcome[] before = baselineOutcomes ?? [.. baseline.Outcomes(options)];
        Outcome[] after = [.. scenario.Outcomes(options)];
        RunningStatistics Of(Outcome[] outcomes, Func<Outcome, double> value) => new(outcomes.Select(value));
        RunningStatistics Added(Func<Outcome, double> value) => new(before.Zip(after, (one, other) => value(other) - value(one)));

        RunningStatistics casesBefore = Of(before, run => run.Infections);
        RunningStatistics casesAfter = Of(after, run => run.Infections);
        RunningStatistics averted = Added(run => -run.Infections);
        BaselineCases = casesBefore.Mean;
        ScenarioCases = casesAfter.Mean;
        (CasesAverted, CasesAvertedLower, CasesAvertedUpper) = Interval(averted);
        (PeakChange, PeakChangeLower, PeakChangeUpper) = Interval(Added(run => run.PeakPrevalence));
        (Doses, DosesLower, DosesUpper) = Interval(Of(after, run => run.Doses));
        (Isolations, IsolationsLower, IsolationsUpper) = Interval(Of(after, run => run.Isolations));
        PairingGain = averted.Variance > 0 ? Math.Sqrt((casesBefore.Variance + casesAfter.Variance) / averted.Variance) : null;
        ChangedNothing = before.Zip(after).All(pair => Course(pair.First) == Course(pair.Second));

        double? PerCaseAverted(double cost) => CasesAvertedLower > 0 ? cost / CasesAverted : null;
        Tests = after.Average(run => run.Tests);
        QuarantineTime = after.Average(run => run.QuarantineTime);
        ClosureTime = MeanClosureTime(scenario, after);
        DosesPerCaseAverted = PerCaseAverted(Added(run => run.Doses).Mean);
        TestsPerCaseAverted = PerCaseAverted(Added(run => run.Tests).Mean);
        QuarantineTimePerCaseAverted = PerCaseAverted(Added(run => run.QuarantineTime).Mean);
        ClosureTimePerCaseAverted = PerCaseAverted(ClosureTime - MeanClosureTime(baseline, before));
    }

    public string Scenario { get; }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>The mean number of infections, repeated ones included.</summary>
    public double BaselineCases { get; }

    public double ScenarioCases { get; }

    public double CasesAverted { get; }

    public double CasesAvertedLower { get; }

    public double CasesAvertedUpper { get; }

    /// <summary>The scenario's peak prevalence minus the baseline's.</summary>
    public double PeakChange { get; }

    public double PeakChangeLower { get; }

    public double PeakChangeUpper { get; }

    public double Doses { get; }

    public double DosesLower { get; }

    public double DosesUpper { get; }

    public double Isolations { get; }

    public double IsolationsLower { get; }

    public double IsolationsUpper { get; }

    /// <summary>
    /// How many times wider the interval of CasesAverted would be with independent runs; null if every pair differs alike.
    /// </summary>
    public double? PairingGain { get; }

    /// <summary>The mean number of tests, in tracing and screening.</summary>
    public double Tests { get; }

    /// <summary>The mean time in quarantine, summed over people, in the model's unit of time.</summary>
    public double QuarantineTime { get; }

    /// <summary>
    /// The mean time for which contact reductions hold, summed over the classes or wards that close apart. Without an end or a
    /// MaxTime, one holds until the last infection ends.
    /// </summary>
    public double ClosureTime { get; }

    /// <summary>Those beyond the baseline's. This and the next three are null unless the scenario clearly averts cases.</summary>
    public double? DosesPerCaseAverted { get; }

    public double? TestsPerCaseAverted { get; }

    public double? QuarantineTimePerCaseAverted { get; }

    public double? ClosureTimePerCaseAverted { get; }

    internal Ensemble BaselineRuns { get; }

    internal Ensemble ScenarioRuns { get; }

    /// <summary>Reasons why the result may not mean what it seems to.</summary>
    internal IEnumerable<string> Warnings
    {
        get
        {
            if (BaselineRuns.Method != ScenarioRuns.Method)
            {
                yield return $"'{Scenario}' runs by {ScenarioRuns.Method} and the baseline by {BaselineRuns.Method}, so the runs "
                    + "are not paired and the intervals are wide. Give both models the same -Method.";
            }

            if (BaselineRuns.Method == ScenarioRuns.Method && BaselineRuns.Method == SimulationMethod.Counts)
            {
                yield return "Runs by the method Counts are not paired, so the intervals are wider than EventDriven would give.";
            }

            if (BaselineRuns.Model.MaxTime != ScenarioRuns.Model.MaxTime)
            {
                yield return $"'{Scenario}' and the baseline stop at different times, so they count cases over different "
                    + "periods. Give -MaxTime.";
            }
        }
    }

    /// <summary>Whether every run of the scenario had just the baseline's infections, peak and end.</summary>
    internal bool ChangedNothing { get; }

    /// <summary>
    /// The model with an engine that keys its draws by person, unless the user chose one. The fastest for reinfection draws for
    /// everyone from one stream, so that its runs part for good at their first difference.
    /// </summary>
    internal static EpidemicModel Pairable(EpidemicModel model) =>
        model is NetworkModel
        {
            Method: SimulationMethod.Auto,
            Mixing.NodeCount: not > Require.MostNodes
        } network and not SirModel { IsReedFrost: true }
            ? network with { Method = SimulationMethod.EventDriven }
            : model;

    private static (long, double, double) Course(in Outcome run) => (run.Infections, run.PeakTime, run.EndTime);

    private static double MeanClosureTime(Ensemble ensemble, Outcome[] outcomes)
    {
        double Scheduled(EpidemicModel model, Outcome run) => model.Intervention.OfType<ContactReduction>()
            .Where(measure => measure is { TriggerCount: null, IsIdle: false })
            .Select(measure =>
                (measure.From, To: Math.Min(measure.To ?? model.MaxTime ?? run.EndTime, model.MaxTime ?? double.MaxValue)))
            .Sum(spell => Math.Max(0, spell.To - Math.Max(spell.From, run.StartTime)));
        return outcomes.Select((run, index) => run.TriggeredClosureTime + Scheduled(ensemble.ModelOf(index), run)).Average();
    }

    private static (double Mean, double Lower, double Upper) Interval(RunningStatistics sample)
    {
        double half = StudentT.InvCDF(0, 1, sample.Count - 1, 0.975) * sample.StandardDeviation / Math.Sqrt(sample.Count);
        return (sample.Mean, sample.Mean - half, sample.Mean + half);
    }
}
