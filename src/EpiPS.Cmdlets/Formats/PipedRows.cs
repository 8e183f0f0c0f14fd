using System.Collections;
using System.Data;
using System.Globalization;
using EpiPS.Formats;

namespace EpiPS.Cmdlets.Formats;

/// <summary>Objects, hashtables or a database's rows, as the text of a table. Its columns are all that any row has.</summary>
internal sealed class PipedRows
{
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names = [];
    private readonly List<List<string>> _rows = [];

    public int Count => _rows.Count;

    /// <summary>Whether it is a row, and not a way to name a file.</summary>
    public static bool IsRow(PSObject item) =>
        item.BaseObject is not (string or ValueType or FileSystemInfo or PathInfo or Uri) && LiteralPathOf(item) is null
        && (item.BaseObject is IDictionary or DataTable || item.BaseObject is not IEnumerable);

    public static string? LiteralPathOf(PSObject item) =>
        (item.Properties["LiteralPath"] ?? item.Properties["PSPath"] ?? item.Properties["LP"])?.Value?.ToString();

    public void Add(PSObject item)
    {
        switch (item.BaseObject)
        {
            case DataTable table:
                table.Rows.Cast<DataRow>().ToList().ForEach(row => Add(PSObject.AsPSObject(row)));
                break;
            case DataRow row:
                Add(row.Table.Columns.Cast<DataColumn>()
                    .Select(column => KeyValuePair.Create(column.ColumnName, (object?)row[column])));
                break;
            default:
                Add(Cells.All(item));
                break;
        }
    }

    /// <summary>The names, and then the rows.</summary>
    public string[][] ToTable() =>
        [[.. _names], .. _rows.Select(row => (string[])[.. row, .. Enumerable.Repeat("", _names.Count - row.Count)])];

    private void Add(IEnumerable<KeyValuePair<string, object?>> cells)
    {
        List<string> row = [];
        foreach ((string name, object? value) in cells)
        {
            if (_columns.TryAdd(name, _names.Count))
            {
                _names.Add(name);
            }

            row.AddRange(Enumerable.Repeat("", _names.Count - row.Count));
            row[_columns[name]] =
                value is DateTimeOffset zoned ? zoned.ToString("o", CultureInfo.InvariantCulture) : CellText.Of(value);
        }

        _rows.Add(row);
    }
}
