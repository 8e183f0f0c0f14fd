using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A measure that starts when a case is detected, some time after it became infectious, if it still is.</summary>
internal interface IDetection
{
    double DetectionProbability { get; }

    double Delay { get; }

    Distribution? DelayDistribution { get; }
}

/// <summary>A detected case transmits at a share of its rate until its infection ends.</summary>
public sealed record Isolation(double DetectionProbability = 1, double Delay = 0, double RemainingTransmission = 0)
    : PersonalIntervention, IDetection
{
    /// <summary>In place of a fixed Delay.</summary>
    [SinceFormat(2)]
    public Distribution? DelayDistribution { get; init; }

    internal override bool IsIdle => DetectionProbability == 0 || RemainingTransmission == 1;

    private protected override Features OwnFeature =>
        Features.Isolation | ScopeFeature | Features.RandomDelay.If(DelayDistribution is not null);

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        Chance(nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
        .. Amount(nameof(Delay), DelayDistribution is null ? Delay : null, value => this with { Delay = value }),
        .. Duration(nameof(Delay), DelayDistribution, law => this with { DelayDistribution = law }),
        Chance(nameof(RemainingTransmission), RemainingTransmission, value => this with { RemainingTransmission = value }),
        .. Dates,
    ];
}
