namespace EpiPS.Formats;

/// <summary>Steps through a table's rows in one buffer, so that a long edge list makes no strings.</summary>
internal abstract class RowCursor : IDisposable
{
    private char[] _text = new char[256];
    private int[] _ends = new int[16];
    private Table _table = null!;

    public int Line { get; protected set; }

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int column] => column < Count ? _text.AsSpan(_ends[column].._ends[column + 1]) : [];

    public RowCursor Within(Table table)
    {
        _table = table;
        return this;
    }

    public bool Next()
    {
        do
        {
            _table.Options.Cancellation.ThrowIfCancellationRequested();
            Count = 0;
            if (!Fill())
            {
                return false;
            }
        }
        while (Count == 0 || Line < _table.FirstLine);

        if (_table.Separator is not null && _table.Width > 0)
        {
            CheckShape();
        }

        return true;
    }

    public TableRow ToRow()
    {
        var cells = new string[Count];
        for (int column = 0; column < Count; column++)
        {
            cells[column] = this[column].ToString();
        }

        return new(Line, cells);
    }

    public abstract void Dispose();

    /// <summary>Adds the next line's cells, or none to skip it. False at the end.</summary>
    protected abstract bool Fill();

    protected void Add(ReadOnlySpan<char> cell)
    {
        int start = _ends[Count];
        int end = start + cell.Length;
        if (end > _text.Length)
        {
            Array.Resize(ref _text, 2 * end);
        }

        if (Count + 1 == _ends.Length)
        {
            Array.Resize(ref _ends, 2 * _ends.Length);
        }

        cell.CopyTo(_text.AsSpan(start));
        _ends[++Count] = end;
    }

    private void CheckShape()
    {
        int width = _table.Width;
        if (Count < width || _ends[Count] > _ends[width])
        {
            throw InputFile.Malformed(
                _table.Source, Line,
                $"it has {Count} cells where the table has {width}. A cell that holds the separator needs quotes");
        }

        if (_table.Header is [var first, _, ..] header && this[0].SequenceEqual(first)
            && ToRow().Cells.Take(width).SequenceEqual(header))
        {
            throw InputFile.Malformed(_table.Source, Line, "the header is repeated, as when files are joined");
        }
    }
}

/// <summary>Rows that are strings already.</summary>
internal sealed class ListCursor(IEnumerable<TableRow> rows) : RowCursor
{
    private readonly IEnumerator<TableRow> _rows = rows.GetEnumerator();

    public override void Dispose() => _rows.Dispose();

    protected override bool Fill()
    {
        if (!_rows.MoveNext())
        {
            return false;
        }

        Line = _rows.Current.Line;
        foreach (string cell in _rows.Current.Cells)
        {
            Add(cell);
        }

        return true;
    }
}
