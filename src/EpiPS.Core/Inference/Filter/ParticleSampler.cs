using EpiPS.Simulation.Engines;
using static EpiPS.Inference.FilterSampling;

namespace EpiPS.Inference;

// ParticleFilter estimates the likelihood of one set of parameters from many Particles, each an outbreak that can fork.
// ParticleSampler weighs proposals by it.

/// <summary>
/// The exact posterior of counts, by importance sampling with the likelihood that a <see cref="ParticleFilter"/> estimates. That
/// estimate is unbiased, so the size of the filter changes only how many draws are needed (Tran, Scharth, Pitt and Kohn). A fit
/// with learned summaries gives the first proposal. The mean weight is the model's evidence.
/// </summary>
internal sealed class ParticleSampler(FitRun run)
{
    /// <summary>Above this variance of its logarithm, a likelihood is too noisy to trust the weights that come of it.</summary>
    public const double CollapseVariance = 4;

    private const double PilotShare = 0.25;
    private const int PilotParticles = 200;

    // A variance near 1 gives the most for the time. The size is kept while the variance is within these bounds.
    private const double AimedVariance = 0.7;
    private const double LowVariance = 0.3;
    private const double HighVariance = 1.3;

    private const int SizingRuns = 24;
    private const int FirstSize = 100;
    private const int LeastSize = 32;
    private const int MostSize = 6400;
    private const int MostAdaptations = 8;

    /// <summary>A lead that the low estimate of a collapsing filter is very unlikely to explain.</summary>
    private const double DecisiveLogEvidence = 20;

    /// <summary>Sampling gives up after this many runs for each effective draw that was asked for.</summary>
    private const int MostRunsPerDraw = 20;

    /// <summary>About what an outbreak keeps for each person, and what all of one filter's may take by default.</summary>
    private const double BytesPerPerson = 64;
    private const double MostBytes = 5e8;

    private readonly FitState _state = run.State;
    private readonly AbcProblem _problem = run.Problem;
    private readonly AbcOptions _options = run.Problem.Options;

    private long PilotBudget => (long)(PilotShare * _options.Budget);

    /// <summary>The most runs of the filter for each model.</summary>
    private long FilterBudget => Math.Min(
        (_options.Budget - PilotBudget) / _problem.Spaces.Length, MostRunsPerDraw * Math.Max(100L, _options.ParticleCount));

    /// <summary>Refuses what has no likelihood, before any work.</summary>
    public static void Check(AbcProblem problem)
    {
        if (problem.Observer is not SeriesObserver)
        {
            throw new EpiException(
                Require.Conflict, $"-Method Particle fits counts over time. For graphs and final sizes, leave -Method out.");
        }

        if (!Array.TrueForAll(problem.Observed.Statistics, double.IsInteger))
        {
            throw new EpiException(SeriesRules.Invalid, $"-Method Particle needs whole counts. Round them, or leave -Method out.",
                EpiErrorKind.InvalidData);
        }

        foreach (PriorSpace space in problem.Spaces)
        {
            Simulation.Simulator simulator = space.Apply(space.Centre).Prepare();
            int size = problem.Options.FilterSize ?? LeastSize;
            Require.Memory(size * BytesOf(simulator), () => Message.Invariant($"A filter of {size:N0} outbreaks"));
            simulator.Begin(default, new());
        }
    }

    public AbcStopReason Run()
    {
        if (_state.Filters is null)
        {
            var pilot = new LearnedSampler(run, PilotBudget, PilotParticles);
            pilot.Run();
            _state.Filters = [.. pilot.NextProposals.Select(Begin)];
            run.Pause();
        }

        // The smallest filter goes first. Its model suits the data, and its evidence shows which others are not worth the time.
        while (_state.Filters.Where(sampling => sampling.Now != Phase.Done).MinBy(sampling => sampling.Size) is { } next)
        {
            RunStage(_state.Filters.IndexOf(next), next);
            run.Pause();
        }

        if (_state.Filters.All(sampling => sampling.Draws.Count == 0))
        {
            throw new EpiException(
                "FilterCollapsed",
                $"The filter collapsed: no simulated outbreak could have given {_problem.Describe(_state.Filters[0].Hardest)}. "
                    + $"Allow for noise with a prior on CountDispersion, or check that the model can give such counts.");
        }

        if (_state.Filters.Exists(sampling => sampling.Spent >= FilterBudget))
        {
            return AbcStopReason.MaxSimulations;
        }

        FilterSampling best = _state.Filters.MaxBy(sampling => sampling.LogEvidence)!;
        return EffectiveSize(best) >= _options.ParticleCount ? AbcStopReason.EffectiveSampleSize : AbcStopReason.FilterCollapsed;
    }

