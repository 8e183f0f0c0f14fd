using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>
/// The text of a table's cell. Reading tidies it. A leading apostrophe, as in a spreadsheet, guards text that would otherwise be
/// tidied or run as a formula, and comes off again on reading.
/// </summary>
internal static partial class CellText
{
    private const char Guard = '\'';

    /// <summary>A value as the text that a file would hold.</summary>
    public static string Of(object? value) => value switch
    {
        DateTime date => DateText.Format(date),
        DateTimeOffset date => DateText.Format(date.UtcDateTime),
        DateOnly date => DateText.Format(date.ToDateTime(default)),

        // A long id that a workbook holds as a number must not turn into 1E+15.
        double number when double.IsInteger(number) && Math.Abs(number) < long.MaxValue =>
            ((long)number).ToString(CultureInfo.InvariantCulture),
        _ => FormattableString.Invariant($"{value}"),
    };

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null";

    public static bool IsError(ReadOnlySpan<char> cell) =>
        cell is "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!" or "#CALC!";

    /// <summary>
    /// Words and signs that people write for what they do not know. Elsewhere the same could be a name or a level.
    /// </summary>
    public static bool IsUnknown(ReadOnlySpan<char> cell) => IsError(cell) || Unknown().IsMatch(cell);

    /// <summary>
    /// Without padding, with accents composed so that one name is one id, and empty if it marks a missing value.
    /// </summary>
    public static ReadOnlySpan<char> Tidy(ReadOnlySpan<char> cell)
    {
        if (cell is [Guard, ..] && NeedsGuard(cell))
        {
            return cell[1..];
        }

        cell = cell.Trim();
        return IsMissing(cell) ? [] : Ascii.IsValid(cell) ? cell : Compose(cell.ToString());
    }

    public static string Guarded(string text) => NeedsGuard(text) ? Guard + text : text;

    /// <summary>Looks past apostrophes, so that text which begins with one of its own gets a second.</summary>
    private static bool NeedsGuard(ReadOnlySpan<char> text) =>
        text.TrimStart(Guard) is [char first, ..] rest && (first is '=' or '+' or '-' or '@' || !Tidy(rest).SequenceEqual(rest));

    [GeneratedRegex(
        @"\A([-–—?.*_/]+|unk|unk?nown|n/?k|n\.?[ad]\.?|n/a|none|missing|pending|suppressed"
            + @"|not (known|available|reported|applicable)|unbekannt|inconnue?|desconocid[oa])\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unknown();

    private static string Compose(string text)
    {
        try
        {
            // Files that were joined end to end have byte-order marks inside.
            return text.Trim('\uFEFF', '\u200B').Normalize();
        }
        catch (ArgumentException)
        {
            return text;
        }
    }
}
