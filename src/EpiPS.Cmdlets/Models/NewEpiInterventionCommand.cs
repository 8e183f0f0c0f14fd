using System.Collections;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes a control measure: vaccination, isolation, contact tracing or fewer contacts.</summary>
/// <remarks>
/// <para>
/// Give one or several to a model's -Intervention, or to Compare-EpiScenario. Their numbers become parameters of the model, with
/// names such as MassVaccination.Coverage and Isolation.Delay, so a grid can sweep them and a prior can fit them.
/// </para>
/// <para>A dose either protects for good or does nothing. Only susceptible people get one, and nobody gets two.</para>
/// </remarks>
/// <example>
/// <para>Isolate four cases in five, two days after they become infectious.</para>
/// <code>
/// $isolation = New-EpiIntervention -Isolation -DetectionProbability 0.8 -Delay 2 -RemainingTransmission 0.25
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 8 |
///     Invoke-SirSimulation -TransmissionRate 0.06 -InfectiousPeriod 5 -InitialInfected 5 -Intervention $isolation `
///         -Runs 100 -Summary
/// </code>
/// </example>
/// <example>
/// <para>Halve the contacts of one class from day 10 until day 40.</para>
/// <code>New-EpiIntervention -ContactReduction -Reduction 0.5 -From 10 -To 40 -Group @{ class = '5B' }</code>
/// </example>
/// <example>
/// <para>Trace four contacts in five, a day after a case is found, and set the cost beside the benefit.</para>
/// <code>
/// $tracing = New-EpiIntervention -ContactTracing -Delay 2 -Coverage 0.8 -TracingDelay 1 -QuarantinePeriod 14
/// New-ContactGraph -ErdosRenyi -NodeCount 500 -MeanDegree 8 |
///     New-SirModel -TransmissionRate 0.1 -LatentPeriod 4 -InfectiousPeriod 6 -InitialInfected 5 |
///     Compare-EpiScenario -Intervention $tracing -Runs 50 | Select-Object CasesAverted, QuarantineTimePerCaseAverted
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiIntervention", DefaultParameterSetName = nameof(MassVaccination))]
[OutputType(typeof(Intervention))]
public sealed class NewEpiInterventionCommand : EpiCmdlet
{
    /// <summary>Before the outbreak, vaccinate people at random.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MassVaccination))]
    public SwitchParameter MassVaccination { get; set; }

    /// <summary>
    /// Before the outbreak, draw people at random, with replacement, and vaccinate one random neighbour of each.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(AcquaintanceVaccination))]
    public SwitchParameter AcquaintanceVaccination { get; set; }

    /// <summary>Before the outbreak, vaccinate the people with the highest degree or -Score.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(TargetedVaccination))]
    public SwitchParameter TargetedVaccination { get; set; }

    /// <summary>Vaccinate the neighbours of detected cases. On a temporal graph, those whom the case has already met.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(RingVaccination))]
    public SwitchParameter RingVaccination { get; set; }

    /// <summary>Detected cases transmit less, or not at all.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Isolation))]
    public SwitchParameter Isolation { get; set; }

    /// <summary>Detected cases transmit no more, and their contacts go into quarantine.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactTracing))]
    public SwitchParameter ContactTracing { get; set; }

    /// <summary>A share of contacts does not happen for a time.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactReduction))]
    public SwitchParameter ContactReduction { get; set; }

    /// <summary>
    /// From 0 to 1: the share of people vaccinated, of people asked for an acquaintance, or of a case's neighbours reached.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MassVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(RingVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactTracing))]
    [Number]
    public double Coverage { get; set; }