    private static double BytesOf(Simulation.Simulator simulator) =>
        simulator is CountSimulator ? 1000 : 20_000 + BytesPerPerson * simulator.People;

    private static int HardestOf(List<FilterRun> runs) =>
        runs.Where(one => one.Point is not null).GroupBy(one => one.Hardest).MaxBy(same => same.Count())?.Key ?? 0;

    public static int MostSizeFor(PriorSpace space) =>
        (int)Math.Clamp(MostBytes / BytesOf(space.Apply(space.Centre).Prepare()), LeastSize, MostSize);

    private FilterSampling Begin(ProposalMixture fallback, int model)
    {
        PriorSpace space = _problem.Spaces[model];
        Trial[] pilot = [.. _state.Population.Where(trial => trial.Model == model)];
        double[] weights = LogWeights.Temper(
            [.. pilot.Select(trial => Math.Log(Math.Max(trial.Weight, double.Epsilon))).DefaultIfEmpty()], pilot.Length / 2.0);
        return new()
        {
            Size = _options.FilterSize ?? Math.Min(FirstSize, MostSizeFor(space)),
            Proposal = pilot.Length > 2 * (1 + space.Priors.Length)
                ? MixtureFit.Of(Array.ConvertAll(pilot, trial => trial.Scores!), weights)
                : fallback,
        };
    }

    private void RunStage(int model, FilterSampling sampling)
    {
        ProposalMixture proposal = sampling.Proposal;
        if (sampling.Now == Phase.Sizing)
        {
            int heaviest = Array.IndexOf(proposal.Weights, proposal.Weights.Max());
            proposal = ProposalMixture.Of(proposal.Parts[heaviest].WithDeviations(_ => 0));
        }

        long count = Math.Min(StageSize(sampling), FilterBudget - sampling.Spent);
        var task = new FilterTask(model, sampling.Stages, proposal, sampling.Size);
        foreach (FilterRun one in run.Map(task, sampling.Current.Count, count - sampling.Current.Count, () =>
            run.Progress($"Filtering with {sampling.Size} outbreaks: {sampling.Spent + sampling.Current.Count:N0} runs")))
        {
            sampling.Current.Add(one);
            _state.Simulations++;
            run.Pause();
        }

        List<FilterRun> runs = sampling.Current;
        sampling.Current = [];
        sampling.Stages++;
        sampling.Spent += count;
        sampling.Hardest = HardestOf(runs);
        if (sampling.Now == Phase.Sizing)
        {
            Resize(sampling, runs, MostSizeFor(_problem.Spaces[model]));
        }
        else
        {
            Learn(sampling, runs);
            sampling.Now = IsBeyondHelp(sampling, model) ? Phase.Done : sampling.Now;
            Publish(count);
        }

        sampling.Now = sampling.Spent >= FilterBudget ? Phase.Done : sampling.Now;
    }

    private static double EffectiveSize(FilterSampling sampling) =>
        sampling.Draws.Count == 0 ? 0 : WeightedSample.EffectiveSize(LogWeights.Normalize(sampling.WeighDraws()));

    private long StageSize(FilterSampling sampling)
    {
        long least = Math.Min(Math.Max(120, 40 * sampling.Proposal.Parts[0].Mean.Length), FilterBudget / 4 + 1);
        if (sampling.Now != Phase.Sampling)
        {
            return sampling.Now == Phase.Sizing ? Math.Min(SizingRuns, FilterBudget / 10 + 2) : least;
        }

        // Enough to finish at the rate so far, but no more than lets the proposal still improve.
        long drawn = sampling.Rounds.Sum(round => round.Size);
        double effective = Math.Max(1, EffectiveSize(sampling));
        return (long)Math.Clamp(
            1.1 * (_options.ParticleCount - effective) * drawn / effective, least, Math.Max(least, 2 * drawn));
    }

