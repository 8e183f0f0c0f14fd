using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;

namespace EpiPS.Inference;

/// <summary>
/// For counts: a particle filter runs through the data under each draw of the parameters, and its outbreaks go on.
/// </summary>
internal sealed class FilteredContinuation(AbcFit fit, AbcProblem problem, double[] known, long seed) : Continuation(
    fit, problem, known, seed)
{
    // So many filters, each of at least so many outbreaks. Models that follow each person get half of both.
    private const int Filters = 200;
    private const int Size = 200;

    /// <summary>A warning is due if more than this share of the counts could be matched only roughly.</summary>
    private const double MostSoftened = 0.1;

    public override Future[] Draw(int runs, WorkOptions work)
    {
        int thrift = Prepare(Fit.Posterior[0]) is CountSimulator ? 1 : 2;
        Trial[] trials = Parameters(Math.Min(runs, Filters / thrift));
        int size = Math.Min(
            Math.Clamp(Fit.FilterSize ?? 0, Size / thrift, 5 * Size), Problem.Spaces.Min(ParticleSampler.MostSizeFor));
        double[] counts = Array.ConvertAll(Known, Math.Round);
        (Future[] Futures, int Softened)[] results =
        [
            .. new Workers(work).Map(trials.Length, (workspace, index) =>
                Continue(trials[index], counts, size, (int)((index + 1) * runs / trials.Length - index * runs / trials.Length),
                    Key[index], workspace)),
        ];
        double softened = results.Average(result => result.Softened) / counts.Count(double.IsFinite);
        Warning = softened > MostSoftened
            ? Message.Invariant(
                $"No simulated outbreak could have given {100 * softened:0}% of the counts, "
                    + $"so the forecast follows those only roughly. Fit with a prior on CountDispersion to allow for their "
                    + $"noise.")
            : null;
        return [.. results.SelectMany(result => result.Futures)];
    }

    private (Future[] Futures, int Softened) Continue(
        Trial trial, double[] counts, int size, int futures, RandomKey key, Workspace workspace)
    {
        Simulator simulator = Prepare(trial);
        var observer = (SeriesObserver)Problem.Spaces[trial.Model].DesignAt(trial.Point);
        EventSelection[] selections = observer.Select(simulator);
        ParticleFilter filter = workspace.Get<ParticleFilter>();
        filter.Run(simulator, observer, counts, size, key[0], workspace.Cancellation, isForgiving: true);
        int past = observer.Grid.BinsUntil(counts);
        Particle outbreak = workspace.Get<Particle>();
        outbreak.Begin(simulator, observer, key, workspace.Cancellation);
        Future Draw(int place)
        {
            RandomStream random = key[1][place].Stream();
            outbreak.ForkFrom(filter.At((place + random.NextDouble()) / futures), past, key[2][place]);
            List<Dictionary<string, int>> states = [];
            for (int bin = past; bin < observer.Grid.Count; bin++)
            {
                outbreak.Advance(observer.Grid.Cuts[bin], bin, selections);
                while (states.Count < StateTimes.Length && StateTimes[states.Count] <= Math.BitIncrement(observer.Grid.Cuts[bin]))
                {
                    states.Add(ByName(simulator.Disease, outbreak.Counts));
                }
            }

            var statistics = new double[counts.Length];
            foreach ((int series, int row, int statistic) in observer.Grid.Due.SelectMany(due => due)
                .Where(one => double.IsNaN(counts[one.Statistic])))
            {
                SeriesReporting reporting = observer.Reporting[series];
                statistics[statistic] = reporting.Draw(row, reporting.Events(row, outbreak.Totals[series]), ref random);
            }

            return new(statistics, [.. states]);
        }

        return ([.. Enumerable.Range(0, futures).Select(Draw)], filter.Softened);
    }
}
