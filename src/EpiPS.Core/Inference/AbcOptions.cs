using System.Text.Json.Serialization;
using EpiPS.Matching;

namespace EpiPS.Inference;

public enum AbcMethod
{
    Smc,
    Mcmc,
    Rejection,

    /// <summary>For counts: the exact posterior, by importance sampling with a particle filter's likelihood.</summary>
    Particle,
}

public enum AbcDistance
{
    /// <summary>
    /// The root mean square difference between the square roots of the statistics, which evens out the noise of counts.
    /// </summary>
    Summary,

    /// <summary>The time-weighted graph Distance.</summary>
    Matching,

    /// <summary>Summary plus Matching.</summary>
    Both,

    /// <summary>The paper's Φ, which can be negative.</summary>
    Objective,
    Euclidean,

    /// <summary>Σ |x − y| / √y, with y the observed value, or a half where that is 0.</summary>
    Ramirez,

    /// <summary>Euclidean, with each statistic divided by its spread in the latest simulations (Prangle).</summary>
    Adaptive,

    /// <summary>Between summaries that are learned from the fit's own simulations, with an adjustment by regression.</summary>
    Learned,
}

public enum ToleranceSchedule
{
    /// <summary>A quantile of the last generation's distances.</summary>
    Quantile,

    /// <summary>Their mean, as in Dhanjal and Clémençon.</summary>
    Mean,
}

public enum PerturbationKernel
{
    /// <summary>Normal, with the particles' weighted covariance times KernelScale².</summary>
    Multivariate,

    /// <summary>One normal for each parameter, with its standard deviation times KernelScale; rounded for counts.</summary>
    Independent,
}

/// <summary>The settings of a fit. Names are those of Invoke-AbcFit's parameters.</summary>
public sealed record AbcOptions
{
    private const long LeastForParticle = 100;

    private readonly double? _quantile;

    public AbcMethod Method { get; init; }

    public AbcDistance Distance { get; init; }

    /// <summary>
    /// A distance between the simulated and the observed statistics, in place of a built-in one. It is called on the fit's own
    /// thread.
    /// </summary>
    [JsonIgnore]
    public Func<double[], double[], double>? DistanceFunction { get; init; }

    /// <summary>What tells one DistanceFunction from another in a checkpoint, such as its source text.</summary>
    public string? DistanceFunctionName { get; init; }

    /// <summary>
    /// For graphs: the times of comparison and the settings of matching. Without labels, those that both sides have are used.
    /// </summary>
    public MatchingOptions Matching { get; init; } = new();

    /// <summary>Fit the data up to this time. By default, up to their end.</summary>
    public double? MaxTime { get; init; }

    /// <summary>For counts: the chance that a case is counted. It can have a prior instead.</summary>
    public double ReportingProbability { get; init; } = 1;

    public int ParticleCount { get; init; } = 400;

    /// <summary>The most simulations to run; by default 100 for each particle, and at least 40,000.</summary>
    public long? MaxSimulations { get; init; }

    public long? Seed { get; init; }

    public ToleranceSchedule Schedule { get; init; }

    /// <summary>By default 0.5, or 0.2 with a screen, where misses cost little and fewer, steeper generations are faster.</summary>
    public double Quantile
    {
        get => _quantile ?? (Surrogate is not null && SurrogateMode == SurrogateMode.Screen ? 0.2 : 0.5);
        init => _quantile = value;
    }

    /// <summary>The first generation's tolerance. By default it takes every draw from the prior.</summary>
    public double? InitialTolerance { get; init; }

    /// <summary>SMC stops once every particle is within this distance. Rejection keeps every simulation within it.</summary>
    public double? TargetTolerance { get; init; }

    public int? MaxGenerations { get; init; }

    /// <summary>SMC gives up a generation whose acceptance rate cannot reach this.</summary>
    public double MinAcceptanceRate { get; init; } = 0.01;

    public PerturbationKernel Kernel { get; init; }

    /// <summary>The kernel's width in standard deviations of the particles. The default gives twice their covariance.</summary>
    public double KernelScale { get; init; } = Math.Sqrt(2);

    public int ChainCount { get; init; } = 4;

    /// <summary>
    /// The width h of MCMC's kernel exp(−d²/2h²). By default, that at which about a tenth of the moves would be accepted.
    /// </summary>
    public double? Bandwidth { get; init; }

    /// <summary>
    /// For Rejection: correct the draws by a local-linear regression on the statistics (Beaumont, Zhang and Balding).
    /// </summary>
    public bool Adjust { get; init; }

    /// <summary>
    /// For Particle: the outbreaks in each run of the filter. By default, as many as make its likelihood steady.
    /// </summary>
    [SinceFormat(2)]
    public int? FilterSize { get; init; }

    public EpiSurrogate? Surrogate { get; init; }

    public SurrogateMode SurrogateMode { get; init; }

    /// <summary>Whether the first release had this method and distance, so that its seeded fits must stay.</summary>
    internal bool IsReleased => Method != AbcMethod.Particle && Distance != AbcDistance.Learned;

    internal long Budget => MaxSimulations ?? Math.Max(40_000, 100L * ParticleCount);

    internal void Validate()
    {
        Matching.Validate();
        Require.AtLeast(ParticleCount, 2, nameof(ParticleCount));
        Require.AtLeast(Budget, Method == AbcMethod.Mcmc ? 100L * ChainCount : ParticleCount, nameof(MaxSimulations));
        Require.AtLeast(MaxGenerations ?? 1, 1, nameof(MaxGenerations));
        Require.AtLeast(ChainCount, 1, nameof(ChainCount));
        Require.Probability(ReportingProbability, nameof(ReportingProbability));
        Require.Probability(Require.Positive(Quantile, nameof(Quantile)), nameof(Quantile));
        Require.Probability(MinAcceptanceRate, nameof(MinAcceptanceRate));
        Require.Positive(KernelScale, nameof(KernelScale));
        Require.Positive(Bandwidth ?? 1, nameof(Bandwidth));
        Require.NonNegative(MaxTime ?? 0, nameof(MaxTime));
        Require.Finite(InitialTolerance ?? 0, nameof(InitialTolerance));
        Require.Finite(TargetTolerance ?? 0, nameof(TargetTolerance));
        Require.AtLeast(FilterSize ?? 1, 1, nameof(FilterSize));
        if (Method == AbcMethod.Particle)
        {
            Require.AtLeast(Budget, LeastForParticle, $"With -Method Particle, {nameof(MaxSimulations)}");
        }

        if (!IsReleased
            && (Method is AbcMethod.Mcmc or AbcMethod.Rejection || Surrogate is not null || DistanceFunction is not null))
        {
            throw new EpiException(
                Require.Conflict,
                $"-Distance Learned and -Method Particle do not go with Mcmc, Rejection, a surrogate or a distance of your own. "
                    + $"Leave one out.");
        }

        if (Method == AbcMethod.Mcmc && Distance == AbcDistance.Objective)
        {
            throw new EpiException(
                Require.Conflict,
                $"MCMC's kernel needs a distance that is never negative. Use -Distance Matching.");
        }
    }
}