    /// <summary>The chance that a dose protects. The default is 1.</summary>
    [Parameter(ParameterSetName = nameof(MassVaccination))]
    [Parameter(ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Number]
    public double Efficacy { get; set; } = 1;

    /// <summary>
    /// What to rank people by: the name of a numeric node attribute, or a table from id to score. The default is degree, and in
    /// the growth model HiddenDegree.
    /// </summary>
    [Parameter(ParameterSetName = nameof(TargetedVaccination))]
    public object? Score { get; set; }

    /// <summary>
    /// The chance that a case is detected. The default is 1. Measures with the same chance find the same cases.
    /// </summary>
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(Isolation))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number]
    public double DetectionProbability { get; set; } = 1;

    /// <summary>
    /// The time from becoming infectious to detection. A case that recovers first is not detected. The default is 0.
    /// </summary>
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(Isolation))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? Delay { get; set; }

    /// <summary>The share of its transmission rate that an isolated case keeps. The default is 0.</summary>
    [Parameter(ParameterSetName = nameof(Isolation))]
    [Number]
    public double RemainingTransmission { get; set; }

    /// <summary>The share of contacts that does not happen, from 0 to 1.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactReduction))]
    [Number]
    public double Reduction { get; set; }

    /// <summary>
    /// When the measure begins: a number on the graph's clock, a date, or a time span such as 7.00:00:00. The default is 0.
    /// </summary>
    [Parameter(ParameterSetName = nameof(ContactReduction))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? From { get; set; }

    /// <summary>When the measure ends. By default it never does.</summary>
    [Parameter(ParameterSetName = nameof(ContactReduction))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? To { get; set; }

    /// <summary>Reduce only contacts that involve someone with these attribute values, as in @{ class = '5A', '5B' }.</summary>
    [Parameter(ParameterSetName = nameof(ContactReduction))]
    public IDictionary? Group { get; set; }

    /// <summary>How long someone who is reached neither gives nor gets infection. Being reached again extends it.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? QuarantinePeriod { get; set; }

    /// <summary>The time from a detection until the contacts are reached. The default is 0.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? TracingDelay { get; set; }

    /// <summary>1, the default, traces a case's contacts, and 2 theirs too.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int Depth { get; set; } = 1;

    /// <summary>
    /// The chance that an infectious contact tests positive, which starts a new trace. By default none is tested.
    /// </summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number]
    public double TestSensitivity { get; set; }

    /// <summary>The chance that someone who is reached keeps the quarantine. The default is 1.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number]
    public double Adherence { get; set; } = 1;

    /// <summary>How far back timed contacts are recalled. By default, all are.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? LookBack { get; set; }

    /// <summary>The coverage in some layers, as in @{ Household = 1 }. A well-mixed layer is traced only if named.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    public IDictionary? LayerCoverage { get; set; }

    /// <summary>The most contacts reached in a day, or in one unit of the model's time. Those beyond it are missed.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int? TraceLimit { get; set; }

    /// <summary>The most tests in that time. Those beyond it go into quarantine untested.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int? TestLimit { get; set; }

    /// <summary>Reduce or trace contacts only in these layers.</summary>
    [Parameter(ParameterSetName = nameof(ContactReduction))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [ValidateNotNullOrEmpty]
    public string[]? Layer { get; set; }

    private protected override void Process()
    {
        Refuse("without -TestSensitivity", IsGiven(nameof(TestSensitivity)) ? [] : [nameof(TestLimit)]);
        double delay = NumberOf(Delay) ?? 0;
        Intervention measure = ParameterSetName switch
        {
            nameof(MassVaccination) => new MassVaccination(Coverage) { Efficacy = Efficacy },
            nameof(AcquaintanceVaccination) => new AcquaintanceVaccination(Coverage) { Efficacy = Efficacy },
            nameof(TargetedVaccination) => Targeted(new(Coverage) { Efficacy = Efficacy }),
            nameof(RingVaccination) => new RingVaccination(Coverage, DetectionProbability, delay) { Efficacy = Efficacy },
            nameof(Isolation) => new Isolation(DetectionProbability, delay, RemainingTransmission),
            nameof(ContactTracing) => Tracing(delay),
            _ => new ContactReduction(Reduction, NumberOf(From) ?? 0, NumberOf(To))
            {
                Group = Cells.Groups(Group),
                Layer = Layer,
            },
        };
        Dictionary<string, object> calendarTimes = MyInvocation.BoundParameters
            .Where(parameter => parameter.Value is DateTime or TimeSpan)
            .ToDictionary();
        measure = calendarTimes.Count == 0 ? measure : measure with { CalendarTimes = calendarTimes };
        measure.Validate();
        WriteObject(measure);
    }

    /// <summary>A date or a time span waits, as 0, for the clock of the model that gets this measure.</summary>
    private static double? NumberOf(object? time) => time is null ? null : time as double? ?? 0;

    private ContactTracing Tracing(double delay) => new(Coverage, NumberOf(QuarantinePeriod) ?? 0)
    {
        DetectionProbability = DetectionProbability,
        Delay = delay,
        TracingDelay = NumberOf(TracingDelay) ?? 0,
        Depth = Depth,
        TestSensitivity = TestSensitivity,
        Adherence = Adherence,
        LookBack = NumberOf(LookBack),
        LayerCoverage = Cells.All(LayerCoverage ?? new Hashtable())
            .ToDictionary(cell => cell.Key, cell => Cells.Number(cell.Value) ?? double.NaN),
        TraceLimit = TraceLimit,
        TestLimit = TestLimit,
        Layer = Layer,
        From = NumberOf(From),
        To = NumberOf(To),
    };

    private TargetedVaccination Targeted(TargetedVaccination measure) =>
        NumberAttribute.Unwrap(Score) switch
        {
            null => measure,
            string name => name.Equals("Degree", StringComparison.OrdinalIgnoreCase)
                ? measure
                : measure with
                {
                    ScoreAttribute = name,
                },
            IDictionary table => measure with
            {
                Scores = Cells
                    .All(table)
                    .ToDictionary(
                        cell => cell.Key,
                        cell =>
                            Cells.Number(cell.Value)
                            ?? throw new EpiException(
                                "InvalidValue", $"The score of '{cell.Key}' is '{cell.Value}'. Give a finite number.")),
            },
            _ => throw new EpiException(
                "InvalidValue", $"-Score takes the name of a node attribute, or a hashtable from id to score."),
        };
}
