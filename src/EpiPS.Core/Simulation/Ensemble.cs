using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Numbered runs of one model under one seed. Run k is the same whatever the number of runs or threads.</summary>
public sealed class Ensemble : IWorkContext
{
    private readonly Func<RandomKey, Simulator> _simulatorFor;
    private readonly RandomKey _key;
    private readonly IContextRecipe? _recipe;
    private readonly Func<RandomKey, EpidemicModel>? _draw;

    /// <param name="seed">Without one, a seed is drawn.</param>
    public Ensemble(EpidemicModel model, int runs = 1, long? seed = null)
    {
        model = model.WithTimesOnClock();
        Model = model;
        Runs = Require.AtLeast(runs, 1, nameof(Runs));
        Seed = seed ?? RandomKey.DrawSeed();
        Simulator simulator = model.Prepare().RequireRunnable();
        _simulatorFor = _ => simulator;
        _key = RandomKey.FromSeed(Seed);
        Method = simulator.Method;
        Source = model;
    }

    /// <summary>Runs whose parameters vary, as when they are drawn from a posterior.</summary>
    /// <param name="source">What the runs have in common; those with an equal source are pooled.</param>
    /// <param name="recipe">Makes these runs again in another process.</param>
    internal Ensemble(
        EpidemicModel typical, int runs, long seed, object source, IContextRecipe recipe, Func<RandomKey, EpidemicModel> draw)
        : this(typical, runs, seed)
    {
        Source = source;
        _recipe = recipe;
        _draw = draw;
        _simulatorFor = run => draw(run[RunStreams.Parameters]).Prepare().RequireRunnable();
    }

    public EpidemicModel Model { get; }

    public int Runs { get; }

    public long Seed { get; }

    /// <summary>The method that runs, with Auto resolved.</summary>
    public SimulationMethod Method { get; }

    internal object Source { get; }

    /// <summary>The parameters that each run draws anew.</summary>
    internal string[] Drawn { get; init; } = [];

    IContextRecipe IWorkContext.Recipe => _recipe ?? new ModelRecipe(Model, Seed);

    /// <summary>The runs in order, computed as they are read.</summary>
    public IEnumerable<SimulationRun> Simulate(WorkOptions? options = null)
    {
        // Only outcomes travel. On threads, the worker that prepared a run's model also makes its record.
        var workers = new Workers(options);
        return workers.HasCluster
            ? Outcomes(options).Select((outcome, index) => Describe(index, this[index].Simulator, outcome))
            : workers.Map(Runs, (workspace, index) =>
            {
                (Simulator simulator, RandomKey key) = this[(int)index];
                return Describe((int)index, simulator, simulator.Run(key, workspace));
            });
    }

    /// <summary>The law of the final size, in memory that does not grow with the number of runs.</summary>
    public EnsembleSummary Summarize(WorkOptions? options = null)
    {
        var sizes = new CountHistogram();
        foreach (int size in new Workers(options).Map(this, new FinalSizeTask(), new(0, Runs)))
        {
            sizes.Add(size);
        }

        return new(sizes, Seed, Model.PopulationSize);
    }

    /// <summary>The runs' outcomes in order, from this process or from a cluster.</summary>
    internal IEnumerable<Outcome> Outcomes(WorkOptions? options) =>
        new Workers(options).Map(this, new OutcomeTask(), new(0, Runs));

    internal EpidemicModel ModelOf(int index) => _draw?.Invoke(_key[index][RunStreams.Parameters]) ?? Model;

    /// <summary>What replays a run.</summary>
    internal (Simulator Simulator, RandomKey Key) this[int index] => (_simulatorFor(_key[index]), _key[index]);

    private SimulationRun Describe(int index, Simulator simulator, Outcome outcome) =>
        simulator.Model is GrowthModel
            ? new GrowthRun(this, index, simulator, outcome)
            : new SimulationRun(this, index, simulator, outcome);

    /// <summary>
    /// The number of runs is left out: a worker is told its range, and a longer ensemble can go on from a shorter one.
    /// </summary>
    private sealed record ModelRecipe(EpidemicModel Model, long Seed) : IContextRecipe
    {
        public IWorkContext Build() => new Ensemble(Model, seed: Seed);
    }

    private sealed record OutcomeTask : WorkTask<Ensemble, Outcome>
    {
        public override Func<Workspace, long, Outcome> Bind(Ensemble context) =>
            (workspace, index) => context._simulatorFor(context._key[index]).Run(context._key[index], workspace);
    }

    private sealed record FinalSizeTask : WorkTask<Ensemble, int>
    {
        public override Func<Workspace, long, int> Bind(Ensemble context) =>
            (workspace, index) => context._simulatorFor(context._key[index]).FinalSize(context._key[index], workspace);
    }
}
