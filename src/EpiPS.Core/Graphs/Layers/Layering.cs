namespace EpiPS.Graphs;

/// <summary>Adds layers to a graph, and turns layers into a plain graph. Each gives a new graph.</summary>
public static class Layering
{
    private const string Invalid = "InvalidLayer";

    /// <summary>A layer in which people meet those who share all these attributes' values.</summary>
    public static ContactGraph AddGroups(ContactGraph graph, string name, IReadOnlyList<string> groupBy, bool perCapita = false)
    {
        Require.AtLeast(groupBy.Count, 1, "The number of attributes in GroupBy");
        var groups = new Membership([.. groupBy.Select(attribute => graph.Column(attribute, "GroupBy"))]);
        return Add(graph, new(name, LayerKind.Groups) { People = graph.NodeCount, Groups = groups, PerCapita = perCapita });
    }

    public static ContactGraph AddWellMixed(ContactGraph graph, string name, bool perCapita = false) =>
        Add(graph, new(name, LayerKind.WellMixed) { People = graph.NodeCount, PerCapita = perCapita });

    /// <summary>A layer of another graph's edges or timed contacts. People are matched by id.</summary>
    public static ContactGraph AddEdges(ContactGraph graph, string name, ContactGraph edges)
    {
        if (edges.IsLayered)
        {
            throw new EpiException(Invalid, $"-LayerGraph has layers of its own. Take one with Select-ContactGraph -Layer.");
        }

        if (edges.Contacts is not null && !graph.HasClock)
        {
            graph = new ContactGraph(
                graph.Adjacency, graph.Ids, graph.Columns, axis: edges.Axis)
            { Seed = graph.Seed, LinkKind = graph.LinkKind, Links = graph.Links }
                .WithLayers(graph.Layers);
        }

        return Add(graph, OfEdges(name, OnPeopleOf(graph, edges)));
    }

    /// <summary>
    /// A graph without layers that has every pair of the named ones. One layer of edges keeps its weights and times.
    /// </summary>
    public static ContactGraph Flatten(ContactGraph graph, IReadOnlyList<string> names, CancellationToken cancellation = default)
    {
        ContactLayer[] layers = [.. names.Select(name => graph.Layers[graph.LayerIndex(name, "Layer")]).Distinct()];
        if (layers is [{ Edges: { } only }])
        {
            return new(only.Adjacency, graph.Ids, graph.Columns, only.Contacts, graph.Axis);
        }

        var pairs = new EdgeList(layers.Sum(layer => (double)layer.PairCount), cancellation: cancellation);
        foreach (ContactLayer layer in layers)
        {
            for (int node = 0; node < graph.NodeCount; node++)
            {
                for (int index = layer.Degree(node) - 1; index >= 0 && layer.Contact(node, index) > node; index--)
                {
                    pairs.Add(node, layer.Contact(node, index));
                }
            }
        }

        return new(pairs.Build(graph.NodeCount), graph.Ids, graph.Columns, axis: graph.Axis);
    }

    internal static ContactLayer OfEdges(string name, ContactGraph edges, bool isWithinOwnEdges = false) =>
        new(name, LayerKind.Edges) { People = edges.NodeCount, Edges = edges, IsWithinOwnEdges = isWithinOwnEdges };

    /// <summary>
    /// Applies a change of people or times to a graph and to each of its layers of edges, and forms the groups anew.
    /// </summary>
    /// <param name="change">Takes and gives a graph without layers.</param>
    internal static ContactGraph ChangeEach(ContactGraph graph, Func<ContactGraph, ContactGraph> change)
    {
        if (!graph.IsLayered)
        {
            return change(graph);
        }

        ContactGraph changed = change(graph.WithoutLayers());
        ContactLayer Changed(ContactLayer layer) => layer with
        {
            People = changed.NodeCount,
            Edges = layer.Edges switch
            {
                null => null,
                { } own when ReferenceEquals(own.Adjacency, graph.Adjacency) => changed,
                { } other => change(other),
            },
            Groups = layer.Groups is null ? null : new(
                [.. layer.Groups.Attributes.Select(name => changed.Column(name, "GroupBy"))]),
        };
        return changed.WithLayers([.. graph.Layers.Select(Changed)]);
    }

