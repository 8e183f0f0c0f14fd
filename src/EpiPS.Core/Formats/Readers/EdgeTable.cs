using System.Globalization;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Streams a table's rows into edges or timed contacts.</summary>
internal sealed class EdgeTable(Table table, EdgeColumns columns, GraphReadOptions options, NodeIdTable ids, Clock clock)
{
    private const int ProgressMask = (1 << 20) - 1;
    private const int Batch = 256;

    private static readonly string[] s_lengthFormats = [@"h\:mm", @"h\:mm\:ss\.FFFFFFF", @"h\:mm\:ss", @"d\.hh\:mm\:ss"];

    /// <summary>Plain pairs of numbers are looked up together, so that their cache misses overlap.</summary>
    private readonly List<(int Source, int Target)> _waiting = [];

    private readonly ColumnParser? _time = Parser(table, columns.Time), _weight = Parser(table, columns.Weight);
    private readonly ColumnParser? _duration = Parser(table, columns.Duration), _end = Parser(table, columns.End);

    private readonly EdgeList _edges = new(
        columns.Time is null ? table.LineCount : 0, columns.Weight is not null, options.Cancellation);
    private readonly ContactList _contacts = NewContacts(columns, options);

    /// <summary>With a layer column: each layer's own edges or contacts, in order of first mention.</summary>
    private readonly List<(string Name, EdgeList Edges, ContactList Contacts)> _layers = [];

    /// <summary>Contacts that had not begun or ended within the recording, whose bounds are known only at the end.</summary>
    private readonly List<(int Source, int Target, double Start, double End, ContactList? Layer)> _open = [];
    private double _first = double.PositiveInfinity;
    private double _last = double.NegativeInfinity;
    private int _weightless;

    /// <summary>Set if the sources are infectors.</summary>
    public InfectorCells? Infectors { get; init; }

    /// <summary>Set if the links are to be kept as they are listed.</summary>
    public LinkRows? Links { get; init; }

    /// <summary>Rows that lack an id. The other person, if named, is kept.</summary>
    public int Incomplete { get; private set; }

    public int Untimed { get; private set; }

    public void Read()
    {
        TableOptions.Refuse(
            "without weights", (nameof(options.DropZeroWeight), options.DropZeroWeight && _weight is null ? true : null));
        using RowCursor row = table.Open();
        bool isPlain = _time is null && _weight is null && columns.Layer is null && Infectors is null
            && Links is not { HasColumns: true };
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
        foreach ((int source, int target, double start, double end, ContactList? layer) in _open)
        {
            if (_first > _last)
            {
                throw InputFile.Malformed(table.Source, null, "no contact has a finite time");
            }

            _contacts.Add(source, target, Math.Max(start, _first), Math.Min(end, _last));
            layer?.Add(source, target, Math.Max(start, _first), Math.Min(end, _last));
        }
    }

    /// <summary>Call once the clock knows its time 0.</summary>
    public (Adjacency Adjacency, ContactTimes? Times) Build(FileNotes notes)
    {
        (Adjacency, ContactTimes?) built = _time is null
            ? (_edges.Build(ids.Count), null)
            : _contacts.Build(ids.Count, clock.ToTime);
        notes.Count("rows without a time dropped", Untimed);
        _time?.NoteGuess(notes);
        notes.Count("contacts without a start or an end run to that of the recording", _open.Count);
        notes.Count(
            options.DropZeroWeight ? "pairs of weight 0 dropped" : "pairs of weight 0 kept as edges (-DropZeroWeight drops them)",
            _weightless);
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
                int sourceNode = ids.Intern(source);
                int targetNode = ids.Intern(target);
                _edges.Add(sourceNode, targetNode);
                Links?.Add(sourceNode, targetNode);
            }

            _waiting.Clear();
        }
    }

    private void Add(RowCursor row)
    {
        if (Infectors?.Split(row[columns.Source]) is not { } sources)
        {
            Add(row, Node(row[columns.Source]));
            return;
        }

        foreach (string source in sources.DefaultIfEmpty(""))
        {
            Add(row, Node(source));
        }
    }

    private void Add(RowCursor row, int source)
    {
        int target = Node(row[columns.Target]);
        if (source < 0 || target < 0)
        {
            Incomplete++;
        }
        else if (_time is null)
        {
            double weight = _weight?.Amount(row.Line, row[_weight.Column]) ?? 1;
            _weightless += weight == 0 ? 1 : 0;
            if (weight > 0 || !options.DropZeroWeight)
            {
                _edges.Add(source, target, weight);
                Links?.Add(source, target, row);
                LayerOf(row)?.Edges.Add(source, target, weight);
            }
        }
        else if (row[_time.Column].IsEmpty)
        {
            Untimed++;
        }
        else
        {
            AddContact(row, source, target, _time);
            Links?.Add(source, target, row);
        }
    }

    private void AddContact(RowCursor row, int source, int target, ColumnParser time)
    {
        double start = row[time.Column] is ['-', .. var rest] && IsEndless(rest) && _end is not null
            ? double.NegativeInfinity
            : clock.Read(time, row.Line, row[time.Column], options.ContactDuration ?? 0);
        double end = End(row, start);
        _first = Math.Min(_first, double.IsFinite(start) ? start : end);
        _last = Math.Max(_last, double.IsFinite(end) ? end : start);
        if (double.IsFinite(start) && double.IsFinite(end))
        {
            _contacts.Add(source, target, start, end);
            LayerOf(row)?.Contacts.Add(source, target, start, end);
        }
        else
        {
            _open.Add((source, target, start, end, LayerOf(row)?.Contacts));
        }
    }

    private static bool IsEndless(ReadOnlySpan<char> cell) => cell is "Inf" or "inf" or "Infinity" or "∞";

    /// <summary>
    /// Where times are dates, also a length on a clock. A workbook gives that as a time on the first day of its calendar.
    /// </summary>
    private double Duration(ColumnParser column, RowCursor row)
    {
        const int lastFirstYear = 1904;
        ReadOnlySpan<char> cell = row[column.Column];
        if (!clock.HasDates || !cell.Contains(':'))
        {
            return column.Amount(row.Line, cell);
        }

        TimeSpan length;
        if (DateText.Parse(cell) is { } raw && DateText.ToDate(raw) is { Year: <= lastFirstYear } date)
        {
            length = date.TimeOfDay;
        }
        else if (!TimeSpan.TryParseExact(cell, s_lengthFormats, CultureInfo.InvariantCulture, out length))
        {
            throw column.BadCell(row.Line, cell, "a number of days, or a length such as 00:15:00");
        }

        return Math.Round(length.TotalSeconds) / TimeSpan.FromDays(1).TotalSeconds;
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
        if ((_end ?? _duration) is { } bound && IsEndless(row[bound.Column]))
        {
            return double.PositiveInfinity;
        }

        if (_end is null)
        {
            return start + clock.Length(_duration is null ? options.ContactDuration ?? 0 : Duration(_duration, row));
        }

        double end = clock.Read(_end, row.Line, row[_end.Column]);
        if (end >= start)
        {
            return end;
        }

        throw _end.BadCell(row.Line, row[_end.Column], "an end no earlier than the start");
    }
}
