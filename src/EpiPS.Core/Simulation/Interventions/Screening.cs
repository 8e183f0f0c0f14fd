using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>
/// People are tested at regular times. A positive result is a detection: that case transmits no more, and any tracing starts.
/// </summary>
/// <param name="Interval">The time between rounds. The first is at the start of the measure.</param>
[SinceFormat(2)]
public sealed record Screening(double Interval) : PersonalIntervention
{
    /// <summary>The chance that a person takes part in a round.</summary>
    public double Coverage { get; init; } = 1;

    /// <summary>The chance that an infectious person's test is positive.</summary>
    public double TestSensitivity { get; init; } = 1;

    /// <summary>From a test until its result.</summary>
    public double Delay { get; init; }

    /// <summary>In place of a fixed Delay.</summary>
    public Distribution? DelayDistribution { get; init; }

    internal override bool IsIdle => Coverage == 0;

    private protected override Features OwnFeature => Features.Screening;

    public override void Validate()
    {
        base.Validate();
        Require.Positive(CalendarTimes.ContainsKey(nameof(Interval)) ? 1 : Interval, $"{Kind}.{nameof(Interval)}");
    }

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        Chance(nameof(Coverage), Coverage, value => this with { Coverage = value }),
        .. Amount(nameof(Interval), Interval, value => this with { Interval = value }),
        Chance(nameof(TestSensitivity), TestSensitivity, value => this with { TestSensitivity = value }),
        .. Amount(nameof(Delay), DelayDistribution is null ? Delay : null, value => this with { Delay = value }),
        .. Duration(nameof(Delay), DelayDistribution, law => this with { DelayDistribution = law }),
        .. Dates,
    ];
}
