using EpiPS.Graphs;

namespace EpiPS.Simulation;

// EpiSchedule is what the user describes. A run reads it as a SchedulePath: stretches of time, each with a highest value.

/// <summary>
/// A factor on transmission that changes with time: steps or ramps, seasons, or a random walk. This is its description, and a
/// <see cref="SchedulePath"/> is what an engine reads.
/// </summary>
public sealed record EpiSchedule
{
    private const string Invalid = "InvalidSchedule";
    private const double DaysInYear = 365.25;

    private static readonly Dictionary<string, object> s_noTimes = [];

    /// <summary>When each <see cref="Value"/> begins, in rising order. Before the first, the factor is 1.</summary>
    public IReadOnlyList<double>? Time { get; init; }

    public IReadOnlyList<double>? Value { get; init; }

    /// <summary>Whether the factor moves evenly from each value to the next.</summary>
    public bool Linear { get; init; }

    /// <summary>After how long the values repeat. For seasons the default is a year.</summary>
    public double? Period { get; init; }

    /// <summary>For seasons: the factor is 1 + Amplitude × cos(2π (t − Peak) / Period).</summary>
    public double? Amplitude { get; init; }

    public double? Peak { get; init; }

    /// <summary>The standard deviation of each step of the factor's logarithm. Each run draws its own walk, from 1.</summary>
    public double? RandomWalk { get; init; }

    /// <summary>The time between the steps of a random walk. The default is a day.</summary>
    public double? Step { get; init; }

    /// <summary>The times that were given as dates or time spans, by their names among <see cref="Numbers"/>.</summary>
    internal IReadOnlyDictionary<string, object> CalendarTimes { get; init; } = s_noTimes;

    /// <summary>Whether it keeps changing for ever.</summary>
    internal bool IsEndless => Time is null || Period is not null;

    /// <summary>Throws an <see cref="EpiException"/> if a number is out of range or the parts do not go together.</summary>
    public void Validate()
    {
        bool hasValues = (Time ?? Value) is not null || Linear;
        bool isSeasonal = (Amplitude ?? Peak) is not null;
        bool isWalk = (RandomWalk ?? Step) is not null;
        if ((hasValues ? 1 : 0) + (isSeasonal ? 1 : 0) + (isWalk ? 1 : 0) != 1
            || (isWalk && (RandomWalk is null || Period is not null)))
        {
            throw new EpiException(Invalid, $"A schedule has -Time and -Value, or is -Seasonal, or is a -RandomWalk. Give one.");
        }

        Require.Probability(Amplitude ?? 0, "A schedule's Amplitude");
        Require.NonNegative(RandomWalk ?? 0, "A schedule's RandomWalk");
        if (hasValues)
        {
            CheckValues();
        }

        if (CalendarTimes.Count == 0)
        {
            Require.Finite(Peak ?? 0, "A schedule's Peak");
            Require.Positive(Period ?? 1, "A schedule's Period");
            Require.Positive(Step ?? 1, "A schedule's Step");
            CheckTimes(Time ?? []);
        }
    }

    public override string ToString()
    {
        IEnumerable<string> numbers =
            Numbers().Select(number =>
                $"{number.Name}={Timescale.Show(CalendarTimes.GetValueOrDefault(number.Name) ?? number.Value)}");
        return $"Schedule({string.Join(", ", numbers)}{(Linear ? ", Linear" : "")})";
    }

    /// <summary>The numbers that can be swept and fitted. Those of the lists count from 1: Time1, Value1.</summary>
    internal IEnumerable<(string Name, double Value, Func<double, EpiSchedule> Set)> Numbers()
    {
        static double[] Changed(IReadOnlyList<double> list, int place, double value) =>
            [.. list.Select((other, index) => index == place ? value : other)];
        for (int index = 0; index < Math.Min(Time?.Count ?? 0, Value?.Count ?? 0); index++)
        {
            int place = index;
            yield return ($"{nameof(Time)}{place + 1}", Time![place], value => this with { Time = Changed(Time, place, value) });
            yield return ($"{nameof(Value)}{place + 1}", Value![place], value =>
                this with { Value = Changed(Value, place, value) });
        }

        (string Name, double? Value, Func<double, EpiSchedule> Set)[] single =
        [
            (nameof(Period), Period, value => this with { Period = value }),
            (nameof(Amplitude), Amplitude, value => this with { Amplitude = value }),
            (nameof(Peak), Peak, value => this with { Peak = value }),
            (nameof(RandomWalk), RandomWalk, value => this with { RandomWalk = value }),
            (nameof(Step), Step, value => this with { Step = value }),
        ];
        foreach ((string name, double? value, Func<double, EpiSchedule> set) in single.Where(number => number.Value is not null))
        {
            yield return (name, value!.Value, set);
        }
    }

    internal EpiSchedule OnClock(Timescale clock)
    {
        EpiSchedule schedule = CalendarTimes.Count == 0 ? this : this with { CalendarTimes = s_noTimes };
        foreach ((string name, object given) in CalendarTimes)
        {
            string label = $"A schedule's {name}";
            double? time = name is nameof(Period) or nameof(Step) ? clock.Length(given, label) : clock.Moment(given, label);
            schedule = schedule.Numbers().First(number => number.Name == name).Set(time!.Value);
        }

        return schedule;
    }

    /// <param name="number">Tells this schedule's random walk from the model's others.</param>
    internal SchedulePath ToPath(Timescale clock, int number)
    {
        double day = clock.CountsSeconds ? TimeSpan.FromDays(1).TotalSeconds : 1;
        return this switch
        {
            { RandomWalk: { } deviation } => new WalkPath(deviation, Step ?? day, number),
            { Time: { } times, Value: { } values } => new ValuePath([.. times], [.. values], Linear, Period),
            _ => new SeasonPath(Amplitude ?? 0, Peak ?? 0, Period ?? DaysInYear * day),
        };
    }

    private void CheckValues()
    {
        if (Time is not { Count: > 0 } || Time.Count != Value?.Count)
        {
            throw new EpiException(
                Invalid,
                $"The schedule has {Time?.Count ?? 0} times and {Value?.Count ?? 0} values. Give one value for each time.");
        }

        if (Linear && Time.Count < 2)
        {
            throw new EpiException(Invalid, $"-Linear moves from one value to the next. Give at least two.");
        }

        foreach (double value in Value)
        {
            Require.NonNegative(value, "A schedule's Value");
        }
    }

    private void CheckTimes(IReadOnlyList<double> times)
    {
        for (int place = 0; place < times.Count; place++)
        {
            if (Require.Finite(times[place], "A schedule's Time") <= (place > 0 ? times[place - 1] : double.NegativeInfinity))
            {
                throw new EpiException(
                    Invalid, $"The schedule's time {times[place]} follows {times[place - 1]}. Give the times in rising order.");
            }
        }

        if (times.Count > 0 && times[^1] - times[0] >= Period)
        {
            throw new EpiException(
                Invalid,
                $"The schedule's times run from {times[0]} to {times[^1]}, but it repeats after {Period}. "
                + $"Give the times of one period only.");
        }
    }
}
