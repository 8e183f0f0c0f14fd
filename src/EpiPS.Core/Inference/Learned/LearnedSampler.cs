using EpiPS.Randomness;

namespace EpiPS.Inference;

// LearnedSampler runs rounds from a ProposalMixture. LearnedSummaries regresses the parameters on the features, and
// LearnedPosterior keeps and adjusts the nearest simulations. ModelShares compares models.

/// <summary>What one round draws: so many parameter sets, for each model in turn from its proposal.</summary>
[SinceFormat(2)]
internal sealed record Round(long Size, ProposalMixture[] Proposals);

/// <summary>
/// ABC with learned summaries. It works on the normal scores of the priors, in rounds that each propose from a widened normal fit
/// to the posterior so far. The first rounds only find the data, by plain distance between features. Then a <see
/// cref="LearnedPosterior"/> draws on the simulations of all rounds, and importance weights turn its draws under the proposals
/// into draws under the prior.
/// </summary>
internal sealed class LearnedSampler(FitRun run, long budget, int particleCount)
{
    private const long LearningStage = -4;

    /// <summary>The rounds' shares of the budget.</summary>
    private static readonly int[] s_shares = [1, 1, 1, 1, 2, 4, 6];

    private const int SearchRounds = 3;

    /// <summary>Rounds and the pool have a size limit, so that memory does not grow with the budget.</summary>
    private const int MostInShare = 4000;
    private const int MostInPool = 16_000;
    private const int LeastInRound = 100;

    /// <summary>A search round follows this nearest share of its simulations.</summary>
    private const double Elite = 0.06;

    /// <summary>A proposal has one part in so many of the information that the posterior has beyond the prior.</summary>
    private const double SearchWidening = 2;
    private const double Widening = 4;

    /// <summary>
    /// No weight is above this many times their mean. A draw that was adjusted into a tail would otherwise outweigh the rest.
    /// </summary>
    private const double MostWeight = 5;

    /// <summary>
    /// Twice the particles are drawn and then thinned, which evens their weights, if they are no more than this share of the
    /// pool.
    /// </summary>
    private const double MostDrawn = 1.0 / 16;

    private readonly FitState _state = run.State;
    private readonly AbcProblem _problem = run.Problem;
    private readonly double[] _observed = run.Problem.Observer.Features(run.Problem.Observed);
    private List<PoolItem> _pool = [];

    /// <summary>
    /// Where each model's next round would have looked. Unlike the particles, they cover improbable models too.
    /// </summary>
    public ProposalMixture[] NextProposals { get; private set; } = [];

    private int ModelCount => _problem.Spaces.Length;

    public AbcStopReason Run()
    {
        _state.Rounds ??= [new(NextSize(), [.. _problem.Spaces.Select(FirstProposal)])];
        _pool = [.. (_state.Pool ??= []).Select(Learnable)];
        while (true)
        {
            Simulate();
            NextProposals = Learn();
            bool isSpent = _state.Simulations >= budget;
            if (isSpent || _state.Generations.Count >= _problem.Options.MaxGenerations)
            {
                _state.Pool = null;
                _state.Rounds = null;
                return isSpent ? AbcStopReason.MaxSimulations : AbcStopReason.MaxGenerations;
            }

            _state.Rounds.Add(new(NextSize(), NextProposals));
            run.Pause();
        }
    }

    /// <summary>
    /// Half is the prior. The other half reaches into its tails, where the truth lies if the prior is far too wide.
    /// </summary>
    private static ProposalMixture FirstProposal(PriorSpace space) => new(
        [
            Gaussian.Independent(Array.ConvertAll(space.Priors, _ => 1.0)),
            Gaussian.Independent(Array.ConvertAll(space.Priors, prior => double.IsFinite(prior.Law.Maximum) ? 2.2 : 1.5)),
        ],
        [1, 1]);

    private static ProposalMixture Widened(Gaussian posterior, double widening) => ProposalMixture.Of(
        posterior.WithDeviations(deviation =>
            deviation >= 1 ? deviation : 1 / Math.Sqrt(1 + (1 / (deviation * deviation) - 1) / widening)));

    private long NextSize()
    {
        int share = s_shares[Math.Min(_state.Generations.Count, s_shares.Length - 1)];
        long size = Math.Max(share * Math.Min(MostInShare, budget / s_shares.Sum()), LeastInRound * ModelCount);
        long left = budget - _state.Simulations;
        return left - size < size / 2 ? left : size;
    }

    private PoolItem Learnable(Trial trial) =>
        new(trial, _problem.Observer.Features(new(trial.Statistics!) { Details = trial.Details }));

    private void Simulate()
    {
        Round round = _state.Rounds![^1];
        var task = new RoundTask(_state.Generations.Count, round.Proposals);
        foreach (Trial? trial in run.Map(task, _state.Tried, round.Size - _state.Tried, () =>
            run.Progress($"Round {_state.Rounds.Count}: {_state.Simulations:N0} simulations")))
        {
            _state.Tried++;
            _state.Simulations++;
            if (trial is not null)
            {
                _state.Pool!.Add(trial);
                _pool.Add(Learnable(trial));
            }

            run.Pause();
        }
    }

