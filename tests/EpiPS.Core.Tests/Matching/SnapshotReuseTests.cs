using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Matching;
using static EpiPS.Tests.Support.TestGraphs;

namespace EpiPS.Tests.Matching;

public class SnapshotReuseTests
{
    private static readonly ContactGraph[] s_observed = [.. TestModels.QuickGrowth.Runs(8).Select(run => run.GetObservedGraph())];
    private static readonly MatchingOptions s_fast = new()
    {
        Label = ["DetectionTime", "Sex", "Orientation", "DetectionType"],
        Time = [.. Enumerable.Range(0, 101).Select(step => step / 2.0)],
        Decay = 0.01,
    };
    private static readonly MatchingOptions s_incremental = s_fast with { Algorithm = MatchingAlgorithm.Incremental };

    [Fact]
    public void Times_share_a_match_only_while_neither_graph_grows()
    {
        ContactGraph first = Parse(4, "0-1 1-2 2-3", Numbers("DetectionTime", 1, 1, 3, 7)),
            second = Parse(4, "0-1 0-2 0-3", Numbers("DetectionTime", 1, 1, 5, 7));
        double[] times = [1, 2, 3, 4, 5, 6, 7, 8];
        IReadOnlyList<GraphDistance> snapshots = GraphDistance.Measure(first, second, new() { Time = times }).Snapshots;
        Assert.Equal(
            times.Select(time =>
                ((double?)time, GraphDistance.Measure(ObservedGraph.At(first, time), ObservedGraph.At(second, time)).Distance)),
            snapshots.Select(snapshot => (snapshot.Time, snapshot.Distance)));
        Assert.Equal(
            [true, false, true, false, true, false, true],
            snapshots.Zip(snapshots.Skip(1), (one, next) => ReferenceEquals(one.Matching, next.Matching)));
    }

    [Theory]
    [InlineData(9, new[] { 1, 2, 0, -1, -1, -1, -1, -1 })]
    [InlineData(7, new[] { 2, 0, 1, -1, -1, -1, -1 })]
    public void Only_pairs_that_are_unchanged_and_of_use_are_carried(int differenceOrder, int[] expected)
    {
        // The reference's 0 and 1 keep their edge, and 2 has none. 3 and 4 waste theirs, 5 loses a neighbour, which leaves 6
        // with nothing to keep, and 7 loses its match. With seven people the other graph becomes the small one.
        ContactGraph reference = Parse(9, "0-1 3-4 5-6 5-8"), difference = Parse(10, "1-2 5-6");
        var later = new Match(new(reference, difference, new(), default), [1, 2, 0, 3, 4, 5, 6, 9, 8]);
        var earlier = new MatchProblem(
            reference.Induced([.. Enumerable.Range(0, 8)]), difference.Induced([.. Enumerable.Range(0, differenceOrder)]), new(),
            default);
        Assert.Equal(expected, later.CarryTo(earlier));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Incremental_keeps_more_pairs_from_time_to_time_than_Fast_and_stays_near_it(bool hasLabels)
    {
        static int Changes(GraphDistance result) =>
            result.Snapshots.Zip(result.Snapshots.Skip(1), (one, next) => one.Matching.Except(next.Matching).Count()).Sum();
        foreach (ContactGraph[] pair in s_observed.Chunk(2))
        {
            GraphDistance Measure(MatchingOptions options) =>
                GraphDistance.Measure(pair[0], pair[1], hasLabels ? options : options with { Label = null });
            (GraphDistance fast, GraphDistance incremental) = (Measure(s_fast), Measure(s_incremental));
            Assert.Equal(fast.Matching, incremental.Matching);
            Assert.Equal(fast.Objective, incremental.Objective, 0.02);
            Assert.InRange(Changes(incremental), 1, Changes(fast) - 1);
        }
    }

    [Fact]
    public void Incremental_finds_a_graph_equal_to_itself_at_every_time() =>
        Assert.Equal(0, GraphDistance.Measure(s_observed[0], s_observed[0], s_incremental with { Label = null }).Distance);

    [Theory]
    [InlineData(MatchingAlgorithm.Fast)]
    [InlineData(MatchingAlgorithm.Incremental)]
    public void A_fit_and_any_number_of_threads_give_the_same_distance(MatchingAlgorithm algorithm)
    {
        MatchingOptions matching = s_fast with { Algorithm = algorithm };
        var options = new AbcOptions { Distance = AbcDistance.Matching, Matching = matching };
        Observer observer = Observer.For(new ObservedData.Graph(s_observed[0]), [TestModels.QuickGrowth], options);
        double Measure(int threads) =>
            GraphDistance.Measure(s_observed[0], s_observed[1], matching, new() { ThrottleLimit = threads }).Distance;
        Assert.Equal(Measure(1), Measure(4));
        Assert.Equal(
            Measure(1),
            Metric.For(observer, observer.Observed, options, null).Measure(new([], s_observed[1]), double.MaxValue, default),
            1e-12);
    }
}
