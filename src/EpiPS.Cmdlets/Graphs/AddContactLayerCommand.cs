using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Adds a setting in which people meet, such as households, a school or the community.</summary>
/// <remarks>
/// <para>
/// A model's -LayerRate gives each layer its rate. The graph's own edges, if it has any, are the layer Contact; a line list's
/// links of infection are no layer. Groups and well-mixed layers store their members and not their pairs, so they can be large.
/// </para>
/// </remarks>
/// <example>
/// <para>Households and a community among the people of a line list.</para>
/// <code>
/// $town = Import-ContactGraph examples/data/linelist.csv -DetectionTimeColumn onset |
///     Add-ContactLayer Ward -GroupBy hospitalised | Add-ContactLayer Community -WellMixed -PerCapita
/// $town.Layers
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Add, "ContactLayer", DefaultParameterSetName = nameof(GroupBy))]
[OutputType(typeof(ContactGraph))]
public sealed class AddContactLayerCommand : EpiCmdlet
{
    /// <summary>The layer's name.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string Name { get; set; } = "";

    /// <summary>The graph.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>
    /// People meet all who have the same value of this attribute, or of all these. Someone without a value is in no group.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(GroupBy))]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[] GroupBy { get; set; } = [];

    /// <summary>Everyone meets everyone.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(WellMixed))]
    public SwitchParameter WellMixed { get; set; }

    /// <summary>A graph, static or timed, whose edges are the layer. Its people are matched by id.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LayerGraph))]
    [Live]
    public ContactGraph? LayerGraph { get; set; }

    /// <summary>
    /// The layer's rate is a person's total, divided among the others in the group. By default it is for each pair.
    /// </summary>
    [Parameter(ParameterSetName = nameof(GroupBy))]
    [Parameter(ParameterSetName = nameof(WellMixed))]
    public SwitchParameter PerCapita { get; set; }

    private protected override void Process()
    {
        ContactGraph layered = ParameterSetName switch
        {
            nameof(GroupBy) => Layering.AddGroups(Graph, Name, GroupBy, PerCapita),
            nameof(WellMixed) => Layering.AddWellMixed(Graph, Name, PerCapita),
            _ => Layering.AddEdges(Graph, Name, LayerGraph!),
        };
        WarnOnce(layered.Layers[^1].PairCount == 0 ? $"No two people meet in the layer '{Name}'." : null);
        WriteObject(layered);
    }
}
