using System.Text.Json.Serialization;
using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;

namespace EpiPS.Inference;

/// <summary>A model that may have produced the data, and the priors of the parameters to fit, by name.</summary>
public sealed record AbcCandidate(EpidemicModel Model, IReadOnlyDictionary<string, Distribution> Prior);

/// <summary>One simulated proposal. Statistics is null, and Distance infinite, if it was given up as hopeless.</summary>
internal sealed record Trial(int Model, double[] Point, double Distance, double[]? Statistics)
{
    public double Weight { get; init; } = 1;

    /// <summary>With a screen: the statistics that the surrogate foresaw.</summary>
    [JsonPropertyName("Outlook")]
    public double[]? SurrogateCounts { get; init; }

    /// <summary>
    /// While summaries are learned: the point as normal scores of its priors, and a graph's further statistics.
    /// </summary>
    [SinceFormat(2)]
    public double[]? Scores { get; init; }

    [SinceFormat(2)]
    public double[]? Details { get; init; }
}

/// <summary>A checked fit as the samplers see it: a model's number, a point and a key in, a distance out.</summary>
internal sealed class AbcProblem
{
    private const double EarliestQuantile = 1e-6;
    private const int MostRedraws = 100_000;
    private const int LeastRunsOnCounts = 80_000;

    /// <summary>A particle without its statistics: its trial, its point and its record in the result.</summary>
    private const int BytesPerParticle = 300;

    public AbcProblem(IReadOnlyList<AbcCandidate> candidates, ObservedData data, AbcOptions options)
    {
        options.Validate();
        candidates =
            [.. candidates.Select(candidate =>
                candidate with { Model = candidate.Model.WithTimesOnClock(data.TimescaleFor(candidate.Model)) })];
        Candidates = candidates;
        Data = data;
        Options = options;
        if (candidates.Count == 0 || (candidates.Count == 1 && candidates[0].Prior.Count == 0))
        {
            throw new EpiException(
                "InvalidPrior",
                $"There is nothing to fit. Give a prior for at least one parameter, "
                    + $"as in @{{ RecoveryRate = 'Uniform(0, 1)' }}.");
        }

        if (candidates.Count > 1 && (options.Method == AbcMethod.Mcmc || options.Adjust))
        {
            throw new EpiException(
                Require.Conflict, $"Several models can be compared by -Method Smc, or by Rejection without -Adjust.");
        }

        Observer = Observer.For(
            data, [.. candidates.Select(candidate => candidate.Model)], options, candidates.Min(EarliestStart));
        Spaces = [.. candidates.Select(candidate => new PriorSpace(Trim(candidate.Model), candidate.Prior, Observer))];
        Observed = Observer.Observed;
        Require.Memory(
            options.ParticleCount * (BytesPerParticle + sizeof(double) * (double)Observer.Names.Length),
            () => Message.Invariant($"A -ParticleCount of {options.ParticleCount:N0}"));
        Array.ForEach(Spaces, space => space.Apply(space.Centre).Prepare().RequireRunnable());
        Surrogate = options.Surrogate is null ? null : new(options.Surrogate, this);
        if (options.Method == AbcMethod.Particle)
        {
            ParticleSampler.Check(this);
        }
    }

    public IReadOnlyList<AbcCandidate> Candidates { get; }

    public ObservedData Data { get; }

    public AbcOptions Options { get; }

    public Observer Observer { get; }

    /// <summary>The date of time 0, from the data or else from the first model.</summary>
    public DateTime? StartDate => Data.Axis?.StartDate ?? Candidates[0].Model.Axis.StartDate;

    /// <summary>One for each candidate, with its model set to stop where the data do.</summary>
    public PriorSpace[] Spaces { get; }

    public Sample Observed { get; private set; }

    public SurrogateLink? Surrogate { get; }

    public bool IsApproximate => Surrogate is not null && Options.SurrogateMode == SurrogateMode.Alone;

    public bool IsAdaptive => Options is { Distance: AbcDistance.Adaptive, DistanceFunction: null };

    /// <summary>Runs on counts are so quick that learned summaries get more of them by default.</summary>
    public long LearningBudget =>
        Options.MaxSimulations is null && Observer is SeriesObserver
            && Spaces.All(space => space.Apply(space.Centre).Prepare() is CountSimulator)
            ? Math.Max(Options.Budget, LeastRunsOnCounts)
            : Options.Budget;

    /// <summary>The same problem with simulated data in place of the real.</summary>
    public AbcProblem WithObserved(Sample observed)
    {
        var copy = (AbcProblem)MemberwiseClone();
        copy.Observed = observed;
        return copy;
    }

    /// <summary>
    /// A user's distance function may belong to its thread, as a script block does to its runspace, so the work then stays on the
    /// caller's.
    /// </summary>
    public Workers CreateWorkers(WorkOptions? options) =>
        new(Options.DistanceFunction is null ? options : (options ?? new()) with { ThrottleLimit = 1 });

