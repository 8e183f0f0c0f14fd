using EpiPS.Analysis;
using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Analysis;

/// <summary>Fits a power law to the tail of the degrees.</summary>
/// <remarks>
/// <para>
/// The exponent minimises the Kullback-Leibler divergence from the degrees at or above a cut-off. Without -MinimumDegree the
/// cut-off is the one of least divergence among those that leave 10 people and 3 distinct degrees. With too short a tail,
/// Exponent is empty.
/// </para>
/// </remarks>
/// <example>
/// <para>The tail of a scale-free network.</para>
/// <code>New-ContactGraph -BarabasiAlbert -NodeCount 2000 -EdgesPerNode 2 -Seed 1 | Measure-DegreeTail</code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "DegreeTail")]
[OutputType(typeof(DegreeTail))]
public sealed class MeasureDegreeTailCommand : GraphCmdlet
{
    /// <summary>The lowest degree of the tail.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? MinimumDegree { get; set; }

    /// <summary>A node attribute. Each of its values gets a fit.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? GroupBy { get; set; }

    /// <summary>Emits the fit for every cut-off, not only the best.</summary>
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Process(ContactGraph graph)
    {
        if (All)
        {
            Refuse("with -All", nameof(MinimumDegree));
        }

        WriteAll(DegreeTail.Fit(graph, MinimumDegree, GroupBy).Where(fit => All || fit.IsBest));
    }
}
