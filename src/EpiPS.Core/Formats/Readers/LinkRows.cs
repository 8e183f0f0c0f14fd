using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Gathers a table's links with their directions and their other columns.</summary>
internal sealed class LinkRows(Table table, int[] others)
{
    /// <summary>Longer lists of contacts are read for their edges alone, which takes a third of the time and memory.</summary>
    public const int MostContactLines = 200_000;

    private readonly List<(int Source, int Target)> _ends = [];
    private readonly List<TableRow> _rows = [];

    public void Add(int source, int target, RowCursor row)
    {
        _ends.Add((source, target));
        if (others.Length > 0)
        {
            _rows.Add(row.ToRow());
        }
    }

    public LinkTable Build(NodeIds ids)
    {
        string[] names = [.. Enumerable.Range(0, ids.Count).Select(node => ids[node])];
        return new(
            [.. _ends.Select(link => names[link.Source])],
            [.. _ends.Select(link => names[link.Target])],
            Array.ConvertAll(others, column => AttributeTypes.Read(table, column, _rows, new())));
    }
}
