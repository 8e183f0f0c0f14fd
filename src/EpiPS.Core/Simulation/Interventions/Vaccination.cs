namespace EpiPS.Simulation;

/// <summary>
/// A vaccine that either protects for good or does nothing. Doses go to susceptible people only, at most one each.
/// </summary>
public abstract record Vaccination : Intervention
{
    private protected Vaccination(double coverage) => Coverage = coverage;

    public double Coverage { get; init; }

    /// <summary>The probability that a dose protects.</summary>
    public double Efficacy { get; init; } = 1;

    internal override bool IsIdle => Coverage == 0;

    internal override Features Feature => this switch
    {
        MassVaccination => Features.MassVaccination,
        RingVaccination => Features.RingVaccination,
        _ => Features.ChosenVaccination,
    };

    internal override IEnumerable<(string Name, double Value, Func<double, Intervention> Set)> Numbers() =>
    [
        (nameof(Coverage), Coverage, value => this with { Coverage = value }),
        (nameof(Efficacy), Efficacy, value => this with { Efficacy = value }),
    ];
}

/// <summary>Before the outbreak, a share of the people, chosen at random.</summary>
public sealed record MassVaccination(double Coverage) : Vaccination(Coverage);

/// <summary>
/// Before the outbreak, Coverage × n people are drawn with replacement, and each names one random neighbour for a dose.
/// </summary>
public sealed record AcquaintanceVaccination(double Coverage) : Vaccination(Coverage);

/// <summary>Before the outbreak, the share of the people with the highest score, with ties broken at random.</summary>
public sealed record TargetedVaccination(double Coverage) : Vaccination(Coverage)
{
    /// <summary>The numeric node attribute to rank by. Without it or <see cref="Scores"/>, people are ranked by degree.</summary>
    public string? ScoreAttribute { get; init; }

    /// <summary>A score for each id. People without one come last.</summary>
    public IReadOnlyDictionary<string, double>? Scores { get; init; }
}

/// <summary>When a case is detected, each of its neighbours gets a dose with the probability Coverage.</summary>
public sealed record RingVaccination(double Coverage, double DetectionProbability = 1, double Delay = 0)
    : Vaccination(Coverage),
        IDetection
{
    internal override bool IsIdle => base.IsIdle || DetectionProbability == 0;

    internal override IEnumerable<(string Name, double Value, Func<double, Intervention> Set)> Numbers() =>
    [
        .. base.Numbers(),
        (nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
        (nameof(Delay), Delay, value => this with { Delay = value }),
    ];
}
