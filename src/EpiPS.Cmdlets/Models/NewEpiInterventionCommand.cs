using System.Collections;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes a control measure: vaccination, isolation, contact tracing, screening or fewer contacts.</summary>
/// <remarks>
/// <para>
/// Give one or several to a model's -Intervention, or to Compare-EpiScenario. Their numbers become parameters of the model, with
/// names such as MassVaccination.Coverage and Isolation.Delay, so a grid can sweep them and a prior can fit them.
/// </para>
/// <para>
/// Any measure can be limited by -From, -To, -Group and -Layer, and be switched on by detected cases with -TriggerCount. Only
/// susceptible people get a dose, and nobody gets two.
/// </para>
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
/// <example>
/// <para>Test pupils twice a week, and close a class for five days after two cases in a week.</para>
/// <code>
/// New-EpiIntervention -Screening -Interval 3.5 -TestSensitivity 0.7 -Layer School
/// New-EpiIntervention -ContactReduction -Reduction 1 -Layer School `
///     -TriggerBy class -TriggerCount 2 -TriggerWindow 7 -TriggerDuration 5
/// </code>
/// </example>
/// <example>
/// <para>Give 500 doses a day, to the oldest first, of a vaccine that leaks and wanes.</para>
/// <code>
/// New-EpiIntervention -VaccinationCampaign -DosesPerDay 500 -Priority @{ Age = '75+' }, @{ Age = '50-74' } `
///     -Efficacy 0.8 -Leaky -ProtectionPeriod 'Gamma(mean=180, sd=60)'
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiIntervention", DefaultParameterSetName = nameof(MassVaccination))]
[OutputType(typeof(Intervention))]
public sealed class NewEpiInterventionCommand : EpiCmdlet
{
    /// <summary>At the start or at -From, vaccinate people at random.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MassVaccination))]
    public SwitchParameter MassVaccination { get; set; }

    /// <summary>
    /// At the start or at -From, draw people at random, with replacement, and vaccinate one random neighbour of each.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(AcquaintanceVaccination))]
    public SwitchParameter AcquaintanceVaccination { get; set; }

    /// <summary>At the start or at -From, vaccinate the people with the highest degree or -Score.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(TargetedVaccination))]
    public SwitchParameter TargetedVaccination { get; set; }

    /// <summary>Vaccinate the neighbours of detected cases. On a temporal graph, those whom the case has already met.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(RingVaccination))]
    public SwitchParameter RingVaccination { get; set; }

    /// <summary>Vaccinate so many people a day, in an order of priority.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(VaccinationCampaign))]
    public SwitchParameter VaccinationCampaign { get; set; }

    /// <summary>Test people at regular times. Those who test positive transmit no more, and start any tracing.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Screening))]
    public SwitchParameter Screening { get; set; }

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
    /// From 0 to 1: the share of people vaccinated, of people asked for an acquaintance, or of a case's neighbours reached. In a
    /// campaign or a round of screening it is the share who take part, by default all.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MassVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(RingVaccination))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactTracing))]
    [Parameter(ParameterSetName = nameof(VaccinationCampaign))]
    [Parameter(ParameterSetName = nameof(Screening))]
    [Number]
    public double Coverage { get; set; } = 1;

    /// <summary>The chance that a dose protects. The default is 1.</summary>
    [Parameter(ParameterSetName = nameof(MassVaccination))]
    [Parameter(ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(VaccinationCampaign))]
    [Number]
    public double Efficacy { get; set; } = 1;

    /// <summary>Every dose prevents the share -Efficacy of infections, in place of protecting fully or not at all.</summary>
    [Parameter(ParameterSetName = nameof(MassVaccination))]
    [Parameter(ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(VaccinationCampaign))]
    public SwitchParameter Leaky { get; set; }

