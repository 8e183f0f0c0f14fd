namespace EpiPS.Simulation;

/// <summary>Detected cases transmit no more, and their contacts are tested and go into quarantine.</summary>
/// <param name="Coverage">The chance that a contact is reached.</param>
public sealed record ContactTracing(double Coverage, double QuarantinePeriod) : Intervention, IDetection
{
    /// <summary>The work for each case grows as its contacts to this power.</summary>
    private const int MostDepth = 4;

    public double DetectionProbability { get; init; } = 1;

    public double Delay { get; init; }

    public double TracingDelay { get; init; }

    /// <summary>A whole number: 1 for a case's contacts, and 2 for theirs too.</summary>
    public double Depth { get; init; } = 1;

    /// <summary>The chance that an infectious contact's test is positive. At 0 nobody is tested.</summary>
    public double TestSensitivity { get; init; }

    /// <summary>The chance that someone who is reached keeps that quarantine.</summary>
    public double Adherence { get; init; } = 1;

    /// <summary>How far back timed contacts are recalled. By default, all are.</summary>
    public double? LookBack { get; init; }

    /// <summary>The most contacts reached in each whole unit of time. Those beyond it are missed.</summary>
    public double? TraceLimit { get; init; }

    /// <summary>The most tests in each whole unit of time. Those beyond it go into quarantine untested.</summary>
    public double? TestLimit { get; init; }

    /// <summary>The layers in which contacts are traced. By default, all but the well-mixed ones.</summary>
    public IReadOnlyList<string>? Layer { get; init; }

    /// <summary>By layer, in place of <see cref="Coverage"/>. It can name a well-mixed one.</summary>
    public IReadOnlyDictionary<string, double> LayerCoverage { get; init; } = new Dictionary<string, double>();

    /// <summary>Cases are detected from this time until before <see cref="To"/>. Traces and quarantines then run out.</summary>
    public double? From { get; init; }

    public double? To { get; init; }

    internal override bool IsIdle => DetectionProbability == 0 || (From is not null && From == To);

    internal override Features Feature => Features.Tracing;

    public override void Validate()
    {
        base.Validate();
        if (Depth is < 1 or > MostDepth || !double.IsInteger(Depth))
        {
            throw new EpiException(Require.OutOfRange, $"{Kind}.Depth is {Depth}. Give a whole number from 1 to {MostDepth}.");
        }

        if (CalendarTimes.Count == 0 && (From, To) is (double from, double to))
        {
            Require.AtLeast(to, from, $"{Kind}.{nameof(To)}");
        }
    }

    internal override bool IsOnAt(double time) => base.IsOnAt(time) && !(time < From) && !(time >= To);

    internal override IEnumerable<(string, double, Func<double, Intervention>)> Numbers()
    {
        List<(string Name, double? Value, Func<double, Intervention> Set)> numbers =
        [
            (nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
            (nameof(Delay), Delay, value => this with { Delay = value }),
            (nameof(Coverage), Coverage, value => this with { Coverage = value }),
            (nameof(TracingDelay), TracingDelay, value => this with { TracingDelay = value }),
            (nameof(QuarantinePeriod), QuarantinePeriod, value => this with { QuarantinePeriod = value }),
            (nameof(Depth), Depth, value => this with { Depth = value }),
            (nameof(TestSensitivity), TestSensitivity, value => this with { TestSensitivity = value }),
            (nameof(Adherence), Adherence, value => this with { Adherence = value }),
            (nameof(LookBack), LookBack, value => this with { LookBack = value }),
            (nameof(TraceLimit), TraceLimit, value => this with { TraceLimit = value }),
            (nameof(TestLimit), TestLimit, value => this with { TestLimit = value }),
            (nameof(From), From, value => this with { From = value }),
            (nameof(To), To, value => this with { To = value }),
        ];
        foreach ((string layer, double coverage) in LayerCoverage.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            numbers.Add(($"{nameof(LayerCoverage)}.{layer}", coverage, value => WithCoverage(layer, value)));
        }

        return numbers.Where(number => number.Value is not null).Select(number => (number.Name, number.Value!.Value, number.Set));
    }

    private ContactTracing WithCoverage(string layer, double coverage) =>
        this with { LayerCoverage = new Dictionary<string, double>(LayerCoverage) { [layer] = coverage } };
}
