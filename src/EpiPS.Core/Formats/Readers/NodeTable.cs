using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>A list of people. They are numbered before the edges are read, so those without links are kept.</summary>
internal sealed class NodeTable
{
    private readonly Table _table;
    private readonly FileNotes _notes;
    private readonly int _id;
    private readonly int? _type;
    private readonly double[]? _times;

    // One row for each person, and their number in the graph. Rows are left out where there is only an id.
    private readonly List<TableRow> _rows = [];
    private readonly List<int> _nodes = [];

    public NodeTable(Table table, GraphReadOptions options, NodeIdTable ids, Clock clock, FileNotes notes, bool mayHoldSerials)
    {
        _table = table;
        _notes = notes;
        int? named = table.Find(options.IdColumn, Ids);
        _id = named ?? table.UsedColumns.FirstOrDefault(column => table.Header?[column] != "");
        _type = table.Find(options.DetectionTypeColumn, NodeColumn.DetectionType);
        ReadPeople(ids, mayRepeat: named is not null);
        if (_type is { } type
            && _rows.Find(row => row[type] != "" && double.IsNaN(Category.DetectionType.Code(row[type])))
                is { Cells: not null } odd)
        {
            if (options.DetectionTypeColumn is not null)
            {
                throw table.BadCell(odd.Line, type, odd[type], "Spontaneous or Traced");
            }

            _type = null;
        }

        if (table.Find(options.DetectionTimeColumn, NodeColumn.DetectionTime) is { } time)
        {
            var parser = new ColumnParser(table, time, mayHoldSerials && table.NameOf(time) != NodeColumn.DetectionTime);
            parser.NoteGuess(notes);
            _times = [.. _rows.Select(row =>
                row[time] == "" || CellText.IsUnknown(row[time]) ? double.NaN : clock.Read(parser, row.Line, row[time]))];
            notes.Count("cases without a detection time", _times.Count(double.IsNaN));
        }
    }

    public static string[] Ids { get; } = ["id", "case_id", "case_no", "case_number", "node_id", "person_id"];

    /// <summary>The graph's people that this list lacks.</summary>
    public IEnumerable<int> Unlisted(int nodeCount) =>
        _nodes.Count == nodeCount ? [] : Enumerable.Range(0, nodeCount).Except(_nodes);

    /// <summary>Call once the clock knows its time 0.</summary>
    public IEnumerable<NodeColumn> Columns(int nodeCount, Clock clock)
    {
        int[] attributes =
        [
            .. Enumerable
                .Range(0, _table.Width)
                .Where(column =>
                    column != _id && (_table.Header?[column] is { Length: > 0 } || _rows.Exists(row => row[column] != ""))),
        ];
        FileLimits.Check(_table.Source, (double)attributes.Length * nodeCount, FileLimits.Cells, "attribute values");
        List<NodeColumn> columns = [];
        var names = new UniqueNames();
        NodeColumn?[] detection =
        [
            _times is null ? null : new(NodeColumn.DetectionTime, ColumnKind.Number, [.. _times.Select(clock.ToTime)]),
            _type is { } type ? Category.DetectionType.Recode(NodeColumn.FromText("", _rows.Select(row => row[type]))) : null,
        ];

        // A detection column takes the place of the one with its name, or else comes first.
        NodeColumn? Detection(int column) =>
            Array.Find(detection, made => made?.Name.Equals(_table.NameOf(column), StringComparison.OrdinalIgnoreCase) == true);
        columns.AddRange(detection.OfType<NodeColumn>().Except(attributes.Select(Detection).OfType<NodeColumn>()));
        columns.AddRange(attributes.Select(column => Detection(column) ?? AttributeTypes.Read(_table, column, _rows, _notes)));
        NodeColumn[] spread =
        [
            .. columns.Select(column =>
                column with
                {
                    Name = names.Take(column.Name),
                    Values = Spread(column.Values, nodeCount),
                }),
        ];
        names.Report(_notes);
        return spread;
    }

    private double[] Spread(double[] values, int nodeCount)
    {
        var all = new double[nodeCount];
        Array.Fill(all, double.NaN);
        for (int row = 0; row < values.Length; row++)
        {
            all[_nodes[row]] = values[row];
        }

        return all;
    }

    /// <param name="mayRepeat">False if the id column was guessed, since repeats then show a wrong guess.</param>
    private void ReadPeople(NodeIdTable ids, bool mayRepeat)
    {
        Dictionary<int, int> places = [];
        foreach (TableRow row in _table.Rows())
        {
            if (row[_id] == "")
            {
                _notes.Count("rows without an id dropped");
            }
            else if (ids.Intern(row[_id]) is var node && places.TryAdd(node, _nodes.Count))
            {
                _nodes.Add(node);
                if (_table.Width > 1)
                {
                    _rows.Add(row);
                }
            }
            else if (mayRepeat)
            {
                _notes.Count("rows that repeat an id merged");
                _notes.Count(
                    "values that differ from an id's first dropped", _table.Width > 1 ? Merge(_rows[places[node]], row) : 0);
            }
            else
            {
                throw _table.BadCell(row.Line, _id, row[_id], "each row an id of its own, or name the ids with -IdColumn");
            }
        }
    }

    /// <summary>Fills the first row's gaps from a later one, and counts where they disagree.</summary>
    private static int Merge(TableRow first, TableRow later)
    {
        int conflicts = 0;
        for (int column = 0; column < first.Cells.Length; column++)
        {
            first.Cells[column] = first[column] == "" ? later[column] : first[column];
            conflicts += later[column] != "" && later[column] != first[column] ? 1 : 0;
        }

        return conflicts;
    }
}