    /// <summary>Makes the posterior so far the population, and gives the next proposals.</summary>
    private ProposalMixture[] Learn()
    {
        PoolItem[][] pools =
            [.. Enumerable.Range(0, ModelCount).Select(model => _pool.Where(example => example.Trial.Model == model).ToArray())];
        bool isLast = _state.Simulations >= budget || _state.Generations.Count + 1 >= _problem.Options.MaxGenerations;
        bool isSearch = !isLast && _state.Generations.Count < SearchRounds;
        if (isLast && pools.All(pool => pool.Length < 2))
        {
            throw new EpiException(
                "ToleranceNotReached",
                $"Of {_state.Simulations} proposals, {_pool.Count} were possible and not far too large. Narrow the priors, "
                    + $"or raise -MaxSimulations.");
        }

        ProposalMixture[] next = [.. _state.Rounds![^1].Proposals];
        var posteriors = new LearnedPosterior?[ModelCount];
        List<Trial> particles = [];
        foreach (int model in Enumerable.Range(0, ModelCount).Where(model => pools[model].Length >= 2))
        {
            run.Workers.Report(run.Progress($"Learning summaries from {pools[model].Length:N0} simulations"));
            ProposalMixture proposed = Proposed(model);
            RandomKey key = run.Key[LearningStage][_state.Generations.Count][model];
            int count = (int)Math.Clamp(MostDrawn * pools[model].Length, particleCount, 2.0 * particleCount);
            posteriors[model] = isSearch ? null : new(pools[model], _observed, count, key[1]);
            Trial[] draws = isSearch ? Search(pools[model]) : [.. posteriors[model]!.Particles.Select(Settle)];
            double[] logWeights = LogWeights.Cap(Array.ConvertAll(draws, trial => proposed.LogWeight(trial.Scores!)), MostWeight);
            Gaussian shape =
                Gaussian.Of(Array.ConvertAll(draws, trial => trial.Scores!),
                    LogWeights.Temper(logWeights, draws.Length / (isSearch ? 1.5 : 3.0)));
            bool isEnough = draws.Length > 2 * (1 + shape.Mean.Length);
            next[model] = isEnough ? Widened(shape, isSearch ? SearchWidening : Widening) : next[model];

            var kept = LogWeights.Thin(LogWeights.Normalize(logWeights), particleCount, key[2].Stream().NextDouble());
            particles.AddRange(kept.Select(one => draws[one.Index] with { Weight = one.Weight, Details = null }));
        }

        double[] shares = ModelCount == 1 ? [1] : ModelShares.Of(
            _pool, _observed, posteriors, [.. Enumerable.Range(0, ModelCount).Select(Proposed)]);
        _state.Accepted = [.. particles.Where(trial => shares[trial.Model] > 0)];
        _state.IsMisfit = isLast && posteriors[Array.IndexOf(shares, shares.Max())] is { } best && IsMisfit(best) ? true : null;
        run.CloseGeneration(_state.Accepted.ConvertAll(trial => trial.Weight * shares[trial.Model]),
            _state.Accepted.Select(trial => trial.Distance).DefaultIfEmpty().Max());
        Prune(pools);
        return next;
    }

    private bool IsMisfit(LearnedPosterior posterior) => posterior.Summaries.Noise > 0
        || (_problem.Observer is SeriesObserver series
        && SuddenChange.IsIn(series, _problem.Observed.Statistics, posterior.Particles));

    private ProposalMixture Proposed(int model) =>
        ProposalMixture.Pool(_state.Rounds!.Select(round => (round.Proposals[model], round.Size)));

    /// <summary>The nearest by plain distance. Runs that died at once all tie, and would hide the few that did better.</summary>
    private Trial[] Search(PoolItem[] pool)
    {
        int count = (int)Math.Max(Elite * _state.Rounds![^1].Size / ModelCount, 5 * (2 + pool[0].Scores.Length));
        Trial[] nearest =
            [.. pool.Select(example => example.Trial with { Distance = Vectors.Distance(example.Features, _observed) })
            .OrderBy(trial => trial.Distance).Take(count)];
        Trial[] better = [.. nearest.Where(trial => trial.Distance < nearest[^1].Distance)];
        return better.Length > 2 * (1 + pool[0].Scores.Length) ? better : nearest;
    }

    /// <summary>The trial at its adjusted scores, unless their values do not go together.</summary>
    private Trial Settle(Trial trial)
    {
        PriorSpace space = _problem.Spaces[trial.Model];
        double[] point = space.AtScores(trial.Scores!);
        return space.TryPrepare(point) is null ? trial : trial with { Point = point };
    }

    private void Prune(PoolItem[][] pools)
    {
        int most = Math.Max(MostInPool, 4 * particleCount);
        _pool = [.. pools.SelectMany(pool => pool.Length <= most ? pool : LearnedPosterior.Nearest(pool, most, _observed))];
        _state.Pool = _pool.ConvertAll(example => example.Trial);
    }
}
