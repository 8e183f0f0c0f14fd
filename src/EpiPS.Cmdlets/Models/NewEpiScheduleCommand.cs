using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>
/// Describes a factor on transmission that changes with time: steps, ramps, a repeating week, seasons or a random walk.
/// </summary>
/// <remarks>
/// <para>
/// Give it to a model's -TransmissionSchedule, alone or in a table by layer. The factor may exceed 1. Its numbers become
/// parameters of the model, such as TransmissionSchedule.Value1 or TransmissionSchedule.School.Time2, so a grid can sweep them
/// and a prior can fit them.
/// </para>
/// <para>
/// At instant contacts, a factor below 1 is the share of contacts that happens, and one above 1 counts each contact so many
/// times.
/// </para>
/// </remarks>
/// <example>
/// <para>Transmission falls to 30% on day 10, and rises above its first level on day 40.</para>
/// <code>
/// New-SirModel -NodeCount 100000 -WellMixed -ReproductionNumber 2 -RecoveryRate 0.25 -InitialInfected 20 `
///     -TransmissionSchedule (New-EpiSchedule -Time 10, 40 -Value 0.3, 1.2) | Get-EpiCurve -Runs 20 -Step 20
/// </code>
/// </example>
/// <example>
/// <para>A school that is open five days a week, and winters that add a third.</para>
/// <code>
/// New-EpiSchedule -Time 0, 5 -Value 1, 0 -Period 7
/// New-EpiSchedule -Seasonal -Amplitude 0.33 -Peak 15
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiSchedule", DefaultParameterSetName = nameof(Value))]
[OutputType(typeof(EpiSchedule))]
public sealed class NewEpiScheduleCommand : EpiCmdlet
{
    private readonly Dictionary<string, object> _calendarTimes = [];

    /// <summary>
    /// When each value begins, in rising order: numbers, dates or time spans. Before the first, the factor is 1.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Value))]
    [Time(IsList = true)]
    public object[]? Time { get; set; }

    /// <summary>The factor from each time on, 0 or more.</summary>
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Value))]
    [Number]
    public double[]? Value { get; set; }

    /// <summary>Move evenly from each value to the next, in place of a step.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    public SwitchParameter Linear { get; set; }

    /// <summary>
    /// After how long the values repeat, before their first time as well as after. For seasons the default is a year.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Value))]
    [Parameter(ParameterSetName = nameof(Seasonal))]
    [Time]
    public object? Period { get; set; }

    /// <summary>The factor is 1 + Amplitude × cos(2π (t − Peak) / Period).</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Seasonal))]
    public SwitchParameter Seasonal { get; set; }

    /// <summary>How far the seasons move the factor from 1, from 0 to 1.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Seasonal))]
    [Number]
    public double? Amplitude { get; set; }

    /// <summary>A time or date at which the factor is highest. The default is 0.</summary>
    [Parameter(ParameterSetName = nameof(Seasonal))]
    [Time]
    public object? Peak { get; set; }

    /// <summary>
    /// Each run draws its own factor: 1 at its start, and then a normal step in the logarithm, with this standard deviation, at
    /// every -Step.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(RandomWalk))]
    [Number]
    public double? RandomWalk { get; set; }

    /// <summary>The time between the steps of a random walk. The default is 1, or a day on a clock in seconds.</summary>
    [Parameter(ParameterSetName = nameof(RandomWalk))]
    [Time]
    public object? Step { get; set; }

    private protected override void Process()
    {
        var schedule = new EpiSchedule
        {
            Time = Time?.Select((time, place) => Number($"{nameof(Time)}{place + 1}", time)!.Value).ToArray(),
            Value = Value?.ToArray(),
            Linear = Linear,
            Period = Number(nameof(Period), Period),
            Amplitude = Amplitude,
            Peak = Number(nameof(Peak), Peak) ?? (Amplitude is null ? null : 0),
            RandomWalk = RandomWalk,
            Step = Number(nameof(Step), Step),
            CalendarTimes = _calendarTimes,
        };
        schedule.Validate();
        WriteObject(schedule);
    }

    /// <summary>A date or a time span waits, as 0, for the clock of the model that gets this schedule.</summary>
    private double? Number(string name, object? time)
    {
        if (time is DateTime or TimeSpan)
        {
            _calendarTimes[name] = time;
            return 0;
        }

        return (double?)time;
    }
}
