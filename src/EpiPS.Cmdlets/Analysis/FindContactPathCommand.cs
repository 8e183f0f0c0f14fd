using EpiPS.Analysis;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Finds a shortest path between two people.</summary>
/// <remarks>
/// <para>
/// Emits each person on the path, in order. Contact times are ignored.
/// </para>
/// </remarks>
/// <example>
/// <para>A chain of contacts.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 2000 -EdgesPerNode 2 -Seed 1 | Find-ContactPath -Source 1500 -Target 1999
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Find, "ContactPath")]
[OutputType(typeof(PathStep))]
public sealed class FindContactPathCommand : TwoPeopleCmdlet
{
    /// <summary>Takes edge weights as lengths.</summary>
    [Parameter]
    public SwitchParameter Weighted { get; set; }

    private protected override void Process(ContactGraph graph)
    {
        PathStep[] path = Routes.Shortest(graph, Source, Target, Weighted, Cancellation);
        if (path.Length == 0)
        {
            WriteWarning($"No path joins '{Source}' and '{Target}'.");
        }

        WriteAll(path);
    }
}