    /// <summary>How long a dose protects: a time or a distribution. By default, for good.</summary>
    [Parameter(ParameterSetName = nameof(MassVaccination))]
    [Parameter(ParameterSetName = nameof(AcquaintanceVaccination))]
    [Parameter(ParameterSetName = nameof(TargetedVaccination))]
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(VaccinationCampaign))]
    [Time(MayVary = true)]
    public object? ProtectionPeriod { get; set; }

    /// <summary>The doses in a day, or in one unit of the model's time if its clock has neither dates nor seconds.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(VaccinationCampaign))]
    [Number]
    public double DosesPerDay { get; set; }

    /// <summary>
    /// Who comes first: Degree or a numeric attribute, highest first; or groups in order, as @{ Age = '75+' }, @{ job = 'nurse'
    /// }. Everyone else follows, and equals come at random.
    /// </summary>
    [Parameter(ParameterSetName = nameof(VaccinationCampaign))]
    [ValidateNotNullOrEmpty]
    public object[]? Priority { get; set; }

    /// <summary>The time between rounds of screening. The first is at the start, or at -From.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Screening))]
    [Time]
    public object? Interval { get; set; }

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
    /// The time from becoming infectious, or from a screening test, to detection: a time or a distribution. A case that recovers
    /// first is not detected. The default is 0.
    /// </summary>
    [Parameter(ParameterSetName = nameof(RingVaccination))]
    [Parameter(ParameterSetName = nameof(Isolation))]
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Parameter(ParameterSetName = nameof(Screening))]
    [Time(MayVary = true)]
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
    [Parameter]
    [Time]
    public object? From { get; set; }

    /// <summary>When the measure ends. By default it never does.</summary>
    [Parameter]
    [Time]
    public object? To { get; set; }

    /// <summary>
    /// Act only on those with these attribute values, as in @{ class = '5A', '5B' } or @{ Age = '5-17' }. A contact is reduced if
    /// either person has them.
    /// </summary>
    [Parameter]
    public IDictionary? Group { get; set; }

    /// <summary>How long someone who is reached neither gives nor gets infection. Being reached again extends it.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ContactTracing))]
    [Time]
    public object? QuarantinePeriod { get; set; }

    /// <summary>The time or distribution from a detection until the contacts are reached. The default is 0.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Time(MayVary = true)]
    public object? TracingDelay { get; set; }

    /// <summary>1, the default, traces a case's contacts, and 2 theirs too.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int Depth { get; set; } = 1;

    /// <summary>
    /// The chance that an infectious person tests positive, which is a detection. In screening the default is 1. In tracing,
    /// nobody is tested by default.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Screening))]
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

    /// <summary>The most contacts reached in a day, counted as for -DosesPerDay. Those beyond it are missed.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int? TraceLimit { get; set; }

    /// <summary>The most tests in that time. Those beyond it go into quarantine untested.</summary>
    [Parameter(ParameterSetName = nameof(ContactTracing))]
    [Number(Whole = true)]
    public int? TestLimit { get; set; }

    /// <summary>
    /// Reduce, isolate or name contacts only in these layers. Screening and vaccination that names nobody are for their people.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Layer { get; set; }

    /// <summary>
    /// Switch the measure on once so many cases have been detected, by any measure, within its -Group and dates.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int? TriggerCount { get; set; }

    /// <summary>Count only the cases of this latest stretch of time, and switch off when they are fewer again.</summary>
    [Parameter]
    [Time]
    public object? TriggerWindow { get; set; }

    /// <summary>Switch off after this long instead. The count then starts again from 0.</summary>
    [Parameter]
    [Time]
    public object? TriggerDuration { get; set; }

    /// <summary>Switch off only when the window has no more than this many cases.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ReleaseCount { get; set; }

    /// <summary>An attribute, such as class, whose groups each count their own cases and are switched apart.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TriggerBy { get; set; }

    private protected override void Process()
    {
        Refuse("without -TestSensitivity", IsGiven(nameof(TestSensitivity)) ? [] : [nameof(TestLimit)]);
        Intervention measure = ParameterSetName == nameof(ContactReduction)
            ? new ContactReduction(Reduction, NumberOf(From) ?? 0, NumberOf(To)) { Group = Cells.Groups(Group) }
            : Personal() with { From = NumberOf(From), To = NumberOf(To), Group = Cells.Groups(Group) };
        measure = measure with
        {
            Layer = Layer,
            TriggerCount = TriggerCount,
            TriggerWindow = NumberOf(TriggerWindow),
            TriggerDuration = NumberOf(TriggerDuration),
            ReleaseCount = ReleaseCount,
            TriggerBy = TriggerBy,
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

    private PersonalIntervention Personal()
    {
        double delay = NumberOf(Delay) ?? 0;
        var delayLaw = Delay as Distribution;
        return ParameterSetName switch
        {
            nameof(MassVaccination) => Vaccine(new MassVaccination(Coverage)),
            nameof(AcquaintanceVaccination) => Vaccine(new AcquaintanceVaccination(Coverage)),
            nameof(TargetedVaccination) => Vaccine(Targeted(new(Coverage))),
            nameof(RingVaccination) =>
                Vaccine(new RingVaccination(Coverage, DetectionProbability, delay) { DelayDistribution = delayLaw }),
            nameof(VaccinationCampaign) => Vaccine(InOrder(new(DosesPerDay) { Coverage = Coverage })),
            nameof(Isolation) =>
                new Isolation(DetectionProbability, delay, RemainingTransmission) { DelayDistribution = delayLaw },
            nameof(Screening) => new Screening(NumberOf(Interval) ?? 0)
            {
                Coverage = Coverage,
                TestSensitivity = IsGiven(nameof(TestSensitivity)) ? TestSensitivity : 1,
                Delay = delay,
                DelayDistribution = delayLaw,
            },
            _ => Tracing() with { Delay = delay, DelayDistribution = delayLaw },
        };
    }

    private Vaccination Vaccine(Vaccination measure) => measure with
    {
        Efficacy = Efficacy,
        Leaky = Leaky,
        ProtectionPeriod = ProtectionPeriod as Distribution
            ?? (NumberOf(ProtectionPeriod) is { } length ? Distribution.Constant(length) : null),
    };

    private VaccinationCampaign InOrder(VaccinationCampaign campaign) => Priority?.Select(NumberAttribute.Unwrap).ToArray() switch
    {
        null => campaign,
        [string attribute] => campaign with { PriorityAttribute = attribute },
        var groups when groups.All(group => group is IDictionary) =>
            campaign with { PriorityGroups = Array.ConvertAll(groups, group => Cells.Groups((IDictionary)group!)!) },
        _ => throw new EpiException(
            "InvalidValue", $"-Priority takes one attribute's name, or groups such as @{{ Age = '75+' }}, @{{ Age = '50-74' }}."),
    };

    private ContactTracing Tracing() => new(Coverage, NumberOf(QuarantinePeriod) ?? 0)
    {
        DetectionProbability = DetectionProbability,
        TracingDelay = NumberOf(TracingDelay) ?? 0,
        TracingDelayDistribution = TracingDelay as Distribution,
        Depth = Depth,
        TestSensitivity = TestSensitivity,
        Adherence = Adherence,
        LookBack = NumberOf(LookBack),
        LayerCoverage = Cells.All(LayerCoverage ?? new Hashtable())
            .ToDictionary(cell => cell.Key, cell => Cells.Number(cell.Value) ?? double.NaN),
        TraceLimit = TraceLimit,
        TestLimit = TestLimit,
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
