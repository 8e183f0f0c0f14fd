using System.Xml.Linq;
using EpiPS.Analysis;
using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Matching;
using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Tests.Plotting;

public class NetworkChartTests
{
    private static readonly SirModel s_model = new()
    {
        Graph = ErdosRenyi.WithMeanDegree(120, 4, 1),
        TransmissionRate = 1,
        RecoveryRate = 1,
        InitialInfected = 3,
    };

    [Fact]
    public void Every_edge_joins_the_circles_of_its_two_people()
    {
        var picture = new Picture(NetworkChart.Of(TestGraphs.Small, new()));
        Dictionary<(double, double), string> ids = picture
            .People()
            .ToDictionary(pair => Picture.Centre(pair.Value), pair => pair.Key);
        Assert.Equal(
            "0-1 0-2 1-2 2-3 3-4 3-5 4-5 5-6",
            string.Join(' ', Picture.Strokes(picture.All("path")[0]).Select(ends => $"{ids[ends[0]]}-{ids[ends[1]]}")));
    }

    [Theory]
    [InlineData("#00", 72)]
    [InlineData("#WWWWWWWWWWWW", 12)]
    public void Printed_ids_of_people_without_contacts_do_not_touch(string prefix, int fewestPrinted)
    {
        ContactGraph graph = ContactGraph.FromEdges(
            [("a", "b"), ("b", "c"), ("c", "d")], [.. Enumerable.Range(100, 36).Select(number => prefix + number)]);
        (double X, double Y, double Width)[] printed =
        [
            .. new Picture(MatchingChart.Of(GraphDistance.Measure(graph, graph), new()))
                .All("text")
                .Where(text => text.Value.StartsWith('#'))
                .Select(text => (Picture.Number(text, "x"), Picture.Number(text, "y"), Lettering.Small.Width(text.Value))),
        ];
        Assert.InRange(printed.Length, fewestPrinted, 72);
        Assert.All(printed, one => Assert.Single(
            printed, other => Math.Abs(one.Y - other.Y) < 10 && Math.Abs(one.X - other.X) < (one.Width + other.Width) / 2));
    }

    [Fact]
    public void A_run_shows_each_persons_last_event_by_that_time()
    {
        SimulationRun run = s_model.Runs(1)[0];
        Dictionary<string, XElement> people = new Picture(NetworkChart.Of(run, 1.5, new())).People();
        string StateOf(string id) => run.GetEvents().LastOrDefault(one => one.Node == id && one.Time <= 1.5)?.To ?? "Susceptible";

        Assert.Equal(s_model.Graph.GetNodes().Select(node => $"{node.Id}: {StateOf(node.Id)}"), people.Keys);
        Assert.Equal(3, people.Select(pair => (pair.Key.Split(": ")[1], pair.Value.Attribute("fill").Value)).Distinct().Count());
        Assert.Equal(run.PeakPrevalence, new Picture(NetworkChart.Of(run, null, new())).People().Keys.Count(
            tip => tip.EndsWith("Infectious", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_large_graph_is_drawn_as_its_communities_with_areas_by_size()
    {
        double[] labels = [.. Enumerable.Range(0, 2500).Select(node => node < 2000 ? 1.0 : 2)];
        ContactGraph graph = ErdosRenyi.WithMeanDegree(2500, 3, 1).WithColumns(TestGraphs.Numbers("Community", labels));
        Dictionary<string, XElement> groups = new Picture(NetworkChart.Of(graph, new())).People();
        Assert.Equal(["Community 1: 2,000 people", "Community 2: 500 people"], groups.Keys);
        Assert.Equal(2, Picture.Number(groups.Values.First(), "r") / Picture.Number(groups.Values.Last(), "r"), 0.01);
    }

    [Fact]
    public void A_tree_puts_each_infection_at_its_time_and_joins_it_to_its_infector()
    {
        SimulationRun run = s_model.Runs(1)[0];
        var picture = new Picture(TreeChart.Of(run, new()));
        Dictionary<string, (double X, double Y)> places = picture.People().ToDictionary(
            pair => pair.Key.Split(':')[0], pair => Picture.Centre(pair.Value));
        EpiEvent[] infections = [.. run.GetEvents().Where(one => one.Event == "Infection")];
        (EpiEvent first, EpiEvent last) = (infections[0], infections[^1]);

        Assert.All(infections, one => Assert.Equal(
            double.Lerp(places[first.Node].X, places[last.Node].X, one.Time / last.Time), places[one.Node].X, 0.02));
        Assert.Equal(
            infections.Where(one => one.Source is not null).Select(one => (places[one.Source], places[one.Node])),
            Picture.Strokes(picture.All("path")[^1]).Select(stroke => (stroke[0], stroke[^1])));
        string[] ends = [.. infections.Select(one => one.Node).Except(infections.Select(one => one.Source))];
        Assert.Equal(ends.Length, ends.DistinctBy(id => places[id].Y).Count());
    }

    [Fact]
    public void Matched_people_are_level_and_only_the_extra_edge_is_marked()
    {
        ContactGraph path = TestGraphs.Parse(4, "0-1 1-2 2-3"), longer = ContactGraph.FromEdges(
            [("c", "a"), ("a", "e"), ("e", "b"), ("b", "d")]);
        GraphDistance distance = GraphDistance.Measure(path, longer, new() { Algorithm = MatchingAlgorithm.Exact });
        var picture = new Picture(MatchingChart.Of(distance, new()));
        double Height(string id, string other) => Picture.Number(picture.People()[$"{id}, matched with {other}"], "cy");

        Assert.All(
            distance.Matching.Where(pair => pair.Reference is not null),
            pair => Assert.Equal(Height(pair.Reference, pair.Difference), Height(pair.Difference, pair.Reference)));
        Assert.Single(picture.People().Keys, tip => tip.EndsWith("unmatched", StringComparison.Ordinal));
        Assert.Single(
            Picture.Strokes(picture.All("path").Last(line => line.Attribute("stroke")?.Value == Palette.Vermilion.Hex())));
    }

    [Fact]
    public void The_fitted_tail_is_the_survival_function_of_the_zeta_law()
    {
        // With the exponent 2, P(K = k) = 6 / (πk)², and here the tail holds half of the people.
        double[] shares = [.. DegreeChart.FittedTail(2, 1, new DegreeTail(null, 1, 2, 0, 500, true, 1000, 0, 0, 0, 3))
            .Select(point => point.Share)];
        double first = 6 / (Math.PI * Math.PI);
        Assert.Equal([0.5, (1 - first) / 2, (1 - 1.25 * first) / 2], shares, (one, other) => Math.Abs(one - other) < 1e-8);
    }

    [Fact]
    public void Rare_and_missing_values_are_grey_and_named_in_the_key()
    {
        Coloring coloring = Coloring.Of(NodeColumn.FromText("Ward", [.. "aabbccddeeffggh".Select(letter => $"{letter}"), null]));
        Assert.Equal(["a", "b", "c", "d", "e", "f", "g", "Other or missing"], coloring.Legend.Keys.Select(key => key.Label));
        Assert.Equal([Palette.Grey, Palette.Grey], [coloring.ColorOf(14), coloring.ColorOf(15)]);
    }

    [Fact]
    public void A_layout_stops_when_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(
            () => NetworkChart.Of(s_model.Graph, new() { Work = new() { Cancellation = new(canceled: true) } }));
}
