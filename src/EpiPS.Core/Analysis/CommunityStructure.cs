using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Analysis;

public sealed record ContactCommunity(int Community, int Size, string[] Members);

/// <summary>How many of a community have one value of an attribute.</summary>
public sealed record CommunityShare(int Community, string Attribute, string? Value, int Count, double Fraction);

/// <summary>Communities, largest first, and how their modularity compares with that of rewired graphs.</summary>
/// <param name="Graph">The graph with the attribute Community.</param>
public sealed record CommunityStructure(
    double Modularity, int CommunityCount, double? NullModularity, double? PValue, long Seed,
    ContactCommunity[] Communities, CommunityShare[] MakeUp, ContactGraph Graph)
{
    private const string ColumnName = "Community";

    public static CommunityStructure Find(
        ContactGraph graph, long seed, double resolution = 1, bool weighted = false, int nullSamples = 0,
        string[]? attributes = null, WorkOptions? work = null)
    {
        var workers = new Workers(work);
        var louvain = new Louvain(Require.Positive(resolution, "Resolution"), workers.Cancellation);
        Require.AtLeast(nullSamples, 0, "NullSamples");
        NodeColumn[] columns = [.. (attributes ?? []).Select(name => graph.Column(name, "Attribute"))];
        var plain = new ContactGraph(graph.Adjacency with { Weights = EdgeValues.Of(graph, weighted) });
        int starts = Math.Clamp(1_000_000 / (graph.EdgeCount + 1), 1, 10);
        RandomKey key = RandomKey.FromSeed(seed);
        (int[] labels, double modularity) = louvain.Best(plain.Adjacency, starts, key[0]);
        double[] nulls =
        [
            .. workers.Map(
                nullSamples,
                (_, i) =>
                    louvain
                        .Best(
                            NullModels
                                .Shuffle(plain, ShuffleKind.Edges, (long)key[1][i].Value, workers.Cancellation)
                                .Graph.Adjacency,
                            starts,
                            key[2][i])
                        .Modularity,
                done => new("Rewired graphs", (double)done / nullSamples)),
        ];

        int[][] groups =
        [
            .. Enumerable
                .Range(0, labels.Length)
                .GroupBy(node => labels[node])
                .Select(group => group.ToArray())
                .OrderByDescending(group => group.Length),
        ];
        Dictionary<int, double> ranks = groups.Select((group, index) => (labels[group[0]], index + 1.0)).ToDictionary();
        NodeColumn numbers = new(ColumnName, ColumnKind.Integer, Array.ConvertAll(labels, label => ranks[label]));
        return new(
            modularity, groups.Length, nullSamples > 0 ? nulls.Average() : null,
            nullSamples > 0 ? (1.0 + nulls.Count(value => value >= modularity - Tolerances.Tie)) / (1 + nullSamples) : null,
            seed,
            [
                .. groups.Select(
                    (group, index) =>
                        new ContactCommunity(index + 1, group.Length, Array.ConvertAll(group, node => graph.Ids[node]))),
            ],
            [
                .. groups.SelectMany(
                    (group, index) =>
                        columns.SelectMany(column =>
                            group
                                .GroupBy(column.TextAt)
                                .Select(same => new CommunityShare(
                                    index + 1, column.Name, same.Key, same.Count(), (double)same.Count() / group.Length)))),
            ],
            graph.WithColumns(numbers));
    }
}
