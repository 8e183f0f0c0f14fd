using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>Detected cases transmit no more, and their contacts are tested and go into quarantine.</summary>
/// <param name="Coverage">The chance that a contact is reached.</param>
[SinceFormat(2)]
public sealed record ContactTracing(double Coverage, double QuarantinePeriod) : PersonalIntervention, IDetection
{
    /// <summary>The work for each case grows as its contacts to this power.</summary>
    private const int MostDepth = 4;

    public double DetectionProbability { get; init; } = 1;

    public double Delay { get; init; }

    /// <summary>In place of a fixed Delay.</summary>
    public Distribution? DelayDistribution { get; init; }

    public double TracingDelay { get; init; }

    /// <summary>In place of a fixed TracingDelay. The contacts of one case share a draw.</summary>
    public Distribution? TracingDelayDistribution { get; init; }

    /// <summary>A whole number: 1 for a case's contacts, and 2 for theirs too.</summary>
    public double Depth { get; init; } = 1;

    /// <summary>The chance that an infectious contact's test is positive. At 0 nobody is tested.</summary>
    public double TestSensitivity { get; init; }

    /// <summary>The chance that someone who is reached keeps that quarantine.</summary>
    public double Adherence { get; init; } = 1;

    /// <summary>How far back timed contacts are recalled. By default, all are.</summary>
    public double? LookBack { get; init; }

    /// <summary>The most contacts reached in a day. Those beyond it are missed.</summary>
    public double? TraceLimit { get; init; }

    /// <summary>The most tests in a day. Those beyond it go into quarantine untested.</summary>
    public double? TestLimit { get; init; }

    /// <summary>By layer, in place of <see cref="Coverage"/>. It can name a well-mixed one.</summary>
    public IReadOnlyDictionary<string, double> LayerCoverage { get; init; } = new Dictionary<string, double>();

    internal override bool IsIdle => DetectionProbability == 0 || (From is not null && From == To);

    private protected override Features OwnFeature => Features.Tracing;

    public override void Validate()
    {
        base.Validate();
        if (Depth is < 1 or > MostDepth || !double.IsInteger(Depth))
        {
            throw new EpiException(Require.OutOfRange, $"{Kind}.Depth is {Depth}. Give a whole number from 1 to {MostDepth}.");
        }
    }

    private protected override IEnumerable<MeasureNumber> OwnNumbers() =>
    [
        Chance(nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
        .. Amount(nameof(Delay), DelayDistribution is null ? Delay : null, value => this with { Delay = value }),
        .. Duration(nameof(Delay), DelayDistribution, law => this with { DelayDistribution = law }),
        Chance(nameof(Coverage), Coverage, value => this with { Coverage = value }),
        .. Amount(
            nameof(TracingDelay), TracingDelayDistribution is null ? TracingDelay : null,
            value => this with { TracingDelay = value }),
        .. Duration(nameof(TracingDelay), TracingDelayDistribution, law => this with { TracingDelayDistribution = law }),
        .. Amount(nameof(QuarantinePeriod), QuarantinePeriod, value => this with { QuarantinePeriod = value }),
        .. Amount(nameof(Depth), Depth, value => this with { Depth = value }),
        Chance(nameof(TestSensitivity), TestSensitivity, value => this with { TestSensitivity = value }),
        Chance(nameof(Adherence), Adherence, value => this with { Adherence = value }),
        .. Amount(nameof(LookBack), LookBack, value => this with { LookBack = value }),
        .. Amount(nameof(TraceLimit), TraceLimit, value => this with { TraceLimit = value }),
        .. Amount(nameof(TestLimit), TestLimit, value => this with { TestLimit = value }),
        .. Dates,
        .. LayerCoverage.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => Chance($"{nameof(LayerCoverage)}.{pair.Key}", pair.Value, value => WithCoverage(pair.Key, value))),
    ];

    private ContactTracing WithCoverage(string layer, double coverage) =>
        this with { LayerCoverage = new Dictionary<string, double>(LayerCoverage) { [layer] = coverage } };
}
