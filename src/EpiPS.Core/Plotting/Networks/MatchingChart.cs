using EpiPS.Graphs;
using EpiPS.Matching;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>Two graphs side by side, with matched people at the same place in each.</summary>
internal static class MatchingChart
{
    public static Chart Of(GraphDistance distance, ChartOptions options)
    {
        IReadOnlyList<NodeMatch> matching = distance.Matching;
        (string?[] Ids, ContactGraph Graph, string Name)[] sides =
        [
            ([.. matching.Select(match => match.Reference)], distance.Graphs.Reference, "Reference"),
            ([.. matching.Select(match => match.Difference)], distance.Graphs.Difference, "Difference"),
        ];
        (int From, int To)[][] edges = [.. sides.Select(side => EdgesByPlace(side.Ids, side.Graph, side.Name))];
        HashSet<(int, int)> shared = [.. edges[0].Intersect(edges[1])];
        var union = new EdgeList();
        Array.ForEach([.. edges[0], .. edges[1]], edge => union.Add(edge.From, edge.To));
        Adjacency both = union.Build(matching.Count);
        if (!Layout.Fits(both))
        {
            throw new EpiException(
                "TooLargeToDraw",
                $"A matching of over {Layout.MostNodes:N0} people or {Layout.MostEdges:N0} edges cannot be drawn. "
                    + $"Match parts, from Select-ContactGraph or Get-ObservedGraph -Time.",
                EpiErrorKind.LimitExceeded);
        }

        ScreenPoint[] places = Layout.Of(both, aspect: 0.9, options.Work.Cancellation);
        IReadOnlyList<string> names = Scenario.Relabel([.. sides.Select(side => side.Name)], options.Legend);
        IEnumerable<NetworkPanel> panels = sides.Select((side, index) =>
        {
            Spot[] spots = [.. side.Ids.Zip(sides[1 - index].Ids)
                .Select((pair, place) => pair.First is not { } id ? null : pair.Second is { } other
                ? new Spot(place, id, $"{id}, matched with {other}", [(Palette.Blue, 1)])
                : new Spot(place, id, $"{id}, unmatched", [(Palette.Orange, 1)])).OfType<Spot>()];
            return new NetworkPanel(places, spots, [new([.. edges[index].Where(shared.Contains)], Palette.Grey, 1.2), new(
                [.. edges[index].Except(shared)], Palette.Vermilion, 1.2)])
            {
                Heading = $"{names[index]}: {Figures.People(spots.Length)}, {Figures.Count(edges[index].Length, "edge")}",
            };
        });
        string caption =
            $"Distance {Figures.Of(distance.Distance)}; {Figures.Count(shared.Count, "edge")} in both. "
                + $"Matched people are at the same place on each side.";
        return new("Matched graphs", caption, panels)
        {
            Columns = 2,
            PanelHeight = 460,
            Legend = new([
                new("Matched", Palette.Blue, Mark.Dot),
                new("Unmatched", Palette.Orange, Mark.Dot),
                new("Edge in both", Palette.Grey),
                new("Edge on this side only", Palette.Vermilion),
            ]),
        };
    }

    /// <summary>The edges among the matched people, between their places in the matching.</summary>
    private static (int From, int To)[] EdgesByPlace(string?[] ids, ContactGraph graph, string side)
    {
        int[] places = [.. Enumerable.Range(0, ids.Length).Where(place => ids[place] is not null)];
        return
        [
            .. graph
                .Adjacency.Induced(Array.ConvertAll(places, place => graph.Ids.Resolve(ids[place]!, $"The matching's {side}")))
                .Edges()
                .Select(edge => (places[edge.Source], places[edge.Target])),
        ];
    }
}
