using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives the partnerships of one run as a temporal graph, to look at or export.</summary>
/// <remarks>
/// <para>Each partnership is a contact with a duration, cut to the run. Newcomers are there if they ever had a partner.</para>
/// </remarks>
/// <example>
/// <para>The first few of 20 years' partnerships.</para>
/// <code>
/// $partners = New-EpiPartnership -MeanDegree 0.8 -Concurrency 0.1 -MeanDuration 2 -MixBy Sex -SameGroupShare 0.05
/// New-ContactGraph -Population -NodeCount 2000 |
///     New-SirModel -Partnership $partners -TransmissionRate 0.5 -RecoveryRate 0.1 -MaxTime 20 |
///     Get-PartnershipGraph | Get-ContactEdge | Select-Object -First 5
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "PartnershipGraph")]
[OutputType(typeof(ContactGraph))]
public sealed class GetPartnershipGraphCommand : PartnershipCmdlet
{
    private protected override void Process() => WriteObject(Survey(keepsSpells: true).Single().ToGraph(Cancellation));
}