    /// <summary>One observed value in words, for messages.</summary>
    public string Describe(int statistic)
    {
        (string name, double? time) = Observer.Names[statistic];
        string when = time is null ? "" : $" at {Timescale.Show((object?)Data.Axis?.DateAt(time.Value) ?? time.Value)}";
        return Message.Invariant($"{name} = {Observed.Statistics[statistic]}{when}");
    }

    public Metric CreateMetric(double[]? scales = null) => Metric.For(Observer, Observed, Options, scales);

    /// <summary>
    /// Draws until a proposal has prior probability. Model and point are both drawn again, so the density of what comes out is
    /// the proposal's times one constant, which the weights can ignore.
    /// </summary>
    public Proposal Propose(RandomKey key, Proposer draw)
    {
        RandomStream random = key[RunStreams.Parameters].Stream();
        for (int tries = 0; tries < MostRedraws; tries++)
        {
            (int model, double[] point) = draw(ref random);
            if (Spaces[model].TryPrepare(point) is { } simulator)
            {
                return new(model, point, simulator);
            }
        }

        throw new EpiException(
            "InvalidPrior",
            $"{MostRedraws:N0} proposals in a row were impossible. "
                + $"Narrow the priors to values that go together, or lower -KernelScale.");
    }

    /// <summary>One draw of scores, which is not repeated if its values do not go together.</summary>
    public (double[] Scores, Proposal? Proposal) Propose(RandomKey key, int model, ProposalMixture proposal)
    {
        RandomStream random = key[RunStreams.Parameters].Stream();
        double[] scores = proposal.Draw(ref random);
        double[] point = Spaces[model].AtScores(scores);
        return (scores, Spaces[model].TryPrepare(point) is { } simulator ? new(model, point, simulator) : null);
    }

    /// <summary>
    /// What a trial's weight must be multiplied by, for every model to be equally likely beforehand. Redrawing alone would give
    /// a model less for each combination of its priors that is impossible.
    /// </summary>
    public double PriorCorrection(int model, CancellationToken cancellation) =>
        Spaces.Length == 1 ? 1 : 1 / Spaces[model].PossibleShare(cancellation);

    /// <summary>Every model is equally likely beforehand.</summary>
    public (int Model, double[] Point) DrawFromPrior(ref RandomStream random)
    {
        int model = random.NextIndex(Spaces.Length);
        return (model, Spaces[model].Draw(ref random));
    }

    public Sample? Simulate(Proposal proposal, RandomKey key, Workspace workspace, double mostCases = double.MaxValue) =>
        Spaces[proposal.Model].DesignAt(proposal.Point).Simulate(proposal.Simulator, key, workspace, mostCases);

    /// <summary>Null if the fit has no screen.</summary>
    public double[]? SurrogateCounts(Proposal proposal, RandomKey key, Workspace workspace) =>
        IsApproximate ? null : Surrogate?.SurrogateCounts(Spaces[proposal.Model], proposal.Point, key, workspace);

    /// <summary>The distance is exact if it is within the tolerance. Work stops once a true lower bound is beyond it.</summary>
    public Trial Evaluate(Proposal proposal, Metric metric, double tolerance, RandomKey key, Workspace workspace)
    {
        Sample? sample = IsApproximate
            ? Surrogate!.Draw(Spaces[proposal.Model], proposal.Point, key)
            : Simulate(proposal, key, workspace, metric.MostCases(tolerance));
        return new(
            proposal.Model, proposal.Point,
            sample is null ? double.PositiveInfinity : metric.Measure(sample, tolerance, workspace.Cancellation),
            sample?.Statistics);
    }

    private static double EarliestStart(AbcCandidate candidate) =>
        candidate.Prior.FirstOrDefault(prior =>
            prior.Key.Equals(nameof(EpidemicModel.StartTime), StringComparison.OrdinalIgnoreCase))
            .Value?.Quantile(EarliestQuantile) ?? candidate.Model.StartTime ?? 0;

    private EpidemicModel Trim(EpidemicModel model)
    {
        if (model.MaxTime < Observer.End - (Observer is GraphObserver { Observed.Graph.Axis.WholeDays: true } ? 1 : 0))
        {
            throw new EpiException(
                Require.Conflict,
                $"The model stops at {model.MaxTime}, but the data run to {Observer.End}. "
                    + $"Raise the model's MaxTime, or give the fit -MaxTime to use less of the data.");
        }

        return model with
        {
            MaxTime = Observer.End ?? model.MaxTime,
            KeepsReleasedDraws = Options.IsReleased,
        };
    }

    public delegate (int Model, double[] Point) Proposer(ref RandomStream random);

    public sealed record Proposal(int Model, double[] Point, Simulator Simulator);
}
