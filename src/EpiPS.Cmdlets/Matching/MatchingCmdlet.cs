using EpiPS.Graphs;
using EpiPS.Matching;

namespace EpiPS.Cmdlets.Matching;

/// <summary>The parameters of the graph distance, which Measure-GraphDistance and Invoke-AbcFit share.</summary>
public abstract class MatchingCmdlet : ThreadedCmdlet
{
    private static readonly MatchingOptions s_defaults = new();

    /// <summary>
    /// The node attributes that matched people should share. Measure-GraphDistance uses none by default; a fit uses those of
    /// DetectionTime, Sex, Orientation and DetectionType that both the data and the model have.
    /// </summary>
    [Parameter]
    [AllowEmptyCollection]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string[]? Label { get; set; }

    /// <summary>ν, from 0 to 1: the weight of labels against structure. The default is 0.2.</summary>
    [Parameter]
    [Number]
    public double LabelWeight { get; set; } = s_defaults.LabelWeight;

    /// <summary>
    /// ξ, from 0 to 1: the entry that pads the smaller graph. The default is 0.5; with 0, surplus people without edges cost
    /// nothing.
    /// </summary>
    [Parameter]
    [Number]
    public double Padding { get; set; } = s_defaults.Padding;

    /// <summary>
    /// Compare the people detected by each of these rising times. A fit's default is equal steps to the end of the data: five
    /// where it matches graphs, and otherwise ten.
    /// </summary>
    [Parameter]
    [Time(IsList = true)]
    public object[]? Time { get; set; }

    /// <summary>ω, from 0 to 1: each time weighs (1 − ω) as much as the next. The default is 0.5.</summary>
    [Parameter]
    [Number]
    public double Decay { get; set; } = s_defaults.Decay;

    /// <summary>
    /// How the matching is found. Auto, the default of Measure-GraphDistance, is never worse than Fast, a fit's default, and far
    /// better on dense or noisy graphs. The others are Exact (up to 12 nodes), Qcv, the paper's convex
    /// relaxation (up to 3,000), or Incremental, which repairs one matching from the last time back to the first. Incremental
    /// approximates Fast: over many times it is quicker, and its distances are a little larger.
    /// </summary>
    [Parameter]
    public MatchingAlgorithm Algorithm { get; set; }

    private protected MatchingOptions Matching(Timescale clock) => new()
    {
        Label = Label,
        LabelWeight = LabelWeight,
        Padding = Padding,
        Time = clock.Moments(Time, nameof(Time)),
        Decay = Decay,
        Algorithm = Algorithm,
    };
}