    /// <summary>The same for a change of times, which leaves static layers as they are.</summary>
    internal static ContactGraph ChangeTimed(ContactGraph graph, Func<ContactGraph, ContactGraph> change)
    {
        if (graph.Contacts is null && graph.Layers.FirstOrDefault(layer => layer.IsTimed) is { } timed)
        {
            throw new EpiException(
                Invalid, $"The times are those of the layer '{timed}'. Select from its graph, and then add it as a layer.");
        }

        if (graph.Contacts is null)
        {
            return change(graph);
        }

        return ChangeEach(graph, part => part.Contacts is null ? part : change(part));
    }

    /// <summary>The other graph's edges, with the people numbered as in this one and the times on its clock.</summary>
    internal static ContactGraph OnPeopleOf(ContactGraph graph, ContactGraph edges)
    {
        int[] place = [.. Enumerable.Range(0, edges.NodeCount).Select(node => graph.Ids.IndexOf(edges.Ids[node]))];
        string[] strangers =
            [.. Enumerable.Range(0, place.Length).Where(node => place[node] < 0).Select(node => edges.Ids[node])];
        if (strangers.Length > 0)
        {
            throw new EpiException(
                "UnknownNode",
                $"{strangers.Length} people of the layer are not in the graph: {Require.List(strangers)}. "
                + $"Add them to the graph's list of people, or keep the others with Select-ContactGraph -Node.",
                EpiErrorKind.NotFound);
        }

        if (edges.Contacts is not { } times)
        {
            var pairs = new EdgeList(edges.EdgeCount, edges.IsWeighted);
            foreach ((int source, int target, int slot) in edges.Adjacency.Edges())
            {
                pairs.Add(place[source], place[target], edges.Adjacency.Weights?[slot] ?? 1);
            }

            return new(pairs.Build(graph.NodeCount), graph.Ids, axis: graph.Axis);
        }

        double lag = Lag(graph.Axis, edges.Axis);
        var contacts = new ContactList(times.HasDurations);
        foreach (Contact contact in times.All(edges.Adjacency))
        {
            contacts.Add(place[contact.Source], place[contact.Target], contact.Start + lag, contact.End + lag);
        }

        (Adjacency adjacency, ContactTimes shifted) = contacts.Build(graph.NodeCount, span: times.Span + lag);
        return new(adjacency, graph.Ids, contacts: shifted, axis: graph.Axis);
    }

    /// <summary>How much later the layer's clock starts.</summary>
    private static double Lag(TimeAxis own, TimeAxis layer)
    {
        double lag = (own.StartDate, layer.StartDate) switch
        {
            (null, null) => layer.Origin - own.Origin,
            ({ } start, { } later) => (later - start).TotalDays,
            _ => double.NaN,
        };
        static string Start(TimeAxis axis) => Timescale.Show(axis.StartDate as object ?? axis.Origin);
        if (!(lag >= 0))
        {
            throw new EpiException(
                Invalid,
                $"The layer's clock starts at {Start(layer)}, which is not on the graph's, from "
                + $"{Start(own)}. Import both with one -TimeOrigin, as dates or as numbers.");
        }

        return lag;
    }

    private static ContactGraph Add(ContactGraph graph, ContactLayer layer)
    {
        if (string.IsNullOrWhiteSpace(layer.Name) || graph.FindLayer(layer.Name) >= 0)
        {
            throw new EpiException(
                Invalid,
                $"A layer needs a name of its own, and '{layer.Name}' is none. The graph has: {graph.LayerList}.");
        }

        return graph.WithLayers([.. graph.Layers, layer]);
    }
}
