using System.Buffers;
using nietras.SeparatedValues;

namespace EpiPS.Formats;

/// <summary>Rows of delimited text. Sep splits them; quotes come off here, where a stray one can be told from a pair.</summary>
internal sealed class DelimitedCursor(string source, ArraySegment<byte> text, char separator, int linesBefore) : RowCursor
{
    private static readonly SearchValues<char> s_numbers = SearchValues.Create("0123456789.- \t");

    private SepReader? _reader;

    // Sep's own number is wrong for the first row of a file that is read without a header.
    private int _nextLine = linesBefore + 1;

    public override void Dispose() => _reader?.Dispose();

    protected override bool Fill()
    {
        if (!MoveNext())
        {
            return false;
        }

        SepReader.Row row = _reader!.Current;
        ReadOnlySpan<char> whole = row.Span;
        bool hasQuotes = whole.Contains('"');
        Line = _nextLine;
        _nextLine += hasQuotes ? 1 + whole.Count('\n') : 1;
        if (IsBlankOrComment(whole))
        {
            return true;
        }

        // Lists of numbers, such as KONECT's, mix spaces and tabs.
        bool splitAtBlanks =
            separator == ' ' || (separator == '\t' && whole.Contains(' ') && !whole.ContainsAnyExcept(s_numbers));
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span;
            if (hasQuotes && cell.Contains('"'))
            {
                Add(CellText.Tidy(Unquote(cell.Trim())));
            }
            else if (splitAtBlanks && (separator == ' ' || !cell.IsWhiteSpace()))
            {
                AddWords(cell);
            }
            else
            {
                Add(CellText.Tidy(cell));
            }
        }

        return true;
    }

    private bool MoveNext()
    {
        try
        {
            _reader ??= Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(InputFile.OpenText(text));
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            // Lines are within their limit, so only an open quote makes a row longer than Sep allows.
            throw InputFile.Malformed(source, _nextLine, "a quote is never closed");
        }
    }

    private bool IsBlankOrComment(ReadOnlySpan<char> row)
    {
        if (row is ['#' or '%', ' ' or '#', ..] or ['#' or '%'] or ['`', '`', '`', ..] && !row.ContainsAny('\r', '\n'))
        {
            return true;
        }

        foreach (char letter in row)
        {
            if (letter != separator && letter != '"' && !char.IsWhiteSpace(letter))
            {
                return false;
            }
        }

        // Three quotes in a row are the text of a quote.
        return !row.Contains("\"\"\"", StringComparison.Ordinal);
    }

    private void AddWords(ReadOnlySpan<char> cell)
    {
        while (!(cell = cell.TrimStart()).IsEmpty)
        {
            int length = cell.IndexOfAny(' ', '\t') is >= 0 and int blank ? blank : cell.Length;
            Add(CellText.Tidy(cell[..length]));
            cell = cell[length..];
        }
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        int quotes = cell.Count('"');
        if (cell is ['"', .. var inner, '"'] && quotes % 2 == 0)
        {
            return quotes == 2 ? inner : inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        if (quotes % 2 == 0 && !cell.ContainsAny(separator, '\r', '\n'))
        {
            return cell;
        }

        throw InputFile.Malformed(
            source, Line, "a quote is not closed in its cell. Put the cell in quotes, and double those inside it");
    }
}
