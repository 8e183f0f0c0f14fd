using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A vaccine. Doses go to susceptible people only, at most one each.</summary>
public abstract record Vaccination : PersonalIntervention
{
    private protected Vaccination(double coverage) => Coverage = coverage;

    public double Coverage { get; init; }

    /// <summary>The probability that a dose protects fully, and does not fail altogether.</summary>
    public double Efficacy { get; init; } = 1;

    /// <summary>Every dose instead prevents that share of infections. Its holder still counts as susceptible.</summary>
    [SinceFormat(2)]
    public bool Leaky { get; init; }

    /// <summary>How long protection lasts. By default, for good.</summary>
    [SinceFormat(2)]
    public Distribution? ProtectionPeriod { get; init; }

    internal override bool IsIdle => Coverage == 0;

    private protected override Features OwnFeature =>
        ScopeFeature | Features.PartialProtection.If(Leaky || ProtectionPeriod is not null) | this switch
        {
            MassVaccination => Features.MassVaccination,
            RingVaccination ring => Features.RingVaccination | Features.RandomDelay.If(ring.DelayDistribution is not null),
            VaccinationCampaign => Features.Campaign,
            _ => Features.ChosenVaccination,
        };

    public override void Validate()
    {
        base.Validate();
        if (this is not (RingVaccination or VaccinationCampaign) && To is not null && TriggerCount is null)
        {
            throw Require.NoEffect(nameof(To), "on doses that are all given at one time, unless it has a -TriggerCount");
        }
    }

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        Chance(nameof(Coverage), Coverage, value => this with { Coverage = value }),
        Chance(nameof(Efficacy), Efficacy, value => this with { Efficacy = value }),
        .. Duration(nameof(ProtectionPeriod), ProtectionPeriod, law => this with { ProtectionPeriod = law }),
        .. Dates,
    ];
}

/// <summary>At one time, a share of the people, chosen at random.</summary>
public sealed record MassVaccination(double Coverage) : Vaccination(Coverage);

/// <summary>
/// At one time, Coverage × n people are drawn with replacement, and each names one random neighbour for a dose.
/// </summary>
public sealed record AcquaintanceVaccination(double Coverage) : Vaccination(Coverage);

/// <summary>At one time, the share of the people with the highest score, with ties broken at random.</summary>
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
    /// <summary>In place of a fixed Delay.</summary>
    [SinceFormat(2)]
    public Distribution? DelayDistribution { get; init; }

    internal override bool IsIdle => base.IsIdle || DetectionProbability == 0;

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        .. base.OwnNumbers(),
        Chance(nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
        .. Amount(nameof(Delay), DelayDistribution is null ? Delay : null, value => this with { Delay = value }),
        .. Duration(nameof(Delay), DelayDistribution, law => this with { DelayDistribution = law }),
    ];
}

/// <summary>
/// Doses at even intervals, in order of priority and otherwise at random. Coverage is the share of people who accept one.
/// </summary>
[SinceFormat(2)]
public sealed record VaccinationCampaign(double DosesPerDay) : Vaccination(1)
{
    /// <summary>A numeric attribute, or Degree, whose highest values come first.</summary>
    public string? PriorityAttribute { get; init; }

    /// <summary>Groups by their attribute values, in their order. Everyone else comes last.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, IReadOnlyList<string>>>? PriorityGroups { get; init; }

    internal override bool IsIdle => base.IsIdle || DosesPerDay == 0;

    public override void Validate()
    {
        base.Validate();
        if (TriggerBy is not null)
        {
            throw new EpiException(
                Require.Conflict,
                $"A campaign has one queue for everyone, so it cannot take -TriggerBy. Use -MassVaccination for each group.");
        }
    }

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
        [.. Amount(nameof(DosesPerDay), DosesPerDay, value => this with { DosesPerDay = value }), .. base.OwnNumbers()];
}
