using EpiPS.Execution;
using EpiPS.Formats;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

// SurrogateTraining fits a SeriesSource (equations, Arimax or Gru) to simulated series. In a fit, SurrogateLink lets it replace
// the simulator, or Screen lets it cut poor simulations short.

public enum SurrogateKind
{
    /// <summary>Ramírez's mass action with adjusted rates, with Poisson noise.</summary>
    Ode,

    /// <summary>Volz's equations, with Poisson noise.</summary>
    Volz,
    Arimax,
    Recurrent,
}

public enum SurrogateMode
{
    /// <summary>
    /// The surrogate only cuts unpromising simulations short. The exact simulator confirms, and the posterior is unchanged.
    /// </summary>
    Screen,

    /// <summary>The surrogate replaces the simulator, and the fit is approximate.</summary>
    Alone,
}

/// <summary>The series that a surrogate draws, and how it is trained.</summary>
public sealed record SurrogateOptions
{
    public double Step { get; init; } = 1;

    /// <summary>The end of the series; by default the models' MaxTime.</summary>
    public double? MaxTime { get; init; }

    public bool IsPrevalence { get; init; }

    /// <summary>
    /// The outbreaks to simulate. By default 1,000 for the kinds that learn, and 40 for the others, which only measure their
    /// error.
    /// </summary>
    public int? Runs { get; init; }

    public long? Seed { get; init; }
}

/// <summary>One number that a surrogate was given, and its range in training.</summary>
public sealed record SurrogateInput(string Name, double Minimum, double Maximum);

/// <summary>What a saved surrogate holds.</summary>
/// <param name="Rows">The number of counts in a series.</param>
/// <param name="IsGeneral">The inputs describe any network and period, and are not one model's parameters.</param>
internal sealed record SurrogateState(
    SurrogateKind Kind, double Step, int Rows, bool IsPrevalence, bool IsGeneral, SurrogateInput[] Inputs, int Runs, long Seed)
{
    public Arimax? Arimax { get; init; }

    public double[]? Weights { get; init; }

    public double HeldOutError { get; init; }

    public double BaselineError { get; init; }
}

/// <summary>A cheap stand-in for the simulator that draws noisy series of counts.</summary>
public sealed class EpiSurrogate
{
    private static readonly SavedFile s_file = new("surrogate", 1);

    private readonly SeriesSource _source;

    internal EpiSurrogate(SurrogateState state)
    {
        State = state;
        _source = SeriesSource.For(state);
    }

    public SurrogateKind Kind => State.Kind;

    public string Structure => _source.Structure;

    public string Measure => State.IsPrevalence ? "Prevalence" : "Incidence";

    public double Step => State.Step;

    public double MaxTime => State.Step * (State.Rows - (State.IsPrevalence ? 1 : 0));

    /// <summary>
    /// On outbreaks that training never saw: the root mean square of √count less its mean over the surrogate's draws.
    /// </summary>
    public double HeldOutError => State.HeldOutError;

    /// <summary>The same for the mean curve of the training outbreaks, which ignores the parameters.</summary>
    public double BaselineError => State.BaselineError;

    public IReadOnlyList<SurrogateInput> Inputs => State.Inputs;

    public int Runs => State.Runs;

    public long Seed => State.Seed;

    internal SurrogateState State { get; }

    /// <summary>With several candidates, it learns across their networks and periods, from Ramírez's nine covariates.</summary>
    public static EpiSurrogate Train(
        SurrogateKind kind, IReadOnlyList<AbcCandidate> candidates, SurrogateOptions? options = null,
        WorkOptions? work = null) => SurrogateTraining.Run(kind, candidates, options ?? new(), work ?? new());

    public static EpiSurrogate Read(string path) =>
        s_file.Read(path, json => new EpiSurrogate(StorageJson.Read<SurrogateState>(json)));

    public void Write(Stream stream) => s_file.Write(stream, StorageJson.Write(State));

    /// <summary>One series of counts, from time 0.</summary>
    public double[] Draw(EpidemicModel model, long seed) => Draw(model, RandomKey.FromSeed(seed));

    internal double[] Draw(EpidemicModel model, RandomKey key) => _source.Draw(model, [], new(key));

    /// <summary>The series, without its noise, that begins with these counts.</summary>
    internal double[] Continue(EpidemicModel model, double[] opening) => _source.Draw(model, opening, new(null));
}
