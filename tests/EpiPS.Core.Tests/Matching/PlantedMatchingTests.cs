using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Matching;
using EpiPS.Randomness;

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

    [Theory]
    [InlineData(1500, 2.2, 0.1, 0)]
    [InlineData(1500, 4, 0.2, 0)]
    [InlineData(1500, 4, 0.1, 0.1)]
    [InlineData(1500, 10, 0, 0.2)]
    [InlineData(9000, 4, 0.05, 0.05)]
    public void A_sparse_copy_is_found_whichever_graph_comes_first(int order, double degree, double dropped, double added)
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(order, degree, 1);
        (ContactGraph copy, int planted) = NoisyCopy(graph, dropped, added, order);
        double truth = (double)planted / Math.Min(graph.EdgeCount, copy.EdgeCount);

        // Small components and loose ends of a thin graph have no cycle to be found by.
        double least = truth - (degree < 3 ? 0.03 : 0.01);
        Assert.InRange(GraphDistance.Measure(graph, copy, s_auto).AlignedShare, least, 1);
        Assert.InRange(GraphDistance.Measure(copy, graph, s_auto).AlignedShare, least, 1);
    }

    [Theory]
    [InlineData("hubs")]
    [InlineData("households")]
    [InlineData("ring")]
    public void A_sparse_copy_is_found_among_hubs_and_triangles_with_people_missing(string kind)
    {
        ContactGraph graph = kind switch
        {
            "hubs" => BarabasiAlbert.Create(1000, 2, 1),
            "households" => Groups.Households(1000, Distribution.Constant(3), 2, 1),
            _ => WattsStrogatz.Create(1000, 4, 0.3, 1),
        };
        (ContactGraph copy, _) = NoisyCopy(graph, 0.1, 0, 970);
        Assert.InRange(GraphDistance.Measure(graph, copy, s_auto with { Padding = 0 }).AlignedShare, 0.99, 1);
    }

    [Theory]
    [InlineData(300, 0.1, 0)]
    [InlineData(300, 0, 0.2)]
    [InlineData(300, 0.05, 0.05)]
    [InlineData(1500, 0.05, 0)]
    public void Most_of_a_noisy_tree_is_found(int order, double dropped, double added)
    {
        // Fast and FUGAL each fall about 0.1 short of the truth on such trees.
        var random = new Random(1);
        ContactGraph tree =
            ContactGraph.FromEdges(Enumerable.Range(1, order - 1).Select(node => ($"{node}", $"{random.Next(node)}")));
        (ContactGraph copy, int planted) = NoisyCopy(tree, dropped, added, order);
        double truth = (double)planted / Math.Min(tree.EdgeCount, copy.EdgeCount);
        Assert.InRange(GraphDistance.Measure(tree, copy, s_auto).AlignedShare, truth - 0.05, 1);
    }

    [Fact]
    public void Labels_lead_to_a_copy_whose_degrees_say_nothing()
    {
        ContactGraph graph = ExactDegrees.Regular(1000, 4, 1);
        (ContactGraph copy, _) = NoisyCopy(graph, 0.1, 0, 1000);
        var random = new Random(3);
        double[] ages = [.. Enumerable.Range(0, 1000).Select(_ => random.NextDouble())];
        double[] shuffled = [.. ages];
        Array.Sort(Numbers(1000, new(2)), shuffled);
        GraphDistance found = GraphDistance.Measure(
            graph.WithColumns(TestGraphs.Numbers("Age", ages)), copy.WithColumns(TestGraphs.Numbers("Age", shuffled)),
            s_auto with { Label = ["Age"] });
        Assert.Equal(1, found.AlignedShare);
    }

    [Theory]
    [InlineData("Day")]
    [InlineData(NodeColumn.DetectionTime)]
    public void Labels_or_times_of_detection_tell_different_people_from_two_records_of_the_same(string column)
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(50, 4, 1);
        ContactGraph From(double day) =>
            graph.WithColumns(TestGraphs.Numbers(column, [.. Enumerable.Range(0, 50).Select(node => day + node)]));
        bool AreOthers(double day) =>
            AutoMatcher.HaveOtherPeople(new(From(0), From(day), new() { Label = column == "Day" ? [column] : null }, default));
        Assert.False(AreOthers(day: 10));
        Assert.True(AreOthers(day: 40));
    }

    [Theory]
    [InlineData("Day", 1010, 2)]
    [InlineData(NodeColumn.DetectionTime, 300, 300)]
    public void Two_records_of_the_same_people_are_searched_for_a_copy(string column, int order, int days)
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(order, 4, 1);
        (ContactGraph copy, int planted) = NoisyCopy(graph, 0.05, 0, order);
        NodeColumn values = TestGraphs.Numbers(column, [.. Enumerable.Range(0, order).Select(node => (double)(node % days))]);
        MatchingOptions options = s_auto with { Label = column == "Day" ? [column] : null, LabelWeight = 0.01 };
        GraphDistance found = GraphDistance.Measure(graph.WithColumns(values), copy.WithColumns(values), options);
        Assert.InRange(found.AlignedShare * copy.EdgeCount, 0.98 * planted, planted + 1);
    }

    [Fact]
    public void Unrelated_sparse_graphs_are_aligned_better_than_by_Fast()
    {
        // On such pairs SciPy's FAQ aligns 0.01 to 0.03 more than Fast does.
        ContactGraph one = ErdosRenyi.WithMeanDegree(1000, 8, 1);
        ContactGraph other = ErdosRenyi.WithMeanDegree(1000, 8, 2);
        double gain = GraphDistance.Measure(one, other, s_auto).AlignedShare - GraphDistance.Measure(one, other).AlignedShare;
        Assert.InRange(gain, 0.02, 1);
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

    private static int[] Numbers(int count, Random random)
    {
        int[] numbers = [.. Enumerable.Range(0, count)];
        random.Shuffle(numbers);
        return numbers;
    }

    /// <returns>The copy, and the number of edges that it still shares with the graph.</returns>
    private static (ContactGraph Copy, int Planted) NoisyCopy(ContactGraph graph, double dropped, double added, int order)
    {
        var random = new Random(2);
        int[] numbers = Numbers(graph.NodeCount, random);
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
