using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>Times and groups of a line list's people, as the estimators read them.</summary>
internal static class CaseTimes
{
    /// <summary>
    /// An attribute of dates or numbers on the graph's clock, with NaN for a missing one. By default, the detection times.
    /// </summary>
    public static double[] Of(ContactGraph graph, string? name, string parameter)
    {
        NodeColumn column = name is not null ? graph.Column(name, parameter) : graph.FindColumn(NodeColumn.DetectionTime)
            ?? throw new EpiException(
            "MissingDetectionTime", $"The graph has no times of onset. Import it with -DetectionTimeColumn.");
        double start = NodeColumn.FromDate(graph.StartDate ?? DateTime.UnixEpoch);
        return column switch
        {
            { IsNumeric: true, Name: NodeColumn.DetectionTime } => column.Values,
            { IsNumeric: true } => Array.ConvertAll(column.Values, time => time - graph.TimeOrigin),
            { Kind: ColumnKind.Date } =>
                Array.ConvertAll(column.Values, date => (date - start) / Formats.DateText.MillisecondsPerDay),
            _ => throw new EpiException(
                "InvalidValue", $"{column.Name} holds text, not dates or times. Import it with -DateOrder or -MissingValue.",
                EpiErrorKind.InvalidData),
        };
    }

    /// <summary>The layers in which people could infect each other. Timed contacts are refused.</summary>
    public static IReadOnlyList<ContactLayer> LayersOf(ContactGraph graph)
    {
        if (graph.Layers.FirstOrDefault(layer => layer.IsTimed) is { } timed)
        {
            throw new EpiException(
                "InvalidLayer", $"The layer {timed} has contact times, which this does not use. Import it with -Aggregate.");
        }

        return graph.Layers;
    }

    /// <summary>In a layer without edges: one number for all of a group, or −1 for someone in none.</summary>
    public static int GroupOf(this ContactLayer layer, int node) =>
        layer.Groups is null ? 0 : layer.Groups.GroupOf(node) is [int first, ..] ? first : -1;

    /// <summary>What a layer's rate is multiplied by for each of this person's pairs in a group.</summary>
    public static double PairShare(this ContactLayer layer, int node) =>
        layer.PerCapita ? 1.0 / Math.Max(1, layer.Degree(node)) : 1;

    public static IEnumerable<(int Other, double Weight)> Neighbors(this Adjacency edges, int node) =>
        Enumerable.Range(edges.Offsets[node], edges.Degree(node))
            .Select(slot => (edges.Neighbors[slot], edges.Weights?[slot] ?? 1));
}
