using System.Collections;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Says how a series of counts was observed: what was counted, how much of it, how late, and with what noise.</summary>
/// <remarks>
/// <para>
/// Give one or several, such as cases and deaths, to Invoke-AbcFit -Observed. Each number can have a prior: by its own name, such
/// as CountDispersion, for all series, or as Deaths.ReportingProbability, Deaths.ReportingDelay.mean or Cases.DayOfWeek.Sunday
/// for one.
/// </para>
/// <para>
/// Each event is counted with the reporting probability. With -CountDispersion, -DayOfWeek or counts by the time of report, a
/// count instead varies around its expected value: as a negative binomial or, without -CountDispersion, as a Poisson count.
/// </para>
/// </remarks>
/// <example>
/// <para>Onsets with noise, and the deaths among them.</para>
/// <code>
/// $onsets = 3, 5, 12, 25, 38, 41, 30, 18, 9, 4 | ForEach-Object -Begin { $week = 0 } { @{ Time = 7 * $week++; Count = $_ } }
/// $deaths = 0, 1, 2, 4, 8, 12, 11, 8, 5, 2 | ForEach-Object -Begin { $week = 0 } { @{ Time = 7 * $week++; Count = $_ } }
/// $observed = (New-EpiObservation $onsets -Name Cases -CountDispersion 20),
///     (New-EpiObservation $deaths -Name Deaths -Compartment Removed)
/// New-SirModel -NodeCount 250 -WellMixed -ReproductionNumber 2 -RecoveryRate 0.15 -InitialInfected 2 |
///     Invoke-AbcFit -Observed $observed -MaxSimulations 4000 -Prior @{
///         ReproductionNumber = 'Uniform(1, 4)'; 'Deaths.ReportingProbability' = 'Uniform(0, 1)' }
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiObservation")]
[OutputType(typeof(ObservedData.Series))]
public sealed class NewEpiObservationCommand : EpiCmdlet
{
    private readonly List<PSObject> _rows = [];

    /// <summary>
    /// Rows with Time and Count, as from Import-EpiIncidence. Gaps are fine. A column Step gives each count's own length of time.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject[] Data { get; set; } = [];

    /// <summary>What the series is called in priors and results. By default, the rows' Series or what it counts.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    /// <summary>Whether it counts new events or prevalence. By default its rows' Measure says, or else it is Incidence.</summary>
    [Parameter]
    [ValidateSet("Incidence", "Prevalence")]
    public string? Measure { get; set; }

    /// <summary>
    /// The compartment whose entries or members it counts: Infectious for onsets, Removed for deaths or recoveries. By default it
    /// counts new infections, or the infectious.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Compartment { get; set; }

    /// <summary>In place of a compartment: the move that it counts, as in 'H -> D'.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Transition { get; set; }

    /// <summary>Only people with these attribute values were counted, as in @{ Age = '0-4', '5-17' }.</summary>
    [Parameter]
    public IDictionary? Group { get; set; }

    /// <summary>The chance that an event is counted. The default is 1.</summary>
    [Parameter]
    [Number]
    public double? ReportingProbability { get; set; }

    /// <summary>
    /// The distribution of the time from an event to its report. Counts are by the time of report, unless -AsOf is given.
    /// </summary>
    [Parameter]
    [Distribution]
    public Distribution? ReportingDelay { get; set; }

    /// <summary>
    /// The counts are by the time of the event, and lack what was reported after this time or date. It needs -ReportingDelay.
    /// </summary>
    [Parameter]
    [Time]
    public object? AsOf { get; set; }

    /// <summary>Noise: a count with the mean m has the variance m + m² / CountDispersion. The smaller, the noisier.</summary>
    [Parameter]
    [Number]
    public double? CountDispersion { get; set; }

    /// <summary>Seven weights for the days from Monday to Sunday; without dates, from time 0. Only their ratios count.</summary>
    [Parameter]
    [Number]
    public double[]? DayOfWeek { get; set; }

    private protected override void Process() => _rows.AddRange(Data);

    private protected override void End()
    {
        ObservedData.Series series = new ObservedInput(Measure, Compartment, []).ReadSeries([.. _rows]);
        bool isWholeDay = AsOf is DateTime { TimeOfDay.Ticks: 0 };
        series = series with
        {
            Name = Name ?? series.Name,
            Transition = Transition,
            Group = Cells.Groups(Group),
            ReportingProbability = ReportingProbability,
            ReportingDelay = ReportingDelay,
            AsOf = Timescale.Of(series.Axis).Moment(AsOf, nameof(AsOf)) + (isWholeDay ? 1 : 0),
            CountDispersion = CountDispersion,
            DayOfWeek = DayOfWeek?.ToArray(),
        };
        SeriesRules.Align([series], null);
        WriteObject(series);
    }
}
