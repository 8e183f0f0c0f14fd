using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using MathNet.Numerics.Statistics;

namespace EpiPS.Analysis;

// Each file computes one measure of a graph. GraphSummary gathers those of Measure-ContactGraph.

/// <summary>A graph's structure, with weights ignored and times aggregated. What is undefined is null.</summary>
public sealed class GraphSummary
{
    /// <param name="exact">Searches from every node for the path lengths, however large the graph.</param>
    /// <param name="seed">Picks the sources of sampled path lengths.</param>
    /// <param name="eigenvector">Also finds the leading eigenvalue and the variance of eigenvector centrality.</param>
    /// <param name="attribute">The node attribute to measure assortativity by.</param>
    public GraphSummary(
        ContactGraph graph, bool exact = false, long? seed = null, bool eigenvector = false, string? attribute = null,
        WorkOptions? work = null)
    {
        if (attribute is not null)
        {
            NodeColumn column = graph.Column(attribute, "Attribute");
            AttributeAssortativity = Mixing.Assortativity(graph.Adjacency, column, numeric: false);
            AttributeCorrelation = column.IsNumeric ? Mixing.Assortativity(graph.Adjacency, column, numeric: true) : null;
        }

        if (graph.FindColumn(NodeColumn.DetectionType) is { } detections)
        {
            double[] codes = Category.DetectionType.Recode(detections).Values;
            Spontaneous = codes.Count(code => code == 0);
            Traced = codes.Count(code => code == 1);
        }

        work ??= new();
        seed ??= RandomKey.DrawSeed();
        Adjacency adjacency = graph.Adjacency;
        NodeCount = graph.NodeCount;
        EdgeCount = graph.EdgeCount;
        ContactCount = graph.ContactCount;
        Span = graph.Span;
        (MeanDegree, DegreeVariance, DegreeSkewness, MeanExcessDegree, MaximumDegree) = DegreeMoments.Of(adjacency);
        DisjointSets components = adjacency.Components();
        ComponentCount = components.Count;
        LargestComponent = components.Largest;
        (double[] local, TriangleCount, Transitivity) = Clustering.Of(adjacency, work.Cancellation);
        AverageClustering = local.DefaultIfEmpty().Average();
        Assortativity = DegreeMoments.Assortativity(adjacency);
        (Diameter, MeanPathLength, PathsSampled) = PathLengths.Of(adjacency, exact, seed.Value, work);
        Seed = PathsSampled ? seed : null;
        if (eigenvector && NodeCount > 0)
        {
            (double value, double[] vector) = LeadingEigenvector.Of(adjacency, work.Cancellation);
            LeadingEigenvalue = value;
            EigenvectorVariance = vector.PopulationVariance();
        }

        if (graph.Contacts is { Ends: { } ends } times)
        {
            TotalDuration = ends.Zip(times.Starts, (end, start) => end - start).Sum();
        }
    }

    /// <summary>The time up to which the graph was taken, if it was cut.</summary>
    public double? Time { get; init; }

    public int NodeCount { get; }

    public int EdgeCount { get; }

    public double Density => NodeCount > 1 ? MeanDegree / (NodeCount - 1) : 0;

    public double MeanDegree { get; }

    public double DegreeVariance { get; }

    public double? DegreeSkewness { get; }

    public double? MeanExcessDegree { get; }

    public int MaximumDegree { get; }

    public int ComponentCount { get; }

    public int LargestComponent { get; }

    public long TriangleCount { get; }

    public double AverageClustering { get; }

    public double Transitivity { get; }

    public double? Assortativity { get; }

    /// <summary>Of the largest component; a lower bound if <see cref="PathsSampled"/>.</summary>
    public int Diameter { get; }

    public double? MeanPathLength { get; }

    public bool PathsSampled { get; }

    public long? Seed { get; }

    public double? LeadingEigenvalue { get; }

    public double? EigenvectorVariance { get; }

    public double? AttributeAssortativity { get; }

    public double? AttributeCorrelation { get; }

    public int? Spontaneous { get; }

    public int? Traced { get; }

    public double? Span { get; }

    public int? ContactCount { get; }

    public double? TotalDuration { get; }

    public double? MeanDuration => ContactCount > 0 ? TotalDuration / ContactCount : null;
}
