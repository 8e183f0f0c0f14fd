using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Randomness;
using Generators = EpiPS.Graphs.Generators;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Makes a contact graph from a random model or from piped edges.</summary>
/// <remarks>
/// <para>Graphs are simple and undirected. Generated nodes have the ids 0, 1, 2 and so on.</para>
/// <para>
/// The configuration model (-DegreeSequence, -DegreeDistribution) pairs half-edges at random, then drops loops and merges
/// repeated pairs, so a few nodes end below their degree. A warning counts what was erased.
/// </para>
/// </remarks>
/// <example>
/// <para>A scale-free network.</para>
/// <code>New-ContactGraph -BarabasiAlbert -NodeCount 10000 -EdgesPerNode 5 -Seed 1</code>
/// </example>
/// <example>
/// <para>A network with a given degree distribution.</para>
/// <code>New-ContactGraph -NodeCount 5000 -DegreeDistribution 'Polylog(exponent=2, cutoff=20)' -Seed 1</code>
/// </example>
/// <example>
/// <para>A graph from objects with Source and Target.</para>
/// <code>'Source,Target', 'ann,bo', 'bo,cy' | ConvertFrom-Csv | New-ContactGraph</code>
/// </example>
[Cmdlet(VerbsCommon.New, "ContactGraph", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(ContactGraph))]
public sealed partial class NewContactGraphCommand : EpiCmdlet
{
    /// <summary>The number of people.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ErdosRenyi))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(BarabasiAlbert))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(WattsStrogatz))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Complete))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(DegreeDistribution))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Population))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Regular))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(HouseholdSize))]
    [Number(Whole = true)]
    public int NodeCount { get; set; }

    /// <summary>A uniform random graph. Give one of -MeanDegree, -EdgeProbability and -EdgeCount.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ErdosRenyi))]
    public SwitchParameter ErdosRenyi { get; set; }

    /// <summary>The expected number of contacts of a person.</summary>
    [Parameter(ParameterSetName = nameof(ErdosRenyi))]
    [Parameter(ParameterSetName = nameof(HouseholdSize))]
    [Number]
    public double? MeanDegree { get; set; }

    /// <summary>The probability that a pair is an edge.</summary>
    [Parameter(ParameterSetName = nameof(ErdosRenyi))]
    [Number]
    public double? EdgeProbability { get; set; }

    /// <summary>The exact number of edges.</summary>
    [Parameter(ParameterSetName = nameof(ErdosRenyi))]
    [Number(Whole = true)]
    public int? EdgeCount { get; set; }

    /// <summary>
    /// Preferential attachment: starting from a star, each new node links to older ones in proportion to their degree.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BarabasiAlbert))]
    public SwitchParameter BarabasiAlbert { get; set; }

    /// <summary>The number of edges that each new node brings. The mean degree is about twice this.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BarabasiAlbert))]
    [Number(Whole = true)]
    public int EdgesPerNode { get; set; }

    /// <summary>A small world: a ring of nearest neighbours with some edges moved at random.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(WattsStrogatz))]
    public SwitchParameter WattsStrogatz { get; set; }

    /// <summary>Each node's degree on the ring, half on either side, so an even number.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(WattsStrogatz))]
    [Number(Whole = true)]
    public int NeighborCount { get; set; }

    /// <summary>The probability that an edge's far end moves to a random node.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(WattsStrogatz))]
    [Number]
    public double RewireProbability { get; set; }

    /// <summary>Every pair is an edge.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Complete))]
    public SwitchParameter Complete { get; set; }

    /// <summary>
    /// The configuration model with degrees drawn from this distribution. If their sum is odd, one half-edge stays unpaired.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(DegreeDistribution))]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? DegreeDistribution { get; set; }

    /// <summary>The configuration model with these degrees, one for each node. Their sum must be even.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(DegreeSequence))]
    [Number(Whole = true)]
    public int[] DegreeSequence { get; set; } = [];

    /// <summary>
    /// People without edges, for New-GrowthModel: each has a Sex (a fair coin), an Orientation and a HiddenDegree.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Population))]
    public SwitchParameter Population { get; set; }

