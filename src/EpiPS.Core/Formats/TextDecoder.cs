using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace EpiPS.Formats;

/// <summary>
/// Brings text to UTF-8. A byte-order mark decides, then -Encoding, then what the file shows. A code page is never guessed.
/// </summary>
internal static partial class TextDecoder
{
    // UTF-32 stands before UTF-16, whose mark begins its own.
    private static readonly Encoding[] s_marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    public static ArraySegment<byte> ToUtf8(InputFile file)
    {
        if (FileKinds.Foreign(file.Bytes) is var (what, remedy))
        {
            throw file.Unsupported(what, remedy);
        }

        ArraySegment<byte> bytes = file.Bytes;
        Encoding? given = file.Options.Encoding is { } name ? Find(name) : null;
        Encoding? marked = Array.Find(s_marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        Encoding encoding = marked ?? given ?? Shown(bytes);
        ArraySegment<byte> text = encoding.CodePage == Encoding.UTF8.CodePage && Utf8.IsValid(bytes)
            ? bytes
            : Convert(file, bytes, encoding);
        if (text.AsSpan().IndexOf((byte)0) is >= 0 and int zero)
        {
            throw file.Malformed(
                LineOf(text, zero), "it holds a NUL character, so it is not text, or is UTF-16 that needs -Encoding");
        }

        return text;
    }

    private static Encoding Shown(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [> 0, 0, ..] => Encoding.Unicode,
        [0, > 0, ..] => Encoding.BigEndianUnicode,

        // An editor that saves as UTF-8 leaves the old declaration in place, so valid UTF-8 outranks it.
        _ when XmlDeclaration().Match(InputFile.Head(bytes)) is { Success: true } declared && !Utf8.IsValid(bytes) =>
            Find(declared.Groups[1].Value),
        _ => Encoding.UTF8,
    };

    /// <summary>By web name, code page number, or the name that PowerShell's own -Encoding has for it.</summary>
    private static Encoding Find(string name)
    {
        try
        {
            return name.ToUpperInvariant() switch
            {
                "UTF8" or "UTF8BOM" or "UTF8NOBOM" => Encoding.UTF8,
                "UTF32" => Encoding.UTF32,
                "BIGENDIANUNICODE" => Encoding.BigEndianUnicode,
                var upper
                    when int.TryParse(upper.StartsWith("CP", StringComparison.Ordinal) ? upper[2..] : upper, out int page) =>
                    CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new EpiException("UnknownEncoding",
                $"There is no encoding '{name}'. Give -Encoding a name such as windows-1252, or a code page's number.");
        }
    }

    private static byte[] Convert(InputFile file, ArraySegment<byte> bytes, Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            // One character takes up to three bytes.
            FileLimits.Check(file.Path, strict.GetCharCount(bytes), FileLimits.Bytes / 3, "characters that are not in UTF-8");
            return Encoding.Convert(strict, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        }
        catch (DecoderFallbackException error)
        {
            throw new EpiException(
                "UnknownEncoding",
                $"{file.Path}, line {LineOf(bytes, error.Index)}, is not {encoding.WebName} text. "
                    + $"Name its code page, as in -Encoding windows-1252.",
                EpiErrorKind.InvalidData);
        }
    }

    private static int LineOf(ReadOnlySpan<byte> bytes, int index) =>
        bytes[..Math.Clamp(index, 0, bytes.Length)].Count((byte)'\n') + 1;

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex XmlDeclaration();
}
