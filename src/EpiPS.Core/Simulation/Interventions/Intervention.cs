using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

// A measure is an immutable record of settings. InterventionPlan checks a model's measures against its people, and the classes in
// Processes carry them out in a run.

/// <summary>A control measure. A model may have several, and their numbers are among its parameters.</summary>
public abstract record Intervention
{
    private static readonly Dictionary<string, object> s_noTimes = [];

    private protected Intervention()
    {
    }

    public string Kind => GetType().Name;

    /// <summary>The measure's numbers, as text.</summary>
    public string Settings => string.Join(", ", Numbers().Select(number =>
        $"{number.Name}={Timescale.Show(CalendarTimes.GetValueOrDefault(number.Name) ?? number.Value)}"));

    /// <summary>
    /// The layers in which the measure reduces, isolates or names contacts. One that does none of these is for their people.
    /// </summary>
    [SinceFormat(2)]
    public IReadOnlyList<string>? Layer { get; init; }

    /// <summary>The measure is off until so many cases have been detected.</summary>
    [SinceFormat(2)]
    public double? TriggerCount { get; init; }

    /// <summary>Only the cases of this latest stretch of time count.</summary>
    [SinceFormat(2)]
    public double? TriggerWindow { get; init; }

    /// <summary>How long the measure then stays on. Afterwards the count starts again from 0.</summary>
    [SinceFormat(2)]
    public double? TriggerDuration { get; init; }

    /// <summary>
    /// Without a duration, it stays on until the window has no more than this many cases. The default is one less than the
    /// trigger.
    /// </summary>
    [SinceFormat(2)]
    public double? ReleaseCount { get; init; }

    /// <summary>
    /// An attribute, such as class, for each of whose values the cases are counted and the measure is switched.
    /// </summary>
    [SinceFormat(2)]
    public string? TriggerBy { get; init; }

    /// <summary>
    /// The times that were given as dates or time spans, by name. Their numbers are 0 until the measure meets a clock.
    /// </summary>
    internal IReadOnlyDictionary<string, object> CalendarTimes { get; init; } = s_noTimes;

    /// <summary>In a forecast: before this time the measure finds nobody and doses nobody.</summary>
    internal double Start { get; init; } = double.NegativeInfinity;

    /// <summary>When and for whom it holds.</summary>
    internal abstract Scope Scope { get; }

    /// <summary>The first moment at which it can act.</summary>
    internal double Begins => Math.Max(Start, Scope.From ?? Start);

    /// <summary>Whether its strength is zero, so that it can change nothing.</summary>
    internal abstract bool IsIdle { get; }

    /// <summary>What an engine must support to run it.</summary>
    internal Features Feature => OwnFeature | Features.Triggers.If(TriggerCount is not null);

    private protected abstract Features OwnFeature { get; }

    /// <summary>Throws an <see cref="EpiException"/> if a number is out of range.</summary>
    public virtual void Validate()
    {
        foreach (MeasureNumber number in Numbers())
        {
            number.Check?.Invoke(number.Value, $"{Kind}.{number.Name}");
        }

        if (CalendarTimes.Count == 0 && Scope is (double from, double to, _))
        {
            Require.AtLeast(to, from, $"{Kind}.To");
        }

        CheckTrigger();
    }

    public sealed override string ToString() => $"{Kind}({Settings})";

    /// <summary>The first is its strength.</summary>
    internal IEnumerable<MeasureNumber> Numbers() =>
    [
        .. OwnNumbers(),
        .. Amount(nameof(TriggerCount), TriggerCount, value => this with { TriggerCount = value }),
        .. Amount(nameof(TriggerWindow), TriggerWindow, value => this with { TriggerWindow = value }),
        .. Amount(nameof(TriggerDuration), TriggerDuration, value => this with { TriggerDuration = value }),
        .. Amount(nameof(ReleaseCount), ReleaseCount, value => this with { ReleaseCount = value }),
    ];

    /// <summary>Whether the time is within its dates. A trigger may still keep it off.</summary>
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

    private protected static MeasureNumber Chance(string name, double value, Func<double, Intervention> set) =>
        new(name, value, set, Require.Probability);

    /// <summary>A time or a count; nothing if it is not set.</summary>
    private protected static MeasureNumber[] Amount(string name, double? value, Func<double, Intervention> set) =>
        value is { } given ? [new(name, given, set, Require.NonNegative)] : [];

    /// <summary>The arguments of a distribution of durations; nothing if it is not set.</summary>
    private protected MeasureNumber[] Duration(string name, Distribution? law, Func<Distribution, Intervention> set)
    {
        SirModelRules.CheckPeriod(law, $"{Kind}.{name}");
        return [.. ModelParameter.Arguments(name, law)
            .Select(one => new MeasureNumber(one.Name, one.Value, x => set(one.With(x))))];
    }

    private protected abstract IEnumerable<MeasureNumber> OwnNumbers();

    private void CheckTrigger()
    {
        (string Name, string Reason)? idle = this switch
        {
            { TriggerCount: null, TriggerWindow: not null } => (nameof(TriggerWindow), "without -TriggerCount"),
            { TriggerCount: null, TriggerDuration: not null } => (nameof(TriggerDuration), "without -TriggerCount"),
            { TriggerCount: null, TriggerBy: not null } => (nameof(TriggerBy), "without -TriggerCount"),
            { ReleaseCount: not null, TriggerWindow: null } => (nameof(ReleaseCount), "without -TriggerWindow"),
            { ReleaseCount: not null, TriggerDuration: not null } => (nameof(ReleaseCount), "with -TriggerDuration"),
            _ => null,
        };
        if (idle is var (name, reason))
        {
            throw Require.NoEffect(name, reason);
        }

        Require.Positive(TriggerCount ?? 1, $"{Kind}.{nameof(TriggerCount)}");
        if (ReleaseCount >= TriggerCount)
        {
            throw new EpiException(Require.Conflict, $"{Kind} would end as it begins. Give a -ReleaseCount below -TriggerCount.");
        }
    }
}

/// <summary>One of a measure's numbers, and how to change and check it.</summary>
internal sealed record MeasureNumber(
    string Name, double Value, Func<double, Intervention> Set, Func<double, string, double>? Check = null);

/// <summary>The dates and the people that a measure is limited to. Null is no limit.</summary>
internal readonly record struct Scope(double? From, double? To, IReadOnlyDictionary<string, IReadOnlyList<string>>? Group);
