using EpiPS.Randomness;

namespace EpiPS.Graphs;

public enum ShuffleKind
{
    /// <summary>Edges swap ends and take their weights or contacts along. Degrees stay.</summary>
    Edges,

    /// <summary>Contacts swap start times and durations. The pairs and the activity over time stay.</summary>
    Times,

    /// <summary>Edges swap their whole sequences of contacts.</summary>
    Timelines,

    /// <summary>Each contact moves to a uniform time in the recording.</summary>
    UniformTimes,
}

/// <summary>Graphs that keep some of a graph's structure and are otherwise random.</summary>
internal static class NullModels
{
    /// <returns>The graph, and how many contacts fell on another of the same pair and merged with it.</returns>
    public static (ContactGraph Graph, int Merged) Shuffle(
        ContactGraph graph, ShuffleKind kind, long seed, CancellationToken cancellation = default)
    {
        if (graph.Contacts is null && kind != ShuffleKind.Edges)
        {
            throw new EpiException(
                "NotTemporal", $"-Shuffle {kind} needs contact times, and this graph is static. Use -Shuffle Edges.");
        }

        RandomStream random = RandomKey.FromSeed(seed).Stream();
        (int Source, int Target)[] edges = [.. graph.Adjacency.Edges().Select(edge => (edge.Source, edge.Target))];
        if (kind == ShuffleKind.Edges)
        {
            Rewiring.Swap(edges, ref random, cancellation);
        }
        else if (kind == ShuffleKind.Timelines)
        {
            random.Shuffle(edges.AsSpan());
        }

        if (graph.Contacts is not { } times)
        {
            var list = new EdgeList(edges.Length, graph.IsWeighted, cancellation);
            foreach (((int source, int target), (_, _, int slot)) in edges.Zip(graph.Adjacency.Edges()))
            {
                list.Add(source, target, graph.Adjacency.Weights?[slot] ?? 1);
            }

            return (new(list.Build(graph.NodeCount), graph.Ids, graph.Columns, axis: graph.Axis) { Seed = seed }, 0);
        }

        (double Start, double End)[] periods = Periods(times, kind, ref random);
        var contacts = new ContactList(times.HasDurations, cancellation);
        for (int edge = 0; edge < edges.Length; edge++)
        {
            foreach ((double start, double end) in periods.AsSpan(times.First[edge]..times.First[edge + 1]))
            {
                contacts.Add(edges[edge].Source, edges[edge].Target, start, end);
            }
        }

        (Adjacency adjacency, ContactTimes shuffled) = contacts.Build(graph.NodeCount, span: times.Span);
        return (new(adjacency, graph.Ids, graph.Columns, shuffled, graph.Axis) { Seed = seed }, times.Count - shuffled.Count);
    }

    private static (double Start, double End)[] Periods(ContactTimes times, ShuffleKind kind, ref RandomStream random)
    {
        (double Start, double End)[] periods = [.. times.Starts.Zip(times.Ends ?? times.Starts)];
        if (kind == ShuffleKind.Times)
        {
            random.Shuffle(periods.AsSpan());
        }

        for (int i = 0; kind == ShuffleKind.UniformTimes && i < periods.Length; i++)
        {
            double duration = periods[i].End - periods[i].Start;
            double start = random.NextDouble() * (times.Span - duration);
            periods[i] = (start, Math.Min(start + duration, times.Span));
        }

        return periods;
    }
}
