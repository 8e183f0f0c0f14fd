using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives who infected whom in a run or a line list, as a graph.</summary>
/// <remarks>
/// <para>
/// Each node is one infection, with the person's attributes and Infector, InfectionTime, RecoveryTime, Generation,
/// GenerationInterval and Offspring. A person's second infection has the id 'name#2'. Each first case is the root of a tree.
/// </para>
/// <para>
/// An observed graph gets Infector, Generation, SerialInterval, Offspring and Descendants. Impossible links are warned of.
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
[Cmdlet(VerbsCommon.Get, "TransmissionTree", DefaultParameterSetName = nameof(Run))]
[OutputType(typeof(ContactGraph))]
public sealed class GetTransmissionTreeCommand : ChainsCmdlet
{
    private protected override void Process(ContactGraph tree) => WriteObject(tree);

    private protected override void Process(Chains chains) => WriteObject(chains.ToTree());
}