    /// <summary>The distribution of the number of earlier partners. The default is 'PowerLaw(exponent=2, max=100)'.</summary>
    [Parameter(ParameterSetName = nameof(Population))]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? HiddenDegree { get; set; }

    /// <summary>The probability that a person is bisexual. The default is 0.05.</summary>
    [Parameter(ParameterSetName = nameof(Population))]
    [Number]
    public double BisexualFraction { get; set; } = Generators.Population.DefaultBisexualFraction;

    /// <summary>Makes the same graph again. Without it a seed is drawn, and shown on the graph.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Begin()
    {
        if (ParameterSetName is nameof(InputObject) or nameof(Population))
        {
            Refuse("unless edges are generated", nameof(ContactsPerEdge));
        }

        if (ContactsPerEdge is null)
        {
            Refuse("without -ContactsPerEdge", nameof(Span), nameof(DurationDistribution));
        }

        if (ContactsPerEdge is null && ParameterSetName is nameof(InputObject) or nameof(Complete))
        {
            Refuse("on a graph that is not random", nameof(Seed));
        }
    }

    private protected override void End() => WriteObject(WithTimes(Create(SeedOrDrawn(Seed)), SeedOrDrawn(Seed)));

    private ContactGraph Create(long seed) =>
        ParameterSetName switch
        {
            nameof(ErdosRenyi) => CreateErdosRenyi(seed),
            nameof(BarabasiAlbert) => Generators.BarabasiAlbert.Create(NodeCount, EdgesPerNode, seed, Cancellation),
            nameof(WattsStrogatz) => Generators.WattsStrogatz.Create(
                NodeCount, NeighborCount, RewireProbability, seed, Cancellation),
            nameof(Complete) => Generators.ErdosRenyi.Complete(NodeCount, Cancellation),
            nameof(DegreeDistribution) => Report(
                ConfigurationModel.FromDistribution(NodeCount, DegreeDistribution!, seed, Cancellation)),
            nameof(Regular) => ExactDegrees.Regular(NodeCount, Degree, seed, Cancellation),
            nameof(HouseholdSize) => Groups.Households(NodeCount, HouseholdSize!, MeanDegree ?? 0, seed, Cancellation),
            nameof(BlockSize) => Groups.Blocks(BlockSize, MixingMatrix, seed, Cancellation),
            nameof(DegreeSequence) when Exact => ExactDegrees.FromSequence(DegreeSequence, seed, Cancellation),
            nameof(DegreeSequence) => Report(ConfigurationModel.FromSequence(DegreeSequence, seed, Cancellation)),
            nameof(Population) => Generators.Population.Create(NodeCount, seed, HiddenDegree, BisexualFraction),
            _ => CreateFromPipeline(),
        };

    private ContactGraph CreateErdosRenyi(long seed) =>
        (MeanDegree, EdgeProbability, EdgeCount) switch
        {
            ({ } degree, null, null) => Generators.ErdosRenyi.WithMeanDegree(NodeCount, degree, seed, Cancellation),
            (null, { } probability, null) => Generators.ErdosRenyi.WithEdgeProbability(
                NodeCount, probability, seed, Cancellation),
            (null, null, { } count) => Generators.ErdosRenyi.WithEdgeCount(NodeCount, count, seed, Cancellation),
            _ => throw new EpiException(
                "AmbiguousParameters", $"-ErdosRenyi needs exactly one of -MeanDegree, -EdgeProbability and -EdgeCount."),
        };

    private ContactGraph Report(ErasedGraph erased)
    {
        if (erased.Loops + erased.Repeats > 0)
        {
            bool impossible = ExactDegrees.Construct(DegreeSequence, Cancellation) is null;
            WriteWarning(
                $"Erased {erased.Loops} loops and {erased.Repeats} repeated pairs to keep the graph simple; "
                    + $"{erased.Graph.EdgeCount} edges remain."
                    + (impossible ? " No simple graph has these degrees." : ""));
        }

        return erased.Graph;
    }
}
