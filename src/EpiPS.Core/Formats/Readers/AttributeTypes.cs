using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Gives a column the type that its file declares, or else the narrowest that all its values have.</summary>
internal static partial class AttributeTypes
{
    /// <summary>A double holds every whole number up to this.</summary>
    private const long LargestInteger = 1L << 53;

    private static readonly ColumnKind[] s_narrowestFirst =
        [ColumnKind.Integer, ColumnKind.Number, ColumnKind.Boolean, ColumnKind.Date];

    public static NodeColumn Read(Table table, int column, List<TableRow> rows, FileNotes notes)
    {
        table.Options.Cancellation.ThrowIfCancellationRequested();
        string name = table.NameOf(column);
        ColumnKind? declared = table.Kinds.ElementAtOrDefault(column);
        var parser = new ColumnParser(table, column);
        try
        {
            foreach (ColumnKind kind in declared is null ? s_narrowestFirst : s_narrowestFirst.Where(kind => kind == declared))
            {
                if (Values(parser, rows, kind, declared is not null) is { } values)
                {
                    return new(name, kind, values);
                }
            }

            notes.List("attributes kept as text, since not every value has the declared type", declared is null or ColumnKind.Text
                ? []
                : [name]);
        }
        catch (EpiException error) when (error.Id is ColumnParser.AmbiguousDate or ColumnParser.AmbiguousNumber)
        {
            notes.Add(
                $"{name} was kept as text ({(error.Id == ColumnParser.AmbiguousDate ? "-DateOrder" : "-DecimalMark")} says how "
                    + $"to read it)");
        }

        return NodeColumn.FromText(name, rows.Select(row => row[column] == "" ? null : row[column]));
    }

    public static bool IsCode(string cell) => Code().IsMatch(cell);

    private static double[]? Values(ColumnParser parser, List<TableRow> rows, ColumnKind kind, bool isDeclared)
    {
        var values = new double[rows.Count];
        for (int row = 0; row < values.Length; row++)
        {
            int line = rows[row].Line;
            string cell = rows[row][parser.Column].Trim();
            double? value = kind switch
            {
                _ when CellText.IsMissing(cell) => double.NaN,
                ColumnKind.Integer or ColumnKind.Number when !isDeclared && IsCode(cell) => null,
                ColumnKind.Integer =>
                    long.TryParse(cell, out long whole) && whole is >= -LargestInteger and <= LargestInteger ? whole : null,
                ColumnKind.Number => parser.Number(line, cell),
                ColumnKind.Boolean when isDeclared && cell is ("0" or "1") => cell == "1" ? 1 : 0,
                ColumnKind.Boolean => bool.TryParse(cell, out bool truth) ? (truth ? 1 : 0) : null,
                _ => parser.Date(line, cell),
            };
            if (value is null)
            {
                return null;
            }

            values[row] = value.Value;
        }

        return values;
    }

    /// <summary>Codes such as 007 or +4420, and integers too long for a double, stay text.</summary>
    [GeneratedRegex(@"^0[0-9]|^\+[0-9]{4,}\z|^-?[0-9]{16,}\z")]
    private static partial Regex Code();
}
