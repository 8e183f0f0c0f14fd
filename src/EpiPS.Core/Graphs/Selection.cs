namespace EpiPS.Graphs;

/// <summary>Parts of a graph. People keep their ids and attributes.</summary>
internal static class Selection
{
    /// <summary>The subgraph on distinct nodes, numbered as listed, with their contacts on the same clock.</summary>
    public static ContactGraph Nodes(ContactGraph graph, int[] nodes, CancellationToken cancellation = default)
    {
        if (graph.IsLayered)
        {
            return Layering.ChangeEach(graph, part => Nodes(part, nodes, cancellation));
        }

        ContactGraph induced = graph.Induced(nodes);
        if (graph.Contacts is not { } times)
        {
            return induced;
        }

        Dictionary<int, int> place = Enumerable.Range(0, nodes.Length).ToDictionary(index => nodes[index]);
        var kept = new ContactList(times.HasDurations, cancellation);
        foreach (Contact contact in times.All(graph.Adjacency))
        {
            if (place.TryGetValue(contact.Source, out int source) && place.TryGetValue(contact.Target, out int target))
            {
                kept.Add(source, target, contact.Start, contact.End);
            }
        }

        return induced.WithContacts(kept, times.Span).WithLinks(graph.LinkKind, graph.Links);
    }

    /// <summary>The nodes of the largest component; among equals, the one with the earliest node.</summary>
    public static int[] LargestComponent(Adjacency adjacency)
    {
        DisjointSets sets = adjacency.Components();
        IEnumerable<int> nodes = Enumerable.Range(0, adjacency.NodeCount);
        int root = nodes.Where(node => sets.SizeOf(node) == sets.Largest).Select(sets.Root).FirstOrDefault();
        return [.. nodes.Where(node => sets.Root(node) == root)];
    }

    /// <summary>The contacts of a window, on a clock that starts with it; on a static graph, the people detected in it.</summary>
    public static ContactGraph Window(ContactGraph graph, double? from, double? to, CancellationToken cancellation = default)
    {
        if (graph.Contacts is not { } times)
        {
            if (graph.FindColumn(NodeColumn.DetectionTime) is not { IsNumeric: true } column)
            {
                throw new EpiException(
                    "MissingDetectionTime",
                    $"This graph has no times to select by. Import it with -TimeColumn or -DetectionTimeColumn.");
            }

            double[] detected = column.Values;
            (double first, double last) = Ordered(from ?? double.NegativeInfinity, to ?? double.PositiveInfinity);
            return graph.Induced([
                .. Enumerable.Range(0, graph.NodeCount).Where(node => detected[node] >= first && detected[node] <= last),
            ]);
        }

        (double start, double end) = Ordered(from ?? 0, to ?? times.Span);
        var kept = new ContactList(times.HasDurations, cancellation);
        foreach (Contact contact in times.All(graph.Adjacency))
        {
            double opens = Math.Max(contact.Start, start);
            double closes = Math.Min(contact.End, end);

            // An interval that only touches the window spends no time in it.
            if (opens < closes || (opens == closes && contact.Start == contact.End))
            {
                kept.Add(contact.Source, contact.Target, opens - start, closes - start);
            }
        }

        return graph.WithContacts(kept, end - start, graph.Axis.Shift(start), start);
    }

    /// <summary>The same people with other contacts.</summary>
    /// <param name="shift">How much later the new clock starts, which moves the detection times too.</param>
    public static ContactGraph WithContacts(
        this ContactGraph graph, ContactList contacts, double span, TimeAxis? axis = null, double shift = 0)
    {
        (Adjacency adjacency, ContactTimes times) = contacts.Build(graph.NodeCount, span: span);
        NodeColumn? detected = graph.FindColumn(NodeColumn.DetectionTime);
        NodeColumn Moved(NodeColumn column) =>
            column == detected && shift != 0
                ? column with
                {
                    Kind = ColumnKind.Number,
                    Values = [.. column.Values.Select(time => time - shift)],
                }
                : column;
        return new(
            adjacency, graph.Ids, [.. graph.Columns.Select(Moved)], times, axis ?? graph.Axis)
        { LinkKind = graph.LinkKind };
    }

    private static (double From, double To) Ordered(double from, double to)
    {
        if (from <= to)
        {
            return (from, to);
        }

        throw new EpiException(
            "EmptyWindow", $"The window runs from {from} to {to}. Give a -From that is no later than its end.");
    }
}
