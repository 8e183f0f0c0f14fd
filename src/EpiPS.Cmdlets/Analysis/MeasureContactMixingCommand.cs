using EpiPS.Analysis;
using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Counts who meets whom by a node attribute.</summary>
/// <remarks>
/// <para>
/// Emits the cells of the mixing matrix that have a contact. An edge counts once from each end, and not at all if an end has no
/// value.
/// </para>
/// </remarks>
/// <example>
/// <para>Mixing between two blocks.</para>
/// <code>
/// New-ContactGraph -BlockSize 50, 50 -MixingMatrix 0.3, 0.01, 0.01, 0.3 -Seed 1 | Measure-ContactMixing -Attribute Block
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "ContactMixing")]
[OutputType(typeof(MixingCell))]
public sealed class MeasureContactMixingCommand : GraphCmdlet
{
    /// <summary>The node attribute that makes the groups.</summary>
    [Parameter(Mandatory = true)]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string Attribute { get; set; } = "";

    private protected override void Process(ContactGraph graph) =>
        WriteAll(Mixing.Cells(graph.Adjacency, graph.Column(Attribute, nameof(Attribute))));
}
