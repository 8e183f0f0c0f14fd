namespace EpiPS.Graphs;

/// <summary>Graphs of detected people: static graphs with the attribute DetectionTime.</summary>
internal static class ObservedGraph
{
    /// <summary>The graph with its people in order of detection, so that every earlier state is a prefix.</summary>
    /// <param name="parameter">Where the graph came from, for errors.</param>
    public static ContactGraph InDetectionOrder(ContactGraph graph, string parameter)
    {
        if (graph.FindColumn(NodeColumn.DetectionTime) is not { IsNumeric: true, Values: var times })
        {
            throw new EpiException(
                "MissingDetectionTime",
                $"{parameter} needs a graph with detection times. "
                    + $"Import it with -NodePath and -DetectionTimeColumn, or use Get-ObservedGraph.");
        }

        if (Array.FindIndex(times, double.IsNaN) is >= 0 and int untimed)
        {
            throw new EpiException(
                "MissingDetectionTime",
                $"In {parameter}, {times.Count(double.IsNaN)} people have no detection time, '{graph.Ids[untimed]}' among them. "
                    + $"Fill these in, or drop those people with Select-ContactGraph -From 0.",
                EpiErrorKind.InvalidData);
        }

        return graph.Contacts is null && times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second)
            ? graph
            : graph.Induced([.. Enumerable.Range(0, times.Length).OrderBy(node => times[node])]);
    }

    public static double[] DetectionTimes(ContactGraph ordered) => ordered.FindColumn(NodeColumn.DetectionTime)!.Values;

    /// <summary>How many people were detected by a time, in a graph in order of detection.</summary>
    public static int CountAt(ContactGraph ordered, double time) => Search.FirstAbove(DetectionTimes(ordered), time);

    /// <summary>The people detected after one time and by another, from a graph in order of detection.</summary>
    public static ContactGraph Between(ContactGraph ordered, double after, double until)
    {
        int first = CountAt(ordered, after);
        int count = Math.Max(0, CountAt(ordered, until) - first);
        return count == ordered.NodeCount ? ordered : ordered.Induced([.. Enumerable.Range(first, count)]);
    }

    public static ContactGraph At(ContactGraph ordered, double time) => Between(ordered, double.NegativeInfinity, time);
}