    /// <summary>The variance falls as one over the size. A run that collapsed counts as a large variance.</summary>
    private void Resize(FilterSampling sampling, List<FilterRun> runs, int most)
    {
        const double mostFactor = 4;
        double[] finite = [.. runs.Select(one => one.LogLikelihood).Where(double.IsFinite)];
        double collapsed = 1 - (double)finite.Length / runs.Count;
        sampling.Variance = finite.Length < 2
            ? double.PositiveInfinity
            : MathNet.Numerics.Statistics.Statistics.Variance(finite) - Math.Log(1 - collapsed) * 2;
        int size = sampling.Size;
        if (_options.FilterSize is null && sampling.Variance is < LowVariance or > HighVariance)
        {
            // Until the proposal has been tried, a high variance may only mean that its centre is off.
            int limit = sampling.Adaptations == 0 ? Math.Min(most, 16 * FirstSize) : most;
            sampling.Size =
                (int)Math.Clamp(size * Math.Min(sampling.Variance / AimedVariance, mostFactor), LeastSize, Math.Max(limit, size));
        }

        // The runs of a much smaller filter would only add their noise.
        if (sampling.Size > 1.5 * size && sampling.Spent < FilterBudget / 2)
        {
            sampling.Rounds = [];
            sampling.Draws = [];
        }

        bool isSettled = sampling.Size < 2 * size || sampling.Spent > FilterBudget / 2;
        sampling.Now = isSettled ? Phase.Adapting : Phase.Sizing;
    }

    /// <summary>
    /// Adds a stage's runs, and fits the proposal anew. While the weights are very uneven it follows tempered ones.
    /// </summary>
    private void Learn(FilterSampling sampling, List<FilterRun> runs)
    {
        sampling.Adaptations += sampling.Now == Phase.Adapting ? 1 : 0;

        sampling.Rounds.Add(new(runs.Count, [sampling.Proposal]));
        sampling.Draws.AddRange(runs.Where(one => double.IsFinite(one.LogLikelihood)));
        double[] logWeights = sampling.WeighDraws();
        sampling.LogEvidence = LogWeights.Sum(logWeights) - Math.Log(sampling.Rounds.Sum(round => round.Size));
        double enough = 6.0 * (1 + sampling.Proposal.Parts[0].Mean.Length);
        if (sampling.Draws.Count > enough)
        {
            sampling.Proposal =
                MixtureFit.Of([.. sampling.Draws.Select(draw => draw.Scores)], LogWeights.Temper(logWeights, enough));
        }

        double effective = EffectiveSize(sampling);
        bool isAdapted = effective >= enough || sampling.Adaptations >= MostAdaptations || sampling.Spent > FilterBudget / 2;
        sampling.Now = effective >= _options.ParticleCount ? Phase.Done
            : sampling.Now == Phase.Sampling || isAdapted ? Phase.Sampling
            : Phase.Sizing;
    }

    /// <summary>
    /// Whether the filter collapses, and more runs would be wasted: it is at its largest, or another model leads.
    /// </summary>
    private bool IsBeyondHelp(FilterSampling sampling, int model)
    {
        if (sampling.Draws.Count == 0 && sampling.Adaptations > 1)
        {
            return true;
        }

        bool isLargest = _options.FilterSize is null && sampling.Size >= MostSizeFor(_problem.Spaces[model]);
        bool isOutclassed = _state.Filters!.Exists(other => other.LogEvidence > sampling.LogEvidence + DecisiveLogEvidence);
        bool hasHadItsChance = isLargest && sampling.Adaptations >= MostAdaptations / 2;
        return sampling.Variance > CollapseVariance && (isOutclassed || hasHadItsChance);
    }

    /// <summary>Makes the draws so far the population, once every model has been tried.</summary>
    private void Publish(long tried)
    {
        const double negligible = 1e-12;
        List<FilterSampling> all = _state.Filters!;
        if (all.Any(sampling => sampling.Adaptations == 0) || all.All(sampling => sampling.Draws.Count == 0))
        {
            return;
        }

        double[] shares = LogWeights.Normalize([.. all.Select(sampling => sampling.LogEvidence)]);
        _state.Accepted =
        [
            .. from model in Enumerable.Range(0, all.Count)
               where all[model].Draws.Count > 0 && shares[model] > 0
               from pair in all[model].Draws.Zip(LogWeights.Normalize(all[model].WeighDraws()))
               where pair.Second > negligible
               select new Trial(
                   model, pair.First.Point!, -pair.First.LogLikelihood, null) { Weight = pair.Second * shares[model] },
        ];
        _state.Tried = tried;
        run.CloseGeneration(_state.Accepted.ConvertAll(trial => trial.Weight), tolerance: 0);
        _state.Generations[^1] = _state.Generations[^1] with
        {
            AcceptanceRate =
                _state.Generations[^1].EffectiveSampleSize / all.Sum(sampling => sampling.Rounds.Sum(round => round.Size)),
        };
    }
}
