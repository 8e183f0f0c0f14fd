using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// For graphs, which have no likelihood. Under each draw of the parameters, the outbreak whose past is most like the data goes
/// on, with its hidden infectives and their links. A regression then corrects its future for the difference that remains in its
/// past.
/// </summary>
internal sealed class MatchedContinuation(AbcFit fit, AbcProblem problem, double[] known, long seed) : Continuation(
    fit, problem, known, seed)
{
    // Outbreaks are tried until there are a few, and one has within this factor of the observed cases.
    private const int LeastTries = 3;
    private const int MostTries = 60;
    private const double Alike = 1.6;

    /// <summary>With fewer futures, a regression would add more noise than it takes away.</summary>
    private const int LeastToRegress = 100;

    private readonly int[] _past = [.. Enumerable.Range(0, known.Length).Where(index => !double.IsNaN(known[index]))];

    public override Future[] Draw(int runs, WorkOptions work)
    {
        Trial[] trials = Parameters(runs);
        (Future Future, bool IsAlike)[] found =
            [.. new Workers(work).Map(runs, (workspace, index) => Find(trials[index], Key[index], workspace))];
        Warning = found.Count(one => one.IsAlike) < 0.8 * runs
            ? "Many draws of the fitted model gave no outbreak of the observed size, "
                + "so the forecast follows the data only roughly. Check the fit with Test-AbcFit."
            : null;
        Future[] futures = Array.ConvertAll(found, one => one.Future);
        Adjust(futures, trials);
        return futures;
    }

    private static double Root(double value) => Math.Sign(value) * Math.Sqrt(Math.Abs(value));

    private static double Square(double root) => Math.Round(root * Math.Abs(root));

    private double CasesIn(double[] statistics) =>
        Problem.Observer.Totals([.. statistics.Select((value, index) => double.IsNaN(Known[index]) ? 0 : value)])
            .Sum(series => series.Total) + 5;

    private double[] Past(double[] statistics) =>
        [.. _past.Select(index => Math.Sqrt(statistics[index])), Math.Sqrt(CasesIn(statistics))];

    private (Future Future, bool IsAlike) Find(Trial trial, RandomKey key, Workspace workspace)
    {
        Simulator simulator = Prepare(trial);
        Observer observer = Problem.Spaces[trial.Model].DesignAt(trial.Point);
        double[] observed = Past(Known);
        (double Distance, double[] Statistics, int Try) best = (double.MaxValue, [], 0);
        bool isAlike = false;
        for (int tried = 0; tried < LeastTries || (!isAlike && tried < MostTries); tried++)
        {
            double[] statistics = observer.Simulate(simulator, key[tried], workspace)!.Statistics;
            double distance = Vectors.Distance(Past(statistics), observed);
            best = distance < best.Distance ? (distance, statistics, tried) : best;
            isAlike = Math.Abs(Math.Log(CasesIn(best.Statistics) / CasesIn(Known))) <= Math.Log(Alike);
        }

        List<Change> changes = StateTimes.Length == 0 ? [] : simulator.Replay(key[best.Try], workspace);
        return (new(best.Statistics,
            Array.ConvertAll(StateTimes, time => ByName(simulator.Disease, CountsAt(time, simulator, changes)))), isAlike);
    }

    private static int[] CountsAt(double time, Simulator simulator, List<Change> changes)
    {
        var counts = new int[simulator.Disease.Compartments.Length];
        counts[0] = simulator.People;
        foreach (Change change in changes.Where(change => change.Time <= time))
        {
            counts[simulator.Disease.Transitions[change.Transition].From]--;
            counts[simulator.Disease.Transitions[change.Transition].To]++;
        }

        return counts;
    }

    /// <summary>
    /// The parameters are among the regressors and stay as they are, so only the outbreak's own chance is corrected for.
    /// </summary>
    private void Adjust(Future[] futures, Trial[] trials)
    {
        int most = trials.Max(trial => trial.Point.Length);
        double[][] pasts = Array.ConvertAll(futures, future => Past(future.Statistics));
        double[][] Regressors(Func<int, double[]> past) => [.. trials.Select((trial, run) => (double[])
            [.. past(run), trial.Model, .. Problem.Spaces[trial.Model].Priors.Zip(trial.Point, (prior, place) =>
                place / prior.Spread * 100), .. new double[most - trial.Point.Length]])];
        double[][] own = Regressors(run => pasts[run]);
        double[] observed = Past(Known);
        double[][] wanted = Regressors(_ => observed);
        RidgeRegression? regression = futures.Length < LeastToRegress ? null : new(own);
        double[] Corrected(Func<Future, double> value)
        {
            double[] roots = Array.ConvertAll(futures, future => Root(value(future)));
            RidgeRegression.Line? line = regression?.Fit(roots);
            return [.. roots.Select((root, run) =>
                Square(line is null ? root : root - line.HeldOut[run] + line.Predict(wanted[run])))];
        }

        // A graph's links and clusters go on from their last observed values.
        StatisticName[] names = Problem.Observer.Names;
        foreach (int index in Enumerable.Range(0, Known.Length).Except(_past))
        {
            int last = Problem.Observer is GraphObserver && !GraphObserver.CountsDetections(names[index].Name) ? _past.Last(one =>
                names[one].Name == names[index].Name) : -1;
            double[] values = Corrected(future => future.Statistics[index] - (last < 0 ? 0 : future.Statistics[last]));
            double least = last < 0 || names[index].Name == GraphObserver.Components ? 0 : Known[last];
            for (int run = 0; run < futures.Length; run++)
            {
                futures[run].Statistics[index] = Math.Max(least, values[run] + (last < 0 ? 0 : Known[last]));
            }
        }

        foreach ((int time, string name) in futures[0].States.SelectMany((counts, time) =>
            counts.Keys.Select(name => (time, name))).ToArray())
        {
            double[] values = Corrected(future => future.States[time].GetValueOrDefault(name));
            for (int run = 0; run < futures.Length; run++)
            {
                futures[run].States[time][name] = (int)Math.Max(0, values[run]);
            }
        }
    }
}
