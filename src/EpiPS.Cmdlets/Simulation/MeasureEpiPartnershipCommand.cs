using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Sets a model's partnerships, as one run makes them, beside their targets.</summary>
/// <remarks>
/// <para>
/// The rows are the mean degree, the concurrency, the mean duration, any share within groups, and the share of people with each
/// degree. The run has the model's births and deaths. Those, a small population, and groups that lack partners for each other can
/// each leave a gap.
/// </para>
/// </remarks>
/// <example>
/// <para>Mostly heterosexual partnerships over 20 years.</para>
/// <code>
/// $partners = New-EpiPartnership -MeanDegree 0.8 -Concurrency 0.1 -MeanDuration 2 -MixBy Sex -SameGroupShare 0.05
/// New-ContactGraph -Population -NodeCount 2000 |
///     New-SirModel -Partnership $partners -TransmissionRate 0.5 -RecoveryRate 0.1 -MaxTime 20 | Measure-EpiPartnership
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiPartnership")]
[OutputType(typeof(PartnershipStatistic))]
public sealed class MeasureEpiPartnershipCommand : PartnershipCmdlet
{
    private protected override void Process() => WriteAll(Survey(keepsSpells: false).SelectMany(survey => survey.Statistics()));
}
