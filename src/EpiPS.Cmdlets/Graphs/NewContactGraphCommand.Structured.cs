using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.Graphs;

public sealed partial class NewContactGraphCommand
{
    /// <summary>A random graph in which everyone has the same -Degree.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Regular))]
    public SwitchParameter Regular { get; set; }

    /// <summary>Everyone's number of contacts.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Regular))]
    [Number(Whole = true)]
    public int Degree { get; set; }

    /// <summary>Gives every node exactly its degree, by edge swaps, and refuses a sequence that no simple graph has.</summary>
    [Parameter(ParameterSetName = nameof(DegreeSequence))]
    public SwitchParameter Exact { get; set; }

    /// <summary>
    /// Households with sizes from this distribution, in which everyone meets. -MeanDegree adds random contacts.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(HouseholdSize))]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? HouseholdSize { get; set; }

    /// <summary>The stochastic block model, with this many people in each block.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BlockSize))]
    [Number(Whole = true)]
    public int[] BlockSize { get; set; } = [];

    /// <summary>The symmetric matrix of edge probabilities between blocks, row after row in one list.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BlockSize))]
    [Number]
    public double[] MixingMatrix { get; set; } = [];

    /// <summary>
    /// Makes a generated graph temporal: each edge gets a number of contacts from this distribution, at uniform times.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? ContactsPerEdge { get; set; }

    /// <summary>The length of the recording that -ContactsPerEdge fills. The default is 1.</summary>
    [Parameter]
    [Number]
    public double Span { get; set; } = 1;

    /// <summary>The distribution of how long each of -ContactsPerEdge lasts. Without it they are instants.</summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? DurationDistribution { get; set; }

    private ContactGraph WithTimes(ContactGraph graph, long seed)
    {
        if (ContactsPerEdge is null)
        {
            return graph;
        }

        ErasedGraph timed = RandomContacts.Create(graph, ContactsPerEdge, Span, DurationDistribution, seed, Cancellation);
        if (timed.Repeats > 0)
        {
            WriteWarning($"Merged {timed.Repeats} contacts that overlapped another of the same pair.");
        }

        return timed.Graph;
    }
}
