using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Makes a null model of a graph by shuffling its edges or its contact times.</summary>
/// <remarks>
/// <para>People keep their ids and attributes. Contacts of one pair that fall together merge, and a warning counts them.</para>
/// </remarks>
/// <example>
/// <para>The same degrees without the clustering.</para>
/// <code>New-ContactGraph -NodeCount 400 -HouseholdSize 'Constant(4)' | New-ShuffledGraph -Seed 1 | Measure-ContactGraph</code>
/// </example>
[Cmdlet(VerbsCommon.New, "ShuffledGraph")]
[OutputType(typeof(ContactGraph))]
public sealed class NewShuffledGraphCommand : EpiCmdlet
{
    /// <summary>The graph.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>
    /// Edges (the default) rewires and keeps degrees. Times permutes times among contacts. Timelines permutes whole contact
    /// sequences among edges. UniformTimes draws each contact's time afresh.
    /// </summary>
    [Parameter]
    public ShuffleKind Shuffle { get; set; }

    /// <summary>Makes the same graph again. Without it a seed is drawn, and shown on the graph.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process()
    {
        if (Graph.IsLayered)
        {
            throw new EpiException(
                "InvalidLayer", $"A graph with layers cannot be shuffled. Take one with Select-ContactGraph -Layer first.");
        }

        (ContactGraph graph, int merged) = NullModels.Shuffle(Graph, Shuffle, SeedOrDrawn(Seed), Cancellation);
        if (merged > 0)
        {
            WriteWarning($"Merged {merged} contacts that fell on another of the same pair; {graph.ContactCount} remain.");
        }

        WriteObject(graph);
    }
}
