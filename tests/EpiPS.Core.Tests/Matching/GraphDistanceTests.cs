using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Matching;
using static EpiPS.Tests.Support.TestGraphs;

namespace EpiPS.Tests.Matching;

public class GraphDistanceTests
{
    private static readonly ContactGraph s_first = Parse(
        5, "0-1 1-2 2-3 1-4", Numbers("a", 1, 0, 1, 0, 1), Numbers("b", 10, 20, 35, 50, 80));
    private static readonly ContactGraph s_second = Parse(
        6, "0-1 1-2 0-2 3-4 4-5", Numbers("a", 0, 1, 1, 0, 1, 0), Numbers("b", 15, 25, 30, 55, 60, 90));
    private static readonly MatchingOptions s_labelled = new() { Label = ["a", "b"] };

    [Theory]
    [InlineData(0, 0, 0.333333, 0.333333, null)]
    [InlineData(0.2, 0, 0.005614, 0.333333, 1.305266)]
    [InlineData(0.2, 0.5, -0.000812, 0.325301, 1.305266)]
    [InlineData(1, 0, -1.459766, null, 1.459766)]
    public void The_reference_pair_has_the_reference_values(
        double labelWeight, double padding, double objective, double? structure, double? labels)
    {
        foreach (MatchingAlgorithm algorithm in new[] { MatchingAlgorithm.Exact, MatchingAlgorithm.Fast })
        {
            MatchingOptions options = s_labelled with { LabelWeight = labelWeight, Padding = padding, Algorithm = algorithm };
            Assert.All(
                [GraphDistance.Measure(s_first, s_second, options), GraphDistance.Measure(s_second, s_first, options)],
                result =>
                {
                    Assert.Equal(objective, result.Objective, 1e-6);
                    Assert.Equal(structure ?? result.StructureTerm, result.StructureTerm, 1e-6);
                    Assert.Equal(labels ?? result.LabelTerm, result.LabelTerm, 1e-6);
                });
        }
    }

    [Theory]
    [InlineData(MatchingAlgorithm.Fast)]
    [InlineData(MatchingAlgorithm.Exact)]
    [InlineData(MatchingAlgorithm.Qcv)]
    public void A_graph_is_at_distance_zero_from_itself_and_empty_graphs_work(MatchingAlgorithm algorithm)
    {
        MatchingOptions options = s_labelled with { Algorithm = algorithm };
        GraphDistance same = GraphDistance.Measure(s_first, s_first, options);
        Assert.Equal(
            (0, 0, -0.355371, 1.776853),
            (same.Distance, same.StructureTerm, Math.Round(same.Objective, 6), Math.Round(same.LabelTerm, 6)));
        Assert.All(same.Matching, pair => Assert.Equal(pair.Reference, pair.Difference));
        ContactGraph empty = Parse(0, "");
        Assert.Equal(0, GraphDistance.Measure(empty, empty, options).Distance);
        Assert.Equal(0, GraphDistance.Measure(Parse(3, ""), Parse(3, ""), options with { Label = null }).Distance);

        // 25 cells of ξ = 0.5 against 8 ones and 17 zeros.
        GraphDistance against = GraphDistance.Measure(empty, s_first, options);
        Assert.Equal(0.8 * 6.25 / 14.25 + 0.2 * Math.Sqrt(5), against.Distance, 1e-12);
        Assert.Equal(5, against.Matching.Count(pair => pair.Reference is null));
    }

    [Fact]
    public void Every_algorithm_reports_the_dense_formula_of_its_matching_and_Exact_is_the_minimum()
    {
        var random = new Random(1);
        Dictionary<MatchingAlgorithm,
        List<double>> gaps = Enum.GetValues<MatchingAlgorithm>().ToDictionary(one => one, _ => new List<double>());
        List<double> chanceGaps = [];
        for (int trial = 0; trial < 150; trial++)
        {
            (ContactGraph first, ContactGraph second) = (
                Labelled(random.Next(1, 7), 0.4, random), Labelled(random.Next(1, 7), 0.4, random));
            MatchingOptions options = s_labelled with { LabelWeight = trial % 5 / 4.0, Padding = trial % 3 / 2.0 };
            int order = Math.Max(first.NodeCount, second.NodeCount);
            double[] all =
                [.. Permutations([.. Enumerable.Range(0, order)])
                    .Select(images => DenseObjective(first, second, images, options))];
            double least = all.Min();
            chanceGaps.Add(all.Average() - least);
            Assert.InRange(new MatchProblem(first, second, options, default).LowerBound().Objective, -9, least + 1e-12);
            foreach (MatchingAlgorithm algorithm in Enum.GetValues<MatchingAlgorithm>())
            {
                GraphDistance result = GraphDistance.Measure(first, second, options with { Algorithm = algorithm });
                Assert.Equal(DenseObjective(first, second, Images(result, first, second), options), result.Objective, 1e-9);
                Assert.InRange(result.Distance, 0, 9);

                // Labels alone are an assignment problem, which all solve.
                bool mustBeLeast = algorithm == MatchingAlgorithm.Exact || options.LabelWeight == 1;
                Assert.InRange(result.Objective - least, -1e-9, mustBeLeast ? 1e-9 : double.MaxValue);
                gaps[algorithm].Add(result.Objective - least);
            }
        }

        Assert.All([MatchingAlgorithm.Fast, MatchingAlgorithm.Incremental], search =>
        {
            Assert.InRange(gaps[search].Count(gap => gap > 1e-9), 0, 3);
            Assert.InRange(gaps[search].Max(), 0, 0.05);
            Assert.InRange(gaps[search].Average(), -1e-9, 0.001);
        });

        // QCV rounds a relaxed solution, which on one pair can be worse than chance.
        Assert.InRange(gaps[MatchingAlgorithm.Qcv].Count(gap => gap > 1e-9), 0, 150 / 2);
        Assert.InRange(gaps[MatchingAlgorithm.Qcv].Average(), 0, chanceGaps.Average() / 4);
    }

