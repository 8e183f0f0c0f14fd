using EpiPS.Cmdlets.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>The parameters of a question about two people in a graph.</summary>
public abstract class TwoPeopleCmdlet : GraphCmdlet
{
    /// <summary>The id of one person.</summary>
    [Parameter(Mandatory = true)]
    public string Source { get; set; } = "";

    /// <summary>The id of the other.</summary>
    [Parameter(Mandatory = true)]
    public string Target { get; set; } = "";
}
