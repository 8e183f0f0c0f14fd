using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Matching;

namespace EpiPS.Tests.Matching;

/// <summary>A graph against a shuffled copy with noise, where the true matching is known.</summary>
public class PlantedMatchingTests
{
    private static readonly MatchingOptions s_auto = new() { Algorithm = MatchingAlgorithm.Auto };

    [Theory]
    [InlineData(20, 0.1, 0, 120)]
    [InlineData(20, 0, 0.1, 120)]
    [InlineData(10, 0.1, 0.1, 120)]
    [InlineData(10, 0.05, 0, 114)]
    [InlineData(60, 0.05, 0.05, 120)]
    public void The_default_aligns_as_many_edges_as_the_true_matching(double degree, double dropped, double added, int order)
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(120, degree, 1);
        (ContactGraph copy, int planted) = NoisyCopy(graph, dropped, added, order);
        GraphDistance found = GraphDistance.Measure(graph, copy, s_auto);
        Dictionary<string, string?> images = found.Matching.ToDictionary(pair => pair.Reference!, pair => pair.Difference);
        int aligned = graph.GetEdges().Count(edge => images[edge.Source] is { } one && images[edge.Target] is { } other
            && copy.Adjacency.HasEdge(copy.Ids.IndexOf(one), copy.Ids.IndexOf(other)));
        Assert.True(aligned >= planted, $"{aligned} of {planted}");
        Assert.Equal((double)aligned / Math.Min(graph.EdgeCount, copy.EdgeCount), found.AlignedShare);
    }

    [Fact]
    public void Labels_settle_what_structure_leaves_open()
    {
        // Every turn of a ring lattice is an isomorphism.
        ContactGraph ring = WattsStrogatz.Create(120, 12, 0, 1);
        NodeColumn Ages(int turn) =>
            TestGraphs.Numbers("Age", [.. Enumerable.Range(0, 120).Select(node => (node + turn) % 120.0)]);
        MatchingOptions options = s_auto with { Label = ["Age"] };
        Assert.Equal(0, GraphDistance.Measure(ring.WithColumns(Ages(0)), ring.WithColumns(Ages(37)), options).Distance);
    }

    [Fact]
    public void A_large_sparse_pair_is_left_to_Fast_only_if_labels_show_different_people()
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(1010, 4, 1);
        (ContactGraph copy, int planted) = NoisyCopy(graph, 0.05, 0, 1010);
        NodeColumn Days(double later) =>
            TestGraphs.Numbers("Day", [.. Enumerable.Range(0, 1010).Select(node => later + node % 2)]);
        GraphDistance By(MatchingAlgorithm algorithm, double later) => GraphDistance.Measure(
            graph.WithColumns(Days(0)), copy.WithColumns(Days(later)),
            new() { Algorithm = algorithm, Label = ["Day"], LabelWeight = 0.01 });
        Assert.InRange(By(MatchingAlgorithm.Auto, later: 0).AlignedShare * copy.EdgeCount, 0.98 * planted, planted + 1);
        Assert.Equal(By(MatchingAlgorithm.Fast, later: 0.5).Objective, By(MatchingAlgorithm.Auto, later: 0.5).Objective);
    }

    [Fact]
    public void Two_sparse_outbreaks_are_told_from_two_records_of_one_by_their_times_of_detection()
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(300, 4, 1);
        (ContactGraph copy, int planted) = NoisyCopy(graph, 0.05, 0, 300);
        NodeColumn Times(double later) =>
            TestGraphs.Numbers(NodeColumn.DetectionTime, [.. Enumerable.Range(0, 300).Select(node => later + node)]);
        GraphDistance By(MatchingAlgorithm algorithm, double later) =>
            GraphDistance.Measure(graph.WithColumns(Times(0)), copy.WithColumns(Times(later)), new() { Algorithm = algorithm });
        Assert.InRange(By(MatchingAlgorithm.Auto, later: 0).AlignedShare * copy.EdgeCount, 0.98 * planted, planted + 1);
        Assert.Equal(By(MatchingAlgorithm.Fast, later: 0.5).Objective, By(MatchingAlgorithm.Auto, later: 0.5).Objective);
    }

    [Fact]
    public void The_bound_the_optimum_the_default_and_Fast_are_in_that_order()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            ContactGraph Draw()
            {
                ContactGraph graph = ErdosRenyi.WithMeanDegree(random.Next(6, 10), 4 * random.NextDouble(), random.Next());
                return graph.WithColumns(TestGraphs.Numbers("Age", [.. graph.GetNodes().Select(_ => random.NextDouble())]));
            }

            (ContactGraph one, ContactGraph other) = (Draw(), Draw());
            MatchingOptions options = new() { Padding = trial % 3 / 2.0, Label = trial % 2 == 0 ? ["Age"] : null };
            GraphDistance By(MatchingAlgorithm algorithm) =>
                GraphDistance.Measure(one, other, options with { Algorithm = algorithm });
            GraphDistance auto = By(MatchingAlgorithm.Auto);
            GraphDistance exact = By(MatchingAlgorithm.Exact);
            Assert.InRange(exact.Distance, auto.LowerBound - 1e-12, auto.Distance + 1e-12);
            Assert.True(auto.Objective <= By(MatchingAlgorithm.Fast).Objective);
            Assert.Equal(exact.Distance, exact.LowerBound);
        }
    }

    [Fact]
    public void The_size_share_is_that_of_the_padded_entries()
    {
        // A path against a triangle and a lone node: 7 padded entries of 0.5 against 0 each, and one edge too many or too few.
        ContactGraph path = TestGraphs.Parse(3, "0-1 1-2");
        GraphDistance found = GraphDistance.Measure(path, TestGraphs.Parse(4, "0-1 1-2 0-2"), s_auto);
        Assert.Equal(7 * 0.25 / (7 * 0.25 + 2), found.SizeShare, 1e-12);
        Assert.Equal(1, GraphDistance.Measure(path, TestGraphs.Parse(9, "4-5 5-6"), s_auto).SizeShare, 1e-12);
        Assert.Equal(0, GraphDistance.Measure(path, TestGraphs.Parse(3, "0-1"), s_auto).SizeShare);
    }

    /// <returns>The copy, and the number of edges that it still shares with the graph.</returns>
    private static (ContactGraph Copy, int Planted) NoisyCopy(ContactGraph graph, double dropped, double added, int order)
    {
        var random = new Random(2);
        int[] numbers = [.. Enumerable.Range(0, graph.NodeCount)];
        random.Shuffle(numbers);
        (int, int)[] kept = graph.Adjacency.Edges()
            .Select(edge => (numbers[edge.Source], numbers[edge.Target]))
            .Where(edge => Math.Max(edge.Item1, edge.Item2) < order && random.NextDouble() >= dropped)
            .ToArray();
        var noise = Enumerable.Range(0, (int)(added * graph.EdgeCount)).Select(_ => (random.Next(order), random.Next(order)));
        var edges =
            kept.Concat(noise).Where(edge => edge.Item1 != edge.Item2).Select(edge => ($"n{edge.Item1}", $"n{edge.Item2}"));
        return (ContactGraph.FromEdges(edges, Enumerable.Range(0, order).Select(node => $"n{node}")), kept.Length);
    }
}
