using EpiPS.Analysis;
using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Describes a graph: degrees, components, clustering, assortativity, path lengths and contact times.</summary>
/// <remarks>
/// <para>
/// Weights are ignored, and a temporal graph is measured as the pairs that ever met. Diameter and MeanPathLength are those of the
/// largest component. On a large graph they come from a sample of sources: PathsSampled is then true, and Diameter is a lower
/// bound.
/// </para>
/// </remarks>
/// <example>
/// <para>Every measure of a small world.</para>
/// <code>
/// New-ContactGraph -WattsStrogatz -NodeCount 500 -NeighborCount 6 -RewireProbability 0.1 | Measure-ContactGraph | Format-List
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "ContactGraph")]
[OutputType(typeof(GraphSummary))]
public sealed class MeasureContactGraphCommand : GraphCmdlet
{
    /// <summary>Never samples path lengths. The time grows as nodes times edges.</summary>
    [Parameter]
    public SwitchParameter Exact { get; set; }

    /// <summary>Picks the same sample again, where path lengths are sampled.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>Adds LeadingEigenvalue and EigenvectorVariance, which cost more.</summary>
    [Parameter]
    public SwitchParameter Eigenvector { get; set; }

    /// <summary>
    /// A node attribute. Adds AttributeAssortativity, with its values as categories, and for numbers AttributeCorrelation.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? Attribute { get; set; }

    /// <summary>
    /// Emits a row for each time: of the people detected by then or, on a temporal graph, of the contacts until then.
    /// </summary>
    [Parameter]
    [Time(IsList = true)]
    public object[]? Time { get; set; }

    private protected override void Process(ContactGraph whole)
    {
        if (Exact)
        {
            Refuse("with -Exact", nameof(Seed));
        }

        foreach (double? time in whole.Timescale.Moments(Time, nameof(Time))?.Select(time => (double?)time) ?? [null])
        {
            ContactGraph graph = time is null ? whole : Selection.Window(whole, null, time, Cancellation);
            WriteObject(
                new GraphSummary(graph, Exact, SeedOrDrawn(Seed), Eigenvector, Attribute, Work("Measuring the graph"))
                {
                    Time = time,
                });
        }
    }
}
