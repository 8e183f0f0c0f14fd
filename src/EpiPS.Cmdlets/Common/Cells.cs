using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiPS.Cmdlets.Common;

/// <summary>Reads the rows that users pass in: objects from Import-Csv or [pscustomobject], or hashtables.</summary>
internal static partial class Cells
{
    private static bool WritesCommas => CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator == ",";

    /// <summary>The row's cells by name, ignoring case. An empty cell is left out, as not given.</summary>
    public static Dictionary<string, object> Filled(PSObject row) =>
        All(row)
            .Where(cell => cell.Value is not (null or ""))
            .ToDictionary(cell => cell.Key, cell => cell.Value!, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<KeyValuePair<string, object?>> All(PSObject row) => row.BaseObject is IDictionary table
        ? All(table)
        : row.Properties.Select(property => KeyValuePair.Create(property.Name, NumberAttribute.Unwrap(property.Value)));

    public static IEnumerable<KeyValuePair<string, object?>> All(IDictionary table) =>
        table.Keys.Cast<object>().Select(key => KeyValuePair.Create(Text(key), NumberAttribute.Unwrap(table[key])));

    public static string Text(object? value) => FormattableString.Invariant($"{value}");

    /// <summary>The cell as a finite number, if it is one.</summary>
    public static double? Number(object? cell) => NumberAttribute.Read(cell) ?? NumberAttribute.Read(WithPoint(cell));

    /// <summary>
    /// The cell with a decimal comma, as Export-Csv writes in many cultures, turned into a point. A comma that could also group
    /// thousands, as in 1,234, is decimal only in such a culture; elsewhere the cell is left to be refused.
    /// </summary>
    [return: NotNullIfNotNull(nameof(cell))]
    public static object? WithPoint(object? cell)
    {
        if (NumberAttribute.Unwrap(cell) is not string text || !DecimalComma().IsMatch(text))
        {
            return cell;
        }

        bool isDecimal = WritesCommas || !Thousands().IsMatch(text);
        return isDecimal ? text.Replace(',', '.') : cell;
    }

    /// <summary>A parameter's 0,5 could also be a list, so it is a half only in a culture that writes it so.</summary>
    public static object AsParameter(object cell) => WritesCommas ? WithPoint(cell) : cell;

    [GeneratedRegex(@"^-?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex("^-?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();

    /// <summary>A table of attributes and their allowed values, as -Group takes it.</summary>
    public static Dictionary<string, IReadOnlyList<string>>? Groups(IDictionary? table) => table is null
        ? null
        : All(table).ToDictionary(cell => cell.Key, cell =>
            (IReadOnlyList<string>)LanguagePrimitives.ConvertTo<string[]>(cell.Value ?? ""));
}
