using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.LineLists;

/// <summary>Estimates how many a case infects, and how unevenly.</summary>
/// <remarks>
/// <para>
/// It fits a negative binomial distribution to links, to each case's count, or to the sizes of chains that have ended. The
/// Dispersion suits a model's -Dispersion. Links that were not found lower the Mean, so from a line list it is less than the
/// reproduction number.
/// </para>
/// </remarks>
/// <example>
/// <para>From a line list, and from the sizes of chains.</para>
/// <code>
/// Import-ContactGraph examples/data/linelist.csv -DetectionTimeColumn onset |
///     Measure-EpiOffspring -SerialInterval 'Gamma(mean=5, sd=2)'
/// Measure-EpiOffspring -ChainSize 1, 1, 1, 1, 1, 1, 2, 2, 3, 5, 12
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiOffspring", DefaultParameterSetName = nameof(Graph))]
[OutputType(typeof(OffspringEstimate))]
public sealed class MeasureEpiOffspringCommand : EpiCmdlet
{
    /// <summary>A graph that was read from a line list or a list of pairs. Everyone in it counts as a case.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Graph))]
    [Live]
    public ContactGraph? Graph { get; set; }

    /// <summary>An attribute of the infectors, for each of whose values there is an estimate.</summary>
    [Parameter(ParameterSetName = nameof(Graph))]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? GroupBy { get; set; }

    /// <summary>In mid-outbreak: allows for the infections by recent cases that cannot have shown yet.</summary>
    [Parameter(ParameterSetName = nameof(Graph))]
    [Distribution]
    public Distribution? SerialInterval { get; set; }

    /// <summary>Until when cases would have been seen. The default is the time of the last.</summary>
    [Parameter(ParameterSetName = nameof(Graph))]
    [Time]
    public object? AsOf { get; set; }

    /// <summary>The number that each case infected.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Count))]
    [Number(Whole = true)]
    public int[] Count { get; set; } = [];

    /// <summary>The size of each chain, with its first case.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ChainSize))]
    [Number(Whole = true)]
    public int[] ChainSize { get; set; } = [];

    private protected override void Process()
    {
        if (Graph is null)
        {
            WriteObject(IsGiven(nameof(Count))
                ? OffspringFit.Of(null, Array.ConvertAll(Count, count => ((double)count, 1.0)))
                : OffspringFit.OfChains(ChainSize));
            return;
        }

        Refuse("without detection times", Graph.Span is null ? [nameof(SerialInterval), nameof(AsOf)] : []);
        var chains = Chains.Of(Graph);
        double? end = Graph.Timescale.Moment(AsOf, nameof(AsOf));
        Require.AtLeast(end ?? double.MaxValue, Graph.Span ?? 0, nameof(AsOf));
        Require.AtLeast(chains.Links.Length, 1, "The number of links");
        (OffspringEstimate[] estimates, string?[] warnings) = OffspringFit.Of(chains, GroupBy, SerialInterval, end);
        int shared = chains.SourceCounts.Count(sources => sources > 1);
        string? several = shared > 0 ? $"Cases with several possible sources: {shared}. They count for each." : null;
        WarnOnce([chains.Warning, .. warnings, several]);
        WriteAll(estimates);
    }
}
