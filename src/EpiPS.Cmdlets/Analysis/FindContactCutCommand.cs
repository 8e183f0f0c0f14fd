using EpiPS.Analysis;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Finds the fewest edges whose removal parts two people.</summary>
/// <remarks>
/// <para>
/// Emits the edges, or nothing if the two are already apart. Contact times are ignored.
/// </para>
/// </remarks>
/// <example>
/// <para>The contacts to break.</para>
/// <code>New-ContactGraph -BarabasiAlbert -NodeCount 2000 -EdgesPerNode 2 -Seed 1 | Find-ContactCut -Source 0 -Target 1999</code>
/// </example>
[Cmdlet(VerbsCommon.Find, "ContactCut")]
[OutputType(typeof(ContactEdge))]
public sealed class FindContactCutCommand : TwoPeopleCmdlet
{
    /// <summary>Finds the cut of least total weight.</summary>
    [Parameter]
    public SwitchParameter Weighted { get; set; }

    private protected override void Process(ContactGraph graph) =>
        WriteAll(Routes.MinimumCut(graph, Source, Target, Weighted, Cancellation));
}
