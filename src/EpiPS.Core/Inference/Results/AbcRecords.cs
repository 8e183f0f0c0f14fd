namespace EpiPS.Inference;

public enum AbcStopReason
{
    /// <summary>The budget is spent, or too little of it is left for another generation.</summary>
    MaxSimulations,
    TargetTolerance,
    MaxGenerations,
    MinAcceptanceRate,

    /// <summary>Every particle has the same distance, so the tolerance can fall no further.</summary>
    Converged,

    /// <summary>Time ran out. With a checkpoint, the same command goes on from here.</summary>
    TimeLimit,

    /// <summary>The particle method's draws are worth ParticleCount independent ones.</summary>
    EffectiveSampleSize,

    /// <summary>The particle filter collapses even at its largest, so more runs would not help.</summary>
    FilterCollapsed,
}

/// <summary>The weighted posterior of one parameter, within one model. Lower and Upper bound the central 95%.</summary>
public sealed record AbcEstimate(
    string Parameter, double Mean, double StandardDeviation, double Lower, double Median, double Upper)
{
    public required string Prior { get; init; }

    public required double PriorLower { get; init; }

    public required double PriorUpper { get; init; }

    public required double EffectiveSampleSize { get; init; }

    /// <summary>For MCMC: near 1 if the chains agree.</summary>
    public double? RHat { get; init; }

    /// <summary>The model's number, from 1.</summary>
    public required int Model { get; init; }
}

/// <summary>One draw from the posterior. Weights add up to 1.</summary>
public sealed record AbcParticle(
    int Model, IReadOnlyDictionary<string, double> Values, double Weight, double Distance, int? Chain);

/// <summary>One whole generation of SMC, or of MCMC's pilot.</summary>
public sealed record AbcGeneration(
    int Generation, double Tolerance, long Simulations, double AcceptanceRate, double EffectiveSampleSize);

public sealed record AbcCorrelation(string Parameter, string Other, double Correlation, int Model);

/// <summary>A model's posterior probability; 0 if none of its particles survived.</summary>
public sealed record ModelProbability(int Model, double Probability, int Particles, string Description)
{
    /// <summary>For Particle: the logarithm of the data's probability under the model and its priors.</summary>
    public double? LogEvidence { get; init; }
}
