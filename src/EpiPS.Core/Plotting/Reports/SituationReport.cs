using EpiPS.Graphs;
using EpiPS.Inference;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>The report on a line list alone: its curve, its chains, what they say, and what the data lack.</summary>
internal static class SituationReport
{
    public static Report Of(ContactGraph graph, ChartOptions options)
    {
        double[] times = CaseTimes.Of(graph, null, "");
        ContactGraph dated = Selection.Window(graph.WithoutLayers(), null, null);
        Scale clock = options.TimeScale(graph.StartDate);
        Chains? chains = graph is { Links: not null, EdgeCount: > 0 } ? Chains.Of(graph) : null;
        string undated =
            dated.NodeCount < graph.NodeCount ? $" {Figures.Of(graph.NodeCount - dated.NodeCount)} more have no date." : "";
        string span = $"from {clock.Moment(times.Where(double.IsFinite).Min())} to {clock.Moment(graph.Span!.Value)}";
        List<string> findings = [$"{Count(dated.NodeCount, "case")} {span}.{undated}"];
        List<string?> warnings = [chains?.Warning];
        List<string[]> estimates = [];
        DelayEstimate? interval = null;
        if (chains is not null)
        {
            (OffspringEstimate[] all, string?[] doubts) = OffspringFit.Of(chains, null, null, null);
            int linked = chains.SourceCounts.Count(count => count > 0);
            OffspringEstimate offspring = all[0];
            findings.Add(
                $"A source is known for {Count(linked, "case")}, and the longest chain has "
                    + $"{Count(chains.Generations.Max() + 1, "generation")}.");
            findings.Add(
                $"A case has infected {Figures.Of(offspring.Mean)} others on average, "
                    + $"and {Percent(offspring.ShareBehind80)} of the cases account for 80% of that.");
            estimates.Add(
                ["Infections by each case", Figures.Of(offspring.Mean), Interval(offspring.MeanLower, offspring.MeanUpper)]);
            estimates.Add(
                ["Their dispersion; lower is more uneven", Bounded(offspring.Dispersion),
                    Interval(offspring.DispersionLower, offspring.DispersionUpper)]);
            warnings.AddRange(doubts);
            warnings.Add(graph.LinkKind == LinkKind.Contact
                ? "The pairs were read as who infected whom. If they are contacts, the chains and estimates do not hold."
                : null);
            interval = SerialInterval(chains, warnings);
        }

        if (interval is not null)
        {
            findings.Add(
                $"Cases follow their source by {Figures.Of(interval.Mean)} "
                    + $"{(graph.StartDate is null ? "units of time" : "days")} on average.");
            estimates.Add(
                [$"Serial interval, {interval.Distribution}", Figures.Of(interval.Mean),
                    Interval(interval.MeanLower, interval.MeanUpper)]);
        }

        Report report = new Report("Situation report").Finding(findings).Warnings(warnings.OfType<string>())
            .Heading("Epidemic curve").Figure(DetectionChart.Of(dated, options));
        if (chains is not null)
        {
            report.Heading("Chains").Figure(TreeChart.Of(graph, options))
                .Table("Estimates", ["Quantity", "Estimate", "95% interval"], estimates);
        }

        if (chains is not null && graph.IsLayered)
        {
            report.Table("Where the links lie", ["Layer", "Links within it"], LinksByLayer(chains));
        }

        return report.Heading("What is missing")
            .Table("Gaps in the data", ["Value", "People without it", "Share"], Gaps(graph, chains)).Repeat();
    }

    private static string Bounded(double value) => double.IsFinite(value) ? Figures.Of(value) : "no limit";

    private static string Interval(double lower, double upper) => $"{Bounded(lower)} to {Bounded(upper)}";

    private static DelayEstimate? SerialInterval(Chains chains, List<string?> warnings)
    {
        try
        {
            return DelayFit.OfLinks(chains.SureIntervals, chains.Graph.Span!.Value).Compare(null).First();
        }
        catch (EpiException error) when (error.Id == "TooFewDelays")
        {
            warnings.Add("Too few links have two dates for a serial interval.");
            return null;
        }
    }

    /// <summary>A link counts for the first layer that its two people share.</summary>
    private static IEnumerable<string[]> LinksByLayer(Chains chains) => chains.Links
        .GroupBy(link => chains.Graph.Layers.FirstOrDefault(layer =>
            layer.Edges?.Adjacency.HasEdge(link.Source, link.Target)
                ?? (layer.GroupOf(link.Source) is >= 0 and var group && group == layer.GroupOf(link.Target))))
        .OrderByDescending(same => same.Count())
        .Select(same => (string[])[same.Key?.Name ?? "None", Figures.Of(same.Count())]);

    private static IEnumerable<string[]> Gaps(ContactGraph graph, Chains? chains) => graph.Columns
        .Select(column => (column.Name, Missing: column.Values.Count(double.IsNaN)))
        .Where(gap => gap.Missing > 0)
        .Prepend((Name: "A known source", Missing: chains?.SourceCounts.Count(count => count == 0) ?? graph.NodeCount))
        .Select(gap => (string[])[gap.Name, Figures.Of(gap.Missing), Percent((double)gap.Missing / graph.NodeCount)]);
}
