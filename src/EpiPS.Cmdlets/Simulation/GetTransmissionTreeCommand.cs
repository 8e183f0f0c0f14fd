using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives who infected whom in a run, as a graph.</summary>
/// <remarks>
/// <para>
/// Each node is one infection, with the person's attributes and Infector, InfectionTime, RecoveryTime, Generation,
/// GenerationInterval and Offspring. A person's second infection has the id 'name#2'. Each first case is the root of a tree.
/// </para>
/// </remarks>
/// <example>
/// <para>The three cases who infected the most.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 500 -EdgesPerNode 3 |
///     Invoke-SirSimulation -TransmissionRate 0.5 -RecoveryRate 1 -InitialInfected 5 |
///     Get-TransmissionTree | Get-ContactNode | Sort-Object Offspring -Bottom 3
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "TransmissionTree")]
[OutputType(typeof(ContactGraph))]
public sealed class GetTransmissionTreeCommand : EachRunCmdlet
{
    private protected override void Process(SimulationRun run) => WriteObject(new TransmissionTree(run, Workspace).ToGraph());
}
