using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>The parameters of a question about two people in a graph.</summary>
public abstract class TwoPeopleCmdlet : EpiCmdlet
{
    /// <summary>The graph.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>The id of one person.</summary>
    [Parameter(Mandatory = true)]
    public string Source { get; set; } = "";

    /// <summary>The id of the other.</summary>
    [Parameter(Mandatory = true)]
    public string Target { get; set; } = "";
}
