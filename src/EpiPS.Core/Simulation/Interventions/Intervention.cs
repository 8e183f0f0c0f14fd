using EpiPS.Graphs;

namespace EpiPS.Simulation;

/// <summary>A control measure. A model may have several, and their numbers are among its parameters.</summary>
public abstract record Intervention
{
    private static readonly Dictionary<string, object> s_noTimes = [];

    private protected Intervention()
    {
    }

    public string Kind => GetType().Name;

    /// <summary>The measure's numbers, as text.</summary>
    public string Settings =>
        string.Join(", ", Numbers()
            .Select(number => $"{number.Name}={Timescale.Show(CalendarTimes.GetValueOrDefault(number.Name) ?? number.Value)}"));

    /// <summary>
    /// The times that were given as dates or time spans, by name. Their numbers are 0 until the measure meets a clock.
    /// </summary>
    internal IReadOnlyDictionary<string, object> CalendarTimes { get; init; } = s_noTimes;

    /// <summary>In a forecast: before this time the measure finds nobody and doses nobody.</summary>
    internal double Start { get; init; } = double.NegativeInfinity;

    /// <summary>Whether its strength is zero, so that it can change nothing.</summary>
    internal abstract bool IsIdle { get; }

    /// <summary>What an engine must support to run it.</summary>
    internal abstract Features Feature { get; }

    /// <summary>Throws an <see cref="EpiException"/> if a number is out of range.</summary>
    public virtual void Validate()
    {
        foreach ((string name, double value, _) in Numbers())
        {
            _ = name is "Delay" or "From" or "To" or "TracingDelay" or "QuarantinePeriod" or "LookBack" or "Depth"
                or "TestLimit" or "TraceLimit"
                ? Require.NonNegative(value, $"{Kind}.{name}")
                : Require.Probability(value, $"{Kind}.{name}");
        }
    }

    public sealed override string ToString() => $"{Kind}({Settings})";

    internal abstract IEnumerable<(string Name, double Value, Func<double, Intervention> Set)> Numbers();

    internal virtual bool IsOnAt(double time) => time >= Start;

    /// <summary>The measure as if it were decided at this time, so that it changes nothing before.</summary>
    internal virtual Intervention StartingAt(double time) => this with { Start = time };

    internal Intervention OnClock(Timescale clock)
    {
        Intervention measure = this with { CalendarTimes = s_noTimes };
        foreach ((string name, object given) in CalendarTimes)
        {
            string label = $"{Kind}.{name}";
            double time = name is "From" or "To" ? clock.Moment(given, label).Value : clock.Length(given, label).Value;

            // A date before the clock starts means from the start.
            measure = measure.Numbers().First(number => number.Name == name).Set(given is DateTime ? Math.Max(0, time) : time);
        }

        return measure;
    }
}

/// <summary>A measure that starts when a case is detected, a fixed time after it became infectious, if it still is.</summary>
internal interface IDetection
{
    double DetectionProbability { get; }

    double Delay { get; }
}

/// <summary>A detected case transmits at a share of its rate until its infection ends.</summary>
public sealed record Isolation(double DetectionProbability = 1, double Delay = 0, double RemainingTransmission = 0)
    : Intervention,
        IDetection
{
    internal override bool IsIdle => DetectionProbability == 0 || RemainingTransmission == 1;

    internal override Features Feature => Features.Isolation;

    internal override IEnumerable<(string, double, Func<double, Intervention>)> Numbers() =>
    [
        (nameof(DetectionProbability), DetectionProbability, value => this with { DetectionProbability = value }),
        (nameof(Delay), Delay, value => this with { Delay = value }),
        (nameof(RemainingTransmission), RemainingTransmission, value => this with { RemainingTransmission = value }),
    ];
}

/// <summary>A share of contacts does not happen from one time until before another.</summary>
public sealed record ContactReduction(double Reduction, double From = 0, double? To = null) : Intervention
{
    /// <summary>Only contacts with someone who has these attribute values are reduced. By default, all are.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Group { get; init; }

    /// <summary>Only contacts in these layers are reduced. By default, those in all are.</summary>
    public IReadOnlyList<string>? Layer { get; init; }

    internal override bool IsIdle => Reduction == 0 || From == To;

    internal override Features Feature => Group is null && Layer is null ? Features.ContactReduction : Features.GroupReduction;

    internal override Intervention StartingAt(double time) =>
        this with { From = Math.Max(From, Math.Min(time, double.MaxValue)), To = double.IsFinite(time) ? To : null };

    internal override bool IsOnAt(double time) => time >= From && !(time >= To);

    public override void Validate()
    {
        base.Validate();
        if (CalendarTimes.Count == 0)
        {
            Require.AtLeast(To ?? From, From, $"{Kind}.{nameof(To)}");
        }
    }

    internal override IEnumerable<(string, double, Func<double, Intervention>)> Numbers()
    {
        yield return (nameof(Reduction), Reduction, value => this with { Reduction = value });
        yield return (nameof(From), From, value => this with { From = value });
        if (To is { } to)
        {
            yield return (nameof(To), to, value => this with { To = value });
        }
    }
}
