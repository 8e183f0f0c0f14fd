using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>One future: a value for each statistic of an observer, and the people in each compartment at some times.</summary>
internal sealed record Future(double[] Statistics, Dictionary<string, int>[] States);

/// <summary>
/// Draws futures that follow on from the data. Each takes its parameters from the posterior, and then finds a state of the
/// outbreak that suits the data under those parameters, so the data are not counted twice.
/// </summary>
/// <param name="problem">The fit's, with an observer that runs on past the data.</param>
/// <param name="known">The observed statistics of that observer; NaN for those to come.</param>
internal abstract class Continuation(AbcFit fit, AbcProblem problem, double[] known, long seed)
{
    /// <summary>Added to the fitted model's own.</summary>
    public IReadOnlyList<Intervention> Measures { get; init; } = [];

    /// <summary>When to count the compartments.</summary>
    public double[] StateTimes { get; init; } = [];

    /// <summary>Set by <see cref="Draw"/> if the futures follow the data only roughly.</summary>
    public string? Warning { get; protected set; }

    protected AbcFit Fit => fit;

    protected AbcProblem Problem => problem;

    protected double[] Known => known;

    protected RandomKey Key => RandomKey.FromSeed(seed);

    public static Continuation For(
        AbcFit fit, AbcProblem problem, double[] known, long seed, IReadOnlyList<Intervention> measures, double[] stateTimes) =>
        problem.Observer is SeriesObserver && problem.Spaces.All(space => space.Apply(space.Centre).Prepare().CanPause)
            ? new FilteredContinuation(fit, problem, known, seed) { Measures = measures, StateTimes = stateTimes }
            : new MatchedContinuation(fit, problem, known, seed) { Measures = measures, StateTimes = stateTimes };

    /// <summary>The fit's problem with other data or times of observation, on the fastest engines.</summary>
    public static AbcProblem Extended(AbcProblem fitted, ObservedData data, double[]? times = null) => new(
        [.. fitted.Candidates.Select(candidate => candidate with { Model = candidate.Model with { MaxTime = null } })],
        data,
        new()
        {
            Distance = AbcDistance.Learned,
            ReportingProbability = fitted.Options.ReportingProbability,
            Matching = new() { Time = times }
        });

    /// <summary>The series with so many more steps, each as long as its last.</summary>
    public static ObservedData.Series Extended(ObservedData.Series series, int steps) => series with
    {
        Points = [.. series.Points, .. Enumerable.Range(1, steps)
            .Select(step => series.Points[^1] with { Time = series.Points[^1].Time + step * series.Points[^1].Step, Count = 0 })],
        IsExtended = true,
    };

    public abstract Future[] Draw(int runs, WorkOptions work);

    protected static Dictionary<string, int> ByName(Disease disease, int[] counts) =>
        disease.Compartments.Zip(counts).Where(pair => pair.First.IsShown)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);

    /// <summary>So many draws from the posterior, spread evenly over its weights.</summary>
    protected Trial[] Parameters(int count)
    {
        double sum = 0;
        Trial[] ordered = [.. fit.Posterior.OrderBy(trial => trial.Model).ThenBy(trial => trial.Point.FirstOrDefault())];
        double[] sums = Array.ConvertAll(ordered, trial => sum += trial.Weight);
        double offset = Key[-1].Stream().NextDouble();
        return [.. Enumerable.Range(0, count)
            .Select(place => ordered[Math.Min(ordered.Length - 1, Search.FirstAbove(sums, (place + offset) / count * sum))])];
    }

    protected Simulator Prepare(Trial trial)
    {
        EpidemicModel model = problem.Spaces[trial.Model].Apply(trial.Point);
        return (model with { Intervention = [.. model.Intervention, .. Measures] }).Prepare();
    }
}
