using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Streams a table's rows into edges or timed contacts.</summary>
internal sealed class EdgeTable(Table table, EdgeColumns columns, GraphReadOptions options, NodeIdTable ids, Clock clock)
{
    private const int ProgressMask = (1 << 20) - 1;
    private const int Batch = 256;

    /// <summary>Plain pairs of numbers are looked up together, so that their cache misses overlap.</summary>
    private readonly List<(int Source, int Target)> _waiting = [];

    private readonly ColumnParser? _time = Parser(table, columns.Time), _weight = Parser(table, columns.Weight);
    private readonly ColumnParser? _duration = Parser(table, columns.Duration), _end = Parser(table, columns.End);

    private readonly EdgeList _edges = new(
        columns.Time is null ? table.LineCount : 0, columns.Weight is not null, options.Cancellation);
    private readonly ContactList _contacts = NewContacts(columns, options);

    /// <summary>With a layer column: each layer's own edges or contacts, in order of first mention.</summary>
    private readonly List<(string Name, EdgeList Edges, ContactList Contacts)> _layers = [];

    /// <summary>Rows that lack an id. The other person, if named, is kept.</summary>
    public int Incomplete { get; private set; }

    public int Untimed { get; private set; }

    public void Read()
    {
        using RowCursor row = table.Open();
        bool isPlain = _time is null && _weight is null && columns.Layer is null;
        while (row.Next())
        {
            if (isPlain && NodeIdTable.ShortNumber(row[columns.Source]) is >= 0 and int source
                && NodeIdTable.ShortNumber(row[columns.Target]) is >= 0 and int target)
            {
                _waiting.Add((source, target));
                AddWaiting(atLeast: Batch);
            }
            else
            {
                AddWaiting(atLeast: 1);
                Add(row);
            }

            if ((row.Line & ProgressMask) == ProgressMask && table.LineCount > 0)
            {
                options.Progress?.Invoke(new($"Line {row.Line}", (double)row.Line / table.LineCount));
            }
        }

        AddWaiting(atLeast: 1);
    }

    /// <summary>Call once the clock knows its time 0.</summary>
    public (Adjacency Adjacency, ContactTimes? Times) Build(FileNotes notes)
    {
        (Adjacency, ContactTimes?) built = _time is null
            ? (_edges.Build(ids.Count), null)
            : _contacts.Build(ids.Count, clock.ToTime);
        notes.Count("rows without a time dropped", Untimed);
        notes.Count("self-contacts dropped", _edges.Loops + _contacts.Loops);
        notes.Count(
            _weight is null ? "repeats merged" : "repeats merged by adding their weights", _edges.Repeats + _contacts.Repeats);
        return built;
    }

    /// <summary>The graph with the layers of the layer column, if there is one.</summary>
    public ContactGraph AddLayers(ContactGraph graph)
    {
        ContactGraph Part(EdgeList edges, ContactList contacts)
        {
            (Adjacency adjacency, ContactTimes? times) = graph.Contacts is null
                ? (edges.Build(graph.NodeCount), null)
                : contacts.Build(graph.NodeCount, clock.ToTime, graph.Contacts.Span);
            return new(adjacency, graph.Ids, contacts: times, axis: graph.Axis);
        }

        return columns.Layer is null
            ? graph
            : graph.WithLayers(_layers.Select(layer => Layering.OfEdges(layer.Name, Part(layer.Edges, layer.Contacts), true)));
    }

    private static ContactList NewContacts(EdgeColumns columns, GraphReadOptions options) =>
        new((columns.Duration ?? columns.End ?? options.ContactDuration) is not null, options.Cancellation);

    private static ColumnParser? Parser(Table table, int? column) => column is { } at ? new(table, at) : null;

    private int Node(ReadOnlySpan<char> id) => id.IsEmpty ? -1 : ids.Intern(id);

    private void AddWaiting(int atLeast)
    {
        if (_waiting.Count >= atLeast)
        {
            foreach ((int source, int target) in _waiting)
            {
                _edges.Add(ids.Intern(source), ids.Intern(target));
            }

            _waiting.Clear();
        }
    }

    private void Add(RowCursor row)
    {
        int source = Node(row[columns.Source]), target = Node(row[columns.Target]);
        if (source < 0 || target < 0)
        {
            Incomplete++;
        }
        else if (_time is null)
        {
            double weight = _weight?.Amount(row.Line, row[_weight.Column]) ?? 1;
            _edges.Add(source, target, weight);
            LayerOf(row)?.Edges.Add(source, target, weight);
        }
        else if (row[_time.Column].IsEmpty)
        {
            Untimed++;
        }
        else
        {
            double start = clock.Read(_time, row.Line, row[_time.Column], options.ContactDuration ?? 0);
            double end = End(row, start);
            _contacts.Add(source, target, start, end);
            LayerOf(row)?.Contacts.Add(source, target, start, end);
        }
    }

    private (string Name, EdgeList Edges, ContactList Contacts)? LayerOf(RowCursor row)
    {
        if (columns.Layer is not { } column)
        {
            return null;
        }

        foreach ((string Name, EdgeList Edges, ContactList Contacts) layer in _layers)
        {
            if (row[column].Equals(layer.Name, StringComparison.OrdinalIgnoreCase))
            {
                return layer;
            }
        }

        if (row[column].IsEmpty)
        {
            throw new ColumnParser(table, column).BadCell(row.Line, row[column], "the name of a layer");
        }

        FileLimits.Check(table.Source, _layers.Count + 1, FileLimits.Layers, "layers");
        _layers.Add((row[column].ToString(), new(0, _weight is not null, options.Cancellation), NewContacts(columns, options)));
        return _layers[^1];
    }

    private double End(RowCursor row, double start)
    {
        if (_end is null)
        {
            return start + clock.Length(_duration?.Amount(row.Line, row[_duration.Column]) ?? options.ContactDuration ?? 0);
        }

        double end = clock.Read(_end, row.Line, row[_end.Column]);
        return end >= start ? end : throw _end.BadCell(row.Line, row[_end.Column], "an end no earlier than the start");
    }
}