    [Fact]
    public void Incremental_reports_the_dense_formula_of_its_matching_at_every_time()
    {
        var random = new Random(1);
        var options = new MatchingOptions
        {
            Label = ["a", "b", "DetectionTime"],
            Time = [3, 4, 5, 6, 7, 8, 9, 10],
            Algorithm = MatchingAlgorithm.Incremental,
        };
        ContactGraph Growing() =>
            Labelled(20, 0.15, random).WithColumns(
                Numbers("DetectionTime", [1, .. Enumerable.Range(1, 19).Select(_ => 1 + 9 * random.NextDouble()).Order()]));
        for (int trial = 0; trial < 20; trial++)
        {
            (ContactGraph first, ContactGraph second) = (Growing(), Growing());
            foreach (GraphDistance snapshot in GraphDistance.Measure(first, second, options).Snapshots)
            {
                ContactGraph one = ObservedGraph.At(first, snapshot.Time!.Value),
                    other = ObservedGraph.At(second, snapshot.Time.Value);
                int[] images = Images(snapshot, one, other);
                Assert.Equal(Enumerable.Range(0, Math.Max(one.NodeCount, other.NodeCount)), images.Order());
                Assert.Equal(DenseObjective(one, other, images, options), snapshot.Objective, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(1000, 1.5)]
    [InlineData(300, 8)]
    public void Isomorphic_graphs_are_aligned_without_labels(int order, double degree)
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(order, degree, 1);
        Assert.InRange(GraphDistance.Measure(graph, Shuffled(graph)).StructureTerm, 0, 0.01);
    }

    [Fact]
    public void Qcv_recovers_a_shuffled_graph_whose_relaxation_is_tight()
    {
        ContactGraph graph = ErdosRenyi.WithMeanDegree(30, 8, 1);
        Assert.Equal(0, GraphDistance.Measure(graph, Shuffled(graph), new() { Algorithm = MatchingAlgorithm.Qcv }).Distance);
    }

    [Fact]
    public void Equal_regular_graphs_are_matched_by_id()
    {
        ContactGraph graph = WattsStrogatz.Create(200, 6, 0, 1);
        Assert.Equal(
            0,
            GraphDistance.Measure(graph, graph.Induced([.. Enumerable.Range(0, 200).Select(node => node * 37 % 200)])).Distance);
    }

    [Fact]
    public void On_observed_graphs_Fast_is_no_worse_than_Qcv_and_times_are_weighted()
    {
        ContactGraph[] observed = [.. TestModels.QuickGrowth.Runs(2).Select(run => run.GetObservedGraph())];
        var options = new MatchingOptions
        {
            Label = ["Sex", "Orientation", "DetectionTime", "DetectionType"],
            Time = [0, 20, 50],
            Decay = 0.75,
        };
        GraphDistance fast = GraphDistance.Measure(observed[0], observed[1], options);
        Assert.InRange(
            fast.Objective, -1,
            GraphDistance.Measure(observed[0], observed[1], options with { Algorithm = MatchingAlgorithm.Qcv }).Objective);
        double[] each =
        [
            .. options.Time.Select(time =>
                GraphDistance
                    .Measure(
                        ObservedGraph.At(observed[0], time), ObservedGraph.At(observed[1], time),
                        options with
                        {
                            Time = null,
                        })
                    .Objective),
        ];
        Assert.Equal((each[0] + 4 * each[1] + 16 * each[2]) / 21, fast.Objective, 1e-12);
    }

    [Fact]
    public void Categories_are_coded_alike_in_both_graphs()
    {
        double LabelTerm(NodeColumn[] first, NodeColumn[] second) =>
            GraphDistance
                .Measure(Parse(3, "", first), Parse(3, "", second), new() { Label = [.. first.Select(column => column.Name)] })
                .LabelTerm;
        NodeColumn age = Numbers("age", 1, 2, 4);
        Assert.Equal(
            LabelTerm([Numbers("x", 1, 0, 0), age], [Numbers("x", 0, 1, 1), age]),
            LabelTerm(
                [NodeColumn.FromText("sex", ["M", "F", "F"]), age],
                [NodeColumn.FromText("Sex", ["female", "male", "Male"]), age]));
        Assert.Equal(
            LabelTerm(
                [Numbers("x", 1, 0, 0), Numbers("y", 0, 1, 1), Numbers("z", 0, 0, 0)],
                [Numbers("x", 0, 0, 1), Numbers("y", 0, 1, 0), Numbers("z", 1, 0, 0)]),
            LabelTerm([NodeColumn.FromText("ward", ["x", "y", "y"])], [NodeColumn.FromText("ward", ["z", "y", "x"])]));
    }

    [Fact]
    public void What_cannot_be_compared_is_refused()
    {
        Verify.Refused("UnknownAttribute", () => GraphDistance.Measure(s_first, Small, s_labelled), "'a'");
        Verify.Refused(
            "MissingLabel",
            () => GraphDistance.Measure(s_first, Parse(1, "", Numbers("a", double.NaN)), new() { Label = ["a"] }),
            "for '0'");
        Verify.Refused(
            "MissingDetectionTime",
            () => GraphDistance.Measure(s_first, s_second, new() { Time = [1] }),
            "ReferenceGraph");
        Verify.Refused(
            "GraphTooLarge",
            () => GraphDistance.Measure(s_first, ErdosRenyi.Complete(13), new() { Algorithm = MatchingAlgorithm.Exact }),
            "12 nodes");
        Verify.Refused(
            "ValueOutOfRange",
            () => GraphDistance.Measure(s_first, s_second, new() { Time = [2, 1] }),
            "rising order");
    }

    /// <summary>A matching as a permutation of the padded graphs' nodes.</summary>
    private static int[] Images(GraphDistance result, ContactGraph first, ContactGraph second)
    {
        int spare = second.NodeCount;
        return
        [
            .. result
                .Matching.OrderBy(pair => pair.Reference is null ? int.MaxValue : first.Ids.IndexOf(pair.Reference))
                .Select(pair => pair.Difference is null ? spare++ : second.Ids.IndexOf(pair.Difference)),
        ];
    }

    private static ContactGraph Shuffled(ContactGraph graph)
    {
        int[] order = [.. Enumerable.Range(0, graph.NodeCount)];
        new Random(1).Shuffle(order);
        return new(graph.Adjacency.Induced(order));
    }

    private static ContactGraph Labelled(int order, double density, Random random) =>
        ErdosRenyi
            .WithEdgeProbability(order, density, random.Next())
            .WithColumns(
                Numbers("a", [.. Enumerable.Range(0, order).Select(_ => 1.0 + random.Next(2))]),
                Numbers("b", [.. Enumerable.Range(0, order).Select(_ => random.NextDouble())]));

    private static IEnumerable<int[]> Permutations(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(first => Permutations([.. items.Except([first])]).Select(rest => rest.Prepend(first).ToArray()));

    /// <summary>φ with every matrix written out.</summary>
    private static double DenseObjective(ContactGraph first, ContactGraph second, int[] images, MatchingOptions options)
    {
        double Entry(ContactGraph graph, int row, int column) =>
            Math.Max(row, column) >= graph.NodeCount ? options.Padding
            : graph.Adjacency.HasEdge(row, column) ? 1
            : 0;
        (int Row, int Column)[] cells = [.. images.SelectMany(_ => images, (row, column) => (row, column))];
        double norm = cells.Sum(cell =>
            Math.Pow(Entry(first, cell.Row, cell.Column), 2) + Math.Pow(Entry(second, cell.Row, cell.Column), 2));
        double structure =
            norm == 0
                ? 0
                : cells.Sum(cell =>
                    Math.Pow(Entry(first, cell.Row, cell.Column) - Entry(second, images[cell.Row], images[cell.Column]), 2)
                ) / norm;
        Dictionary<(int, int), double> gaps = cells
            .Where(cell => cell.Row < first.NodeCount && cell.Column < second.NodeCount)
            .ToDictionary(
                cell => cell,
                cell =>
                    Math.Sqrt(
                        first
                            .Columns.Zip(second.Columns, (one, other) =>
                                Math.Pow(one.Values[cell.Row] - other.Values[cell.Column], 2)
                                / one.Values.Concat(other.Values).Sum(x => x * x))
                            .Sum()));
        (double low, double high) = (gaps.Values.Min(), gaps.Values.Max());
        double Fitness((int, int) cell) =>
            !gaps.TryGetValue(cell, out double gap) ? 0
            : high == low ? 1
            : (high - gap) / (high - low);
        return (1 - options.LabelWeight) * structure
            - options.LabelWeight
                * images.Select((image, row) => Fitness((row, image))).Sum()
                / Math.Sqrt(cells.Sum(cell => Math.Pow(Fitness(cell), 2)));
    }
}
