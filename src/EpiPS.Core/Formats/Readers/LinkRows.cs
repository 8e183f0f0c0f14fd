using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Gathers a table's links with their directions and their other columns.</summary>
internal sealed class LinkRows(Table table, int[] others)
{
    /// <summary>Longer lists of contacts are read for their edges alone, which takes a third of the time and memory.</summary>
    public const int MostContactLines = 200_000;

    private readonly List<(int Source, int Target)> _ends = new(table.LineCount);
    private readonly List<TableRow> _rows = [];

    public bool HasColumns => others.Length > 0;

    /// <summary>For a table without other columns.</summary>
    public void Add(int source, int target) => _ends.Add((source, target));

    public void Add(int source, int target, RowCursor row)
    {
        Add(source, target);
        if (HasColumns)
        {
            _rows.Add(row.ToRow());
        }
    }

    public LinkTable Build(NodeIds ids) =>
        new(ids, _ends, Array.ConvertAll(others, column => AttributeTypes.Read(table, column, _rows, new())));
}
