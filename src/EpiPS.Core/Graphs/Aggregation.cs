namespace EpiPS.Graphs;

/// <summary>What an edge weighs once its contact times are dropped.</summary>
public enum AggregateWeight
{
    None,
    ContactCount,
    TotalTime,
}

/// <summary>Turns a temporal graph into the static graph of who ever met whom.</summary>
public static class Aggregation
{
    public static ContactGraph Aggregate(ContactGraph temporal, AggregateWeight weight) =>
        Layering.ChangeTimed(temporal, part => AggregateEdges(part, weight));

    private static ContactGraph AggregateEdges(ContactGraph temporal, AggregateWeight weight)
    {
        ContactTimes times = temporal.Contacts
            ?? throw new EpiException("NotTemporal", $"The graph has no contact times. Leave out -Aggregate.");
        if (weight == AggregateWeight.TotalTime && !times.HasDurations)
        {
            throw new EpiException(
                "NoDurations", $"Instants have no total time. Use ContactCount, or import with -ContactDuration.");
        }

        var edges = new EdgeList(temporal.EdgeCount, weight != AggregateWeight.None);
        foreach (Contact contact in times.All(temporal.Adjacency))
        {
            edges.Add(contact.Source, contact.Target, weight == AggregateWeight.TotalTime ? contact.End - contact.Start : 1);
        }

        return new(edges.Build(temporal.NodeCount), temporal.Ids, temporal.Columns,
            axis: temporal.Axis)
        { LinkKind = temporal.LinkKind, Links = temporal.Links };
    }
}
