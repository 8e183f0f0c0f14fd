using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Lists what happened in a run: who, when, what and by whom.</summary>
/// <remarks>
/// <para>
/// Events come in order of time. Source is the infector, or the detected case that led to a tracing or a dose; the first cases
/// have none. The run is replayed from its seed, so nothing had to be stored.
/// </para>
/// </remarks>
/// <example>
/// <para>The first ten events of an outbreak.</para>
/// <code>
/// New-ContactGraph -Complete -NodeCount 30 | Invoke-SirSimulation -TransmissionRate 0.2 -RecoveryRate 1 -Seed 1 |
///     Get-EpiEvent | Select-Object -First 10
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiEvent")]
[OutputType(typeof(EpiEvent))]
public sealed class GetEpiEventCommand : EachRunCmdlet
{
    private protected override void Process(SimulationRun run) => WriteAll(run.ListEvents(Workspace));
}
