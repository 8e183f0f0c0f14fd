using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>Finds where delimited text starts and ends, and what separates its cells.</summary>
internal static partial class DelimitedText
{
    private const string Separators = "\t;,|";
    private const int SampleLines = 50;

    /// <param name="isName">Whether a word is the name of a column.</param>
    /// <returns>Every row, titles and header included.</returns>
    public static Table Read(InputFile file, Func<string, bool> isName)
    {
        ArraySegment<byte> text = file.TextInLines;
        int skipped = 0;
        char? stated = null;
        for (int length; (length = FirstLineLength(text)) > 0; text = text[length..], skipped++)
        {
            if (Preamble().Match(InputFile.Head(text.AsSpan(0, length))) is not { Success: true } line)
            {
                break;
            }

            stated = line.Groups[1].Success ? line.Groups[1].Value[0] : stated;
        }

        text = WithoutTotals(text, file.Notes);
        char separator = stated ?? Detect(InputFile.Head(text), isName);
        return new(file.Path, file.Options, null, 0, () => new DelimitedCursor(file.Path, text, separator, skipped))
        {
            Separator = separator,
            LineCount = CountLines(text),
        };
    }

    /// <summary>Whether a table's last row is the sum that a spreadsheet adds.</summary>
    public static bool IsTotals(string row) => Totals().IsMatch(row);

    /// <summary>The library's Count is twenty times slower until it has been called often, and this is called once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountLines(ReadOnlySpan<byte> text)
    {
        int lines = 1 + text[^(text.Length % Vector128<byte>.Count)..].Count((byte)'\n');
        foreach (Vector128<byte> block in MemoryMarshal.Cast<byte, Vector128<byte>>(text))
        {
            lines += BitOperations.PopCount(Vector128.Equals(block, Vector128.Create((byte)'\n')).ExtractMostSignificantBits());
        }

        return lines;
    }

    private static int FirstLineLength(ReadOnlySpan<byte> text) => text.IndexOfAny("\r\n"u8) is >= 0 and int end
        ? end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1)
        : text.Length;

    private static ArraySegment<byte> WithoutTotals(ArraySegment<byte> text, FileNotes notes)
    {
        int start = text.AsSpan().TrimEnd("\r\n\t ,;"u8).LastIndexOfAny("\r\n"u8) + 1;
        bool totals = start > 0 && IsTotals(Encoding.UTF8.GetString(text[start..]));
        notes.Count("rows of totals skipped", totals ? 1 : 0);
        return totals ? text[..start] : text;
    }

    private static char Detect(string head, Func<string, bool> isName)
    {
        string[] lines = [.. Quoted().Replace(head, "x").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampleLines).Select(line => line.Trim(' '))];
        int LinesWith(char candidate) => lines.Count(line => line.Contains(candidate));
        char best = Separators.MaxBy(LinesWith);

        // Spaces separate only where nothing else is as common, and never under the name of a single column.
        bool oneColumn = lines.Length > 0 && isName(head.Split(['\r', '\n'], 2)[0].Trim().Trim('"'));
        return LinesWith(best) > 0 && 2 * LinesWith(best) >= LinesWith(' ') ? best : oneColumn ? ',' : ' ';
    }

    /// <summary>
    /// A blank line, Excel's "sep=" line, or a comment. Not #12, a column headed "#", or a spreadsheet's error.
    /// </summary>
    [GeneratedRegex(@"\A(?:\s*\z|""?sep=([\t;,| ])""?\s*\z|[#%](?![0-9,;]|N/A|DIV/0!|REF!|VALUE!|NUM!|NAME\?))")]
    private static partial Regex Preamble();

    [GeneratedRegex(
        @"\A[\s"",;|]*(grand )?totals?:?""?[\t,;|][^\p{L}]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Totals();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
