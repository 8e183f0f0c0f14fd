namespace EpiPS.Inference;

/// <summary>
/// All that a sampler knows so far. Every draw is keyed by its place, so going on from a saved state gives exactly the unbroken
/// result. Samplers change it only between calls to <see cref="FitRun.Pause"/>, each time from one consistent state to another.
/// </summary>
internal sealed class FitState
{
    public required long Seed { get; init; }

    public long Simulations { get; set; }

    /// <summary>Set when the sampler is done.</summary>
    public AbcStopReason? StopReason { get; set; }

    public List<AbcGeneration> Generations { get; init; } = [];

    /// <summary>The last whole generation, with weights that add up to 1.</summary>
    public List<Trial> Population { get; set; } = [];

    /// <summary>The generation under way: its tolerance, how many proposals it has tried, and those it has kept.</summary>
    public double Tolerance { get; set; } = double.PositiveInfinity;

    public long Tried { get; set; }

    public List<Trial> Accepted { get; set; } = [];

    /// <summary>For the adaptive distance: the scales in force, and the statistics from which the next are found.</summary>
    public double[]? Scales { get; set; }

    public List<double[]> RecentStatistics { get; set; } = [];

    /// <summary>For MCMC, once its pilot is done.</summary>
    public double? Bandwidth { get; set; }

    public long StepsPerChain { get; set; }

    public List<Chain> Chains { get; set; } = [];

    /// <summary>While summaries are learned: the rounds so far, the last under way, and the simulations that are kept.</summary>
    [SinceFormat(2)]
    public List<Round>? Rounds { get; set; }

    [SinceFormat(2)]
    public List<Trial>? Pool { get; set; }

    /// <summary>With learned summaries: true if the data are unlike the most probable model's simulations.</summary>
    [SinceFormat(2)]
    public bool? IsMisfit { get; set; }

    /// <summary>For the particle method, once its pilot is done: each model's sampling.</summary>
    [SinceFormat(2)]
    public List<FilterSampling>? Filters { get; set; }
}

/// <summary>One Markov chain. Its state keeps its simulated data, and so its distance.</summary>
/// <param name="Draws">The thinned states after the warm-up.</param>
internal sealed record Chain(Trial Current, long Steps, long Moves, List<Trial> Draws);
