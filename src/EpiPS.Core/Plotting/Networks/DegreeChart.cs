using EpiPS.Analysis;
using EpiPS.Graphs;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>
/// The share of people with at least each degree, on logarithmic axes, where a power law is nearly a straight line.
/// </summary>
internal static class DegreeChart
{
    public static Chart Of(ContactGraph graph, int? minimumDegree = null, string? groupBy = null) =>
        Of(graph, groupBy, DegreeTail.Fit(graph, minimumDegree, groupBy));

    /// <summary>Of each group's fits, the best is drawn.</summary>
    public static Chart Of(IReadOnlyList<DegreeTail> fits)
    {
        if (fits.Select(fit => fit.Source).Distinct().ToArray() is not [{ } source])
        {
            throw new EpiException(
                "InvalidInput", $"These tails are not of one graph. Pipe in the rows of one Measure-DegreeTail.");
        }

        return Of(source.Graph, source.GroupBy, fits);
    }

    private static Chart Of(ContactGraph graph, string? groupBy, IEnumerable<DegreeTail> fits)
    {
        Require.AtLeast(graph.EdgeCount, 1, "The number of edges");
        DegreeTail[] tails = [.. fits.GroupBy(fit => fit.Group, (_, same) => same.MinBy(fit => fit.Divergence)!)];
        NodeColumn? column = groupBy is null ? null : graph.FindColumn(groupBy);
        ILookup<string?, int> groups = Enumerable.Range(0, graph.NodeCount).ToLookup(
            node => column?.TextAt(node), graph.Adjacency.Degree);
        var panel = new PlotPanel(
            new("Degree (contacts)") { IsLogarithmic = true },
            new("People with at least this degree") { IsLogarithmic = true, IsPercent = true });
        List<Key> keys = [];
        foreach ((DegreeTail tail, OxyColor color) in tails.Zip(Palette.For(tails.Length)))
        {
            int[] degrees = [.. groups[tail.Group].Order()];
            panel.Dots(
                degrees.Select((degree, below) => ((double)degree, 1 - (double)below / degrees.Length))
                    .DistinctBy(point => point.Item1).Where(point => point.Item1 > 0),
                color);
            keys.Add(new(column is null ? "Observed" : tail.Group ?? "Missing", color, Mark.Dot));
            if (tail is { Exponent: { } exponent, MinimumDegree: { } cutoff })
            {
                OxyColor line = column is null ? Palette.Vermilion : color;
                panel.Line(FittedTail(exponent, cutoff, tail), line);
                keys.Add(new($"Power law from degree {cutoff}, exponent {Figures.Of(exponent)}", line));
            }
        }

        int alone = groups.Sum(group => group.Count(degree => degree == 0));
        string undrawn = alone == 0 ? "" : $", of whom {Figures.Of(alone)} {(alone == 1 ? "has" : "have")} no contact and no dot";
        string caption =
            $"{Figures.People(graph.NodeCount)}{undrawn}."
                + (tails.All(tail => tail.Exponent is null) ? " The tail is too short to fit." : "");
        return new(column is null ? "Degree distribution" : $"Degree distribution by {column.Name}", caption, [panel])
        {
            Legend = new(keys),
        };
    }

    /// <summary>The fitted law's share at or above each degree, until it is well below one person.</summary>
    internal static IEnumerable<(double Degree, double Share)> FittedTail(double exponent, int cutoff, DegreeTail tail)
    {
        // Terms are summed from far out, beyond which an integral is as good.
        int last = tail.HighestDegree + 1000;
        var above = new double[last - cutoff + 2];
        above[^1] = cutoff * Math.Pow((last + 0.5) / cutoff, 1 - exponent) / (exponent - 1);
        for (int degree = last; degree >= cutoff; degree--)
        {
            above[degree - cutoff] = above[degree - cutoff + 1] + Math.Pow((double)degree / cutoff, -exponent);
        }

        return Enumerable
            .Range(cutoff, tail.HighestDegree - cutoff + 1)
            .Select(degree =>
                (Degree: (double)degree, Share: above[degree - cutoff] / above[0] * tail.TailCount / tail.NodeCount))
            .TakeWhile(point => point.Share * tail.NodeCount > 0.1);
    }
}
