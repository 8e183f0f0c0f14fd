using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

// AbcFit turns a sampler's state into estimates. FitWarnings and MisfitSigns say when those should not be trusted.

/// <summary>An approximate posterior, with what is needed to judge it and to simulate from it.</summary>
public sealed class AbcFit
{
    private readonly Lazy<string[]> _warnings;
    private readonly Lazy<DerivedEstimate[]> _derived;

    internal AbcFit(AbcProblem problem, FitState state, AbcStopReason reason)
    {
        Problem = problem;
        State = state;
        StopReason = reason;
        bool hasChains = state.Chains is [{ Draws.Count: >= 4 }, ..];
        int perChain = hasChains ? state.Chains[0].Draws.Count : 0;
        Posterior = hasChains
            ?
            [
                .. state
                    .Chains.SelectMany(chain => chain.Draws)
                    .Select(trial => trial with { Weight = 1.0 / (perChain * state.Chains.Count) }),
            ]
            : state.Population;
        Particles = Posterior.Select(
            (trial, place) =>
                new AbcParticle(
                    trial.Model + 1,
                    problem
                        .Spaces[trial.Model]
                        .Priors.Zip(trial.Point)
                        .ToDictionary(pair => pair.First.Name, pair => pair.First.Value(pair.Second)),
                    trial.Weight,
                    trial.Distance,
                    hasChains ? place / perChain + 1 : null))
            .ToArray();
        Models = problem.Candidates.Select(
            (candidate, model) =>
                new ModelProbability(
                    model + 1,
                    TrialsOf(model).Sum(trial => trial.Weight),
                    TrialsOf(model).Count(), $"{candidate.Model}")
                {
                    LogEvidence = state.Filters?[model].LogEvidence - Math.Log(
                        state.Filters is null ? 1 : problem.Spaces[model].PossibleShare(default)),
                }).ToArray();
        int[] alive = [.. Models.Where(model => model.Probability > 0).Select(model => model.Model - 1)];
        Estimates =
            alive.SelectMany(model => problem.Spaces[model].Priors.Select((_, index) => Estimate(model, index, hasChains)))
            .ToArray();
        Correlations = (from model in alive
                        let priors = problem.Spaces[model].Priors
                        from first in Enumerable.Range(0, priors.Length)
                        from second in Enumerable.Range(first + 1, priors.Length - first - 1)
                        select new AbcCorrelation(
                            priors[first].Name, priors[second].Name, Marginal(model, first).Correlation(Marginal(model, second)),
                            model + 1))
            .ToArray();
        EffectiveSampleSize = hasChains
            ? Estimates.Min(estimate => estimate.EffectiveSampleSize)
            : WeightedSample.EffectiveSize(Posterior.Select(trial => trial.Weight));
        (Tolerance, AcceptanceRate) = hasChains
            ? (state.Bandwidth!.Value, (double)state.Chains.Sum(chain => chain.Moves) / state.Chains.Sum(chain => chain.Steps))
            : (state.Generations[^1].Tolerance, state.Generations[^1].AcceptanceRate);
        _warnings = new(() => [.. FitWarnings.Of(this)]);
        _derived = new(() => [.. alive.SelectMany(model => DerivedEstimate.Of(this, model))]);
    }

    public AbcMethod Method => Problem.Options.Method;

    public string Distance => Problem.Options switch
    {
        { Method: AbcMethod.Particle } => "Likelihood",
        { DistanceFunction: null, DistanceFunctionName: null } => $"{Problem.Options.Distance}",
        _ => "Custom",
    };

    /// <summary>Whether a surrogate took the simulator's place.</summary>
    public bool IsApproximate => Problem.IsApproximate;

    public IReadOnlyList<AbcEstimate> Estimates { get; }

    /// <summary>
    /// The reproduction number and the doubling time before any measure, where theory gives them, and the dates of fitted times.
    /// </summary>
    public IReadOnlyList<DerivedEstimate> Derived => _derived.Value;

    public IReadOnlyList<AbcParticle> Particles { get; }

    public IReadOnlyList<AbcGeneration> Generations => State.Generations;

    public IReadOnlyList<AbcCorrelation> Correlations { get; }

    public IReadOnlyList<ModelProbability> Models { get; }

    /// <summary>What the particles are worth in independent draws; for MCMC, the least over the parameters.</summary>
    public double EffectiveSampleSize { get; }

    /// <summary>The last generation's tolerance; for MCMC, the bandwidth.</summary>
    public double Tolerance { get; }

    public double AcceptanceRate { get; }

