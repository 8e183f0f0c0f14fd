using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// Simulates outbreaks from the priors, lets the surrogate learn from most of them, and measures its error on the rest.
/// </summary>
internal static class SurrogateTraining
{
    private const int MostRows = 2000;
    private const int DrawsForError = 20;

    public static EpiSurrogate Run(
        SurrogateKind kind, IReadOnlyList<AbcCandidate> candidates, SurrogateOptions options, WorkOptions work)
    {
        bool learns = kind is SurrogateKind.Arimax or SurrogateKind.Recurrent;
        bool isGeneral = candidates.Count > 1;
        int runs = Require.AtLeast(options.Runs ?? (learns ? 1000 : 40), 20, nameof(options.Runs));
        long seed = options.Seed ?? RandomKey.DrawSeed();
        AbcProblem problem = Pose(candidates, options);
        var state = new SurrogateState(
            kind, options.Step, problem.Observer.Names.Length, options.IsPrevalence, isGeneral, [], runs, seed);

        // An unsuitable model is refused before anything is simulated.
        foreach (PriorSpace space in problem.Spaces)
        {
            SurrogateInputs.Of(space.Apply(space.Centre), isGeneral);
            _ = learns ? null : new EpiSurrogate(state).Continue(space.Apply(space.Centre), []);
        }

        RandomKey key = RandomKey.FromSeed(seed);
        var workers = new Workers(work);
        (EpidemicModel Model, double[] Counts)[] outbreaks = [.. workers.Map(runs, (workspace, index) =>
        {
            AbcProblem.Proposal proposal = problem.Propose(key[0][index], problem.DrawFromPrior);
            return (proposal.Simulator.Model, problem.Simulate(proposal, key[0][index], workspace)!.Statistics);
        })];
        state = state with
        {
            Inputs =
            [
                .. outbreaks
                    .SelectMany(outbreak => SurrogateInputs.Of(outbreak.Model, isGeneral))
                    .GroupBy(input => input.Key, input => input.Value)
                    .Select(input => new SurrogateInput(input.Key, input.Min(), input.Max())),
            ],
        };

        // 70% to train on, 15% to stop by, and 15% held out. The equations learn nothing, so half serve for their error.
        int known = runs * (learns ? 85 : 50) / 100;
        Example[] examples =
        [
            .. outbreaks[..known]
                .Select(outbreak => new Example(
                    SurrogateInputs.Scaled(outbreak.Model, state), outbreak.Model.PopulationSize, outbreak.Counts)),
        ];
        void Progress(double fraction) => workers.Report(new("Training", fraction));
        var surrogate = new EpiSurrogate(
            state = state with
            {
                Arimax = kind == SurrogateKind.Arimax ? ArimaxSource.Fit(examples, Progress) : null,
                Weights =
                    kind == SurrogateKind.Recurrent
                        ? GruTraining.Run(examples[..(runs * 70 / 100)], examples[(runs * 70 / 100)..], key[1], Progress)
                        : null,
            });
        double[] baseline = MeanRoots([.. examples.Select(example => example.Counts)]);
        double Error(Func<int, double[]> predict) =>
            Math.Sqrt(
                workers
                    .Map(runs - known, (_, index) =>
                        predict(known + (int)index)
                            .Zip(outbreaks[known + index].Counts, (root, count) => Math.Pow(root - Math.Sqrt(count), 2))
                            .Average())
                    .Average());
        return new(
            state with
            {
                HeldOutError = Error(index =>
                    MeanRoots([
                        .. Enumerable
                            .Range(0, DrawsForError)
                            .Select(draw => surrogate.Draw(outbreaks[index].Model, key[2][index][draw])),
                    ])),
                BaselineError = Error(_ => baseline),
            });
    }

    private static double[] MeanRoots(double[][] series) =>
        [.. series[0].Select((_, row) => series.Average(counts => Math.Sqrt(counts[row])))];

    /// <summary>A fit to a blank series, which checks the priors and observes simulations at the right times.</summary>
    private static AbcProblem Pose(IReadOnlyList<AbcCandidate> candidates, SurrogateOptions options)
    {
        double end = options.MaxTime ?? candidates.Max(candidate => candidate.Model.MaxTime)
            ?? throw new EpiException("MissingMaxTime", $"A surrogate draws series of one length. Give -MaxTime.");
        double steps = Math.Ceiling(
            Require.Positive(end, nameof(options.MaxTime)) / Require.Positive(
                options.Step, nameof(options.Step)) - Tolerances.Rounding);
        if (steps > MostRows
            || candidates.Any(candidate =>
                candidate.Prior.Keys.Contains(PriorSpace.Reporting, StringComparer.OrdinalIgnoreCase)))
        {
            throw new EpiException(
                SurrogateInputs.Unsuitable,
                $"A surrogate draws up to {MostRows} counts, before any reporting. "
                    + $"Give a larger -Step, and leave ReportingProbability to the fit.");
        }

        return new(
            [.. candidates.Select(candidate => candidate with { Model = candidate.Model with { MaxTime = null } })],
            SurrogateLink.Blank((int)steps + (options.IsPrevalence ? 1 : 0), options.Step, options.IsPrevalence), new());
    }
}
