using EpiPS.Analysis;
using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Finds communities by Louvain's method.</summary>
/// <remarks>
/// <para>
/// Communities lists the members, largest community first, and Graph is the graph with a Community attribute.
/// Random graphs have high modularity too: -NullSamples compares with rewired graphs of the same degrees.
/// </para>
/// </remarks>
/// <example>
/// <para>Two blocks, found and tested.</para>
/// <code>
/// New-ContactGraph -BlockSize 50, 50 -MixingMatrix 0.3, 0.01, 0.01, 0.3 -Seed 1 | Find-ContactCommunity -NullSamples 19 -Seed 1
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Find, "ContactCommunity")]
[OutputType(typeof(CommunityStructure))]
public sealed class FindContactCommunityCommand : GraphCmdlet
{
    /// <summary>Above 1 favours smaller communities, and below 1 larger ones. The default is 1.</summary>
    [Parameter]
    [Number]
    public double Resolution { get; set; } = 1;

    /// <summary>Takes edge weights as the strength of ties.</summary>
    [Parameter]
    public SwitchParameter Weighted { get; set; }

    /// <summary>Node attributes whose counts in each community go in MakeUp.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[]? Attribute { get; set; }

    /// <summary>The number of rewired graphs behind NullModularity and PValue. The default is none.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int NullSamples { get; set; }

    /// <summary>Finds the same communities again.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process(ContactGraph graph) =>
        WriteObject(
            CommunityStructure.Find(
                graph, SeedOrDrawn(Seed), Resolution, Weighted, NullSamples, Attribute, Work("Finding communities")));
}
