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
        : this(
            name, new Ensemble(Pairable(baseline), Require.AtLeast(runs, 2, nameof(Runs)), seed),
            new Ensemble(Pairable(scenario), runs, seed), options)
    { }

    internal ScenarioComparison(string name, Ensemble baseline, Ensemble scenario, WorkOptions? options)
    {
        (Scenario, Runs, Seed) = (name, Require.AtLeast(baseline.Runs, 2, nameof(Runs)), baseline.Seed);
        (BaselineRuns, ScenarioRuns) = (baseline, scenario);
        RunningStatistics before = new(), after = new(), averted = new(), peak = new(), doses = new(), isolations = new();
        RunningStatistics tests = new(), quarantine = new(), addedTests = new(), addedQuarantine = new(), addedDoses = new();
        IEnumerable<(Outcome, Outcome)> pairs = new Workers(options).Map(Runs, (workspace, index) =>
            (Run(baseline, index, workspace), Run(scenario, index, workspace)));
        foreach ((Outcome without, Outcome with) in pairs)
        {
            ChangedNothing &= (with.Infections, with.PeakTime, with.EndTime) == (without.Infections, without.PeakTime,
                without.EndTime);
            before.Push(without.Infections);
            after.Push(with.Infections);
            averted.Push(without.Infections - with.Infections);
            peak.Push(with.PeakPrevalence - without.PeakPrevalence);
            doses.Push(with.Doses);
            isolations.Push(with.Isolations);
            tests.Push(with.Tests);
            quarantine.Push(with.QuarantineTime);
            addedTests.Push(with.Tests - without.Tests);
            addedQuarantine.Push(with.QuarantineTime - without.QuarantineTime);
            addedDoses.Push(with.Doses - without.Doses);
        }

        (BaselineCases, ScenarioCases) = (before.Mean, after.Mean);
        (CasesAverted, CasesAvertedLower, CasesAvertedUpper) = Interval(averted);
        (PeakChange, PeakChangeLower, PeakChangeUpper) = Interval(peak);
        (Doses, DosesLower, DosesUpper) = Interval(doses);
        (Isolations, IsolationsLower, IsolationsUpper) = Interval(isolations);
        Tests = tests.Mean;
        QuarantineTime = quarantine.Mean;
        double? PerCaseAverted(RunningStatistics cost) => CasesAvertedLower > 0 ? cost.Mean / CasesAverted : null;
        DosesPerCaseAverted = PerCaseAverted(addedDoses);
        TestsPerCaseAverted = PerCaseAverted(addedTests);
        QuarantineTimePerCaseAverted = PerCaseAverted(addedQuarantine);
        PairingGain = averted.Variance > 0 ? Math.Sqrt((before.Variance + after.Variance) / averted.Variance) : null;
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

    /// <summary>The mean number of tests of traced contacts.</summary>
    public double Tests { get; }

    /// <summary>The mean time in quarantine, summed over people, in the model's unit of time.</summary>
    public double QuarantineTime { get; }

    /// <summary>Those beyond the baseline's. This and the next two are null unless the scenario clearly averts cases.</summary>
    public double? DosesPerCaseAverted { get; }

    public double? TestsPerCaseAverted { get; }

    public double? QuarantineTimePerCaseAverted { get; }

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
    internal bool ChangedNothing { get; } = true;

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

    private static Outcome Run(Ensemble ensemble, long index, Workspace workspace)
    {
        (Simulator simulator, Randomness.RandomKey key) = ensemble[(int)index];
        return simulator.Run(key, workspace);
    }

    private static (double Mean, double Lower, double Upper) Interval(RunningStatistics sample)
    {
        double half = StudentT.InvCDF(0, 1, sample.Count - 1, 0.975) * sample.StandardDeviation / Math.Sqrt(sample.Count);
        return (sample.Mean, sample.Mean - half, sample.Mean + half);
    }
}