    /// <summary>For Particle: the outbreaks in each run of the filter; with several models, the most.</summary>
    public int? FilterSize => State.Filters?.Max(sampling => sampling.Size);

    public long Simulations => State.Simulations;

    public AbcStopReason StopReason { get; }

    public long Seed => State.Seed;

    /// <summary>Reasons for caution, in plain words.</summary>
    public IReadOnlyList<string> Warnings => _warnings.Value;

    internal AbcProblem Problem { get; }

    internal FitState State { get; }

    internal IReadOnlyList<Trial> Posterior { get; }

    /// <summary>Runs that each draw a model and its parameters from the posterior, by weight.</summary>
    /// <param name="change">
    /// Alters the model, as for a later MaxTime or an intervention. A fitted parameter that it sets or removes is not drawn. By
    /// default runs end where the data do.
    /// </param>
    public Ensemble Predict(int runs, long? seed = null, Func<EpidemicModel, EpidemicModel>? change = null)
    {
        PosteriorModel Change(AbcCandidate candidate, PriorSpace space)
        {
            EpidemicModel Changed(EpidemicModel model)
            {
                model = model with { MaxTime = candidate.Model.MaxTime ?? Problem.Observer.End, DataAxis = Problem.Data.Axis };
                return (change?.Invoke(model) ?? model).WithTimesOnClock();
            }

            return new(Changed(candidate.Model), space.OverriddenBy(Changed));
        }

        return Forecast([.. Problem.Candidates.Zip(Problem.Spaces, Change)], runs, seed ?? RandomKey.DrawSeed());
    }

    internal WeightedSample Marginal(int model, int index) =>
        new(TrialsOf(model).Select(trial => (Problem.Spaces[model].Priors[index].Value(trial.Point[index]), trial.Weight)));

    private Ensemble Forecast(PosteriorModel[] models, int runs, long seed)
    {
        var urn = new TrialUrn(Posterior);
        EpidemicModel Draw(RandomKey key)
        {
            RandomStream random = key.Stream();
            Trial trial = urn.Draw(ref random);
            PriorSpace space = Problem.Spaces[trial.Model];
            (EpidemicModel version, string[] overridden) = models[trial.Model];
            List<KeyValuePair<string, object?>> columns = [.. version.Scenario];
            if (models.Length > 1)
            {
                columns.Add(new("Model", trial.Model + 1));
            }

            columns.AddRange(
                space.Priors
                    .Zip(space.Values(trial.Point), (prior, value) => KeyValuePair.Create(prior.Name, (object?)value))
                    .Where(column => !overridden.Contains(column.Key)));
            return space.Apply(trial.Point, version, overridden) with { DataAxis = Problem.Data.Axis, Scenario = columns };
        }

        EpidemicModel first = models[0].Model;
        var recipe = new ForecastRecipe(FitDefinition.Of(Problem), State, models, seed);
        return new(Draw(default) with { Scenario = first.Scenario }, runs, seed, (this, first), recipe, Draw)
        {
            Drawn = [.. Estimates.Select(estimate => estimate.Parameter).Except(models.SelectMany(model => model.Overridden))],
        };
    }

    private IEnumerable<Trial> TrialsOf(int model) => Posterior.Where(trial => trial.Model == model);

    private AbcEstimate Estimate(int model, int index, bool hasChains)
    {
        Prior prior = Problem.Spaces[model].Priors[index];
        WeightedSample sample = Marginal(model, index);
        ChainDiagnostics? chains = hasChains
            ? ChainDiagnostics.Of(State.Chains.Select(chain => chain.Draws.Select(trial => trial.Point[index]).ToArray()))
            : null;
        return new(
            prior.Name, sample.Mean, sample.StandardDeviation, sample.Quantile(0.025), sample.Quantile(0.5),
            sample.Quantile(0.975))
        {
            Prior = prior.Law.Text,
            PriorLower = prior.Law.Quantile(0.025),
            PriorUpper = prior.Law.Quantile(0.975),
            EffectiveSampleSize = chains?.EffectiveSize
                ?? WeightedSample.EffectiveSize(TrialsOf(model).Select(trial => trial.Weight)),
            RHat = chains?.RHat,
            Model = model + 1,
        };
    }

    /// <summary>A fitted model as a forecast runs it, and the parameters that it does not take from the posterior.</summary>
    private sealed record PosteriorModel(EpidemicModel Model, string[] Overridden);

    private sealed record ForecastRecipe(FitDefinition Definition, FitState State, PosteriorModel[] Models, long Seed)
        : IContextRecipe
    {
        public IWorkContext Build() => new AbcFit(Definition.ToProblem(), State, default).Forecast(Models, 1, Seed);
    }
}
