using System.Text;

namespace EpiPS.Formats;

/// <summary>
/// A file's content, unpacked if it was gzip or a zip of one file. It is held in memory because detection reads parts of it more
/// than once.
/// </summary>
/// <param name="rows">Rows from memory, the first of them names, to read in place of a file.</param>
internal sealed class InputFile(string path, TableOptions options, FileNotes notes, IReadOnlyList<string[]>? rows = null)
{
    /// <summary>On Windows, a reader that does not share writing cannot open a file that Excel has open.</summary>
    public const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private const int HeadBytes = 1 << 16;

    private ArraySegment<byte>? _text;

    public string Path => path;

    public TableOptions Options => options;

    public FileNotes Notes => notes;

    public ArraySegment<byte> Bytes { get; } = rows is null ? Load(path, options.Cancellation) : AsCsv(rows);

    public bool IsRows => rows is not null;

    public bool IsWorkbook => FileKinds.IsZip(Bytes) || FileKinds.IsXls(Bytes);

    /// <summary>The content as UTF-8, whatever it was saved in.</summary>
    public ArraySegment<byte> Text => _text ??= TextDecoder.ToUtf8(this);

    /// <summary>The text, for formats that are read a line at a time.</summary>
    public ArraySegment<byte> TextInLines
    {
        get
        {
            for (ReadOnlySpan<byte> rest = Text; rest.Length > FileLimits.LineBytes;)
            {
                int end = rest[..(FileLimits.LineBytes + 1)].LastIndexOfAny("\r\n"u8);
                FileLimits.Check(path, end < 0 ? rest.Length : end, FileLimits.LineBytes, "bytes in one line");
                rest = rest[(end + 1)..];
            }

            return Text;
        }
    }

    public static string Head(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text[..Math.Min(text.Length, HeadBytes)]);

    public static MemoryStream Open(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    public static StreamReader OpenText(ArraySegment<byte> text) => new(Open(text), Encoding.UTF8, false, HeadBytes);

    public static EpiException Malformed(string source, int? line, string cause) => new(
        "MalformedFile",
        $"Cannot read {source}{(line is null ? "" : $", line {line}")}: {cause.TrimEnd('.')}. "
            + $"Mend the file, or check its format.",
        EpiErrorKind.InvalidData);

    public EpiException Malformed(int? line, string cause) => Malformed(path, line, cause);

    public EpiException Empty() =>
        new("EmptyFile", $"{path} holds no data. Check the path, or export it again.", EpiErrorKind.InvalidData);

    public EpiException Unsupported(string what, string remedy) => Unsupported(path, what, remedy);

    public static EpiException Unsupported(string path, string what, string remedy) =>
        new("UnsupportedFormat", $"{path} is {what}, which EpiPS does not read. {remedy}.", EpiErrorKind.InvalidData);

    /// <summary>The lines that are not blank, trimmed and numbered from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using StreamReader reader = OpenText(TextInLines);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return (number, line.Trim());
            }
        }
    }

    /// <summary>The bytes as they are on disk.</summary>
    public static byte[] ReadAll(string path)
    {
        if (Directory.Exists(path))
        {
            throw new EpiException("UnreadableFile", $"{path} is a folder. Name a file in it.");
        }

        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, Sharing, bufferSize: 0);
            long length = stream.CanSeek ? stream.Length : 0;
            FileLimits.Check(path, length, FileLimits.Bytes, "bytes");
            Require.Memory(length, () => path);
            using var content = new MemoryStream((int)length);
            stream.CopyTo(content);
            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new EpiException("FileNotFound", $"There is no file {path}. Check the path.", EpiErrorKind.NotFound);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EpiException(
                "UnreadableFile", $"Cannot read {path}: {error.Message} Check its permissions, and close it elsewhere.");
        }
    }

    private static ArraySegment<byte> Load(string path, CancellationToken cancellation)
    {
        byte[] bytes = ReadAll(path);
        try
        {
            ArraySegment<byte> content = Gzip.HasMark(bytes) ? Gzip.Unpack(bytes, path, cancellation) : bytes;
            return FileKinds.IsZip(content) ? FileKinds.Unzip(content, path) : content;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or ArgumentOutOfRangeException or NotSupportedException)
        {
            string kind = Gzip.HasMark(bytes) ? "gzip" : "a workbook or a zip archive";
            throw new EpiException(
                "DamagedFile", $"{path} is {kind}, but damaged or cut short. Copy or download it again.",
                EpiErrorKind.InvalidData);
        }
    }

    private static byte[] AsCsv(IReadOnlyList<string[]> rows)
    {
        var text = new StringBuilder();
        foreach (string[] row in rows)
        {
            text.AppendJoin(',', row.Select(cell => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"")).Append('\n');
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
