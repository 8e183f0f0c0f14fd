using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>
/// The envelope of every format of our own: one line "EpiPS kind version sha256", then the content that the hash is of. So a file
/// of another kind, from a later release, or damaged anywhere is refused before any of it is used.
/// </summary>
internal sealed partial record SavedFile(string Kind, int Version)
{
    private const string Mark = "EpiPS";
    private const int LongestHeader = 128;

    public static bool HasMark(ReadOnlySpan<byte> start) => Header().IsMatch(InputFile.Head(start));

    public void Write(Stream stream, ReadOnlySpan<byte> content)
    {
        stream.Write(Encoding.ASCII.GetBytes($"{Mark} {Kind} {Version} {Convert.ToHexString(SHA256.HashData(content))}\n"));
        stream.Write(content);
    }

    public T Read<T>(string path, Func<ArraySegment<byte>, T> parse) => Read(InputFile.ReadAll(path), path, parse);

    /// <param name="name">What to call the file in an error.</param>
    public T Read<T>(ArraySegment<byte> bytes, string name, Func<ArraySegment<byte>, T> parse)
    {
        int end = bytes.AsSpan(0, Math.Min(bytes.Count, LongestHeader)).IndexOf((byte)'\n');
        if (Encoding.ASCII.GetString(bytes[..Math.Max(end, 0)]).Split(' ') is not [Mark, var kind, var version, var hash]
            || kind != Kind)
        {
            throw new EpiException(
                "NotASavedFile", $"{name} is not an EpiPS {Kind} file. Check the path.", EpiErrorKind.InvalidData);
        }

        if (!int.TryParse(version, out int number) || number > Version)
        {
            throw new EpiException(
                "NewerFormat", $"{name} has format version {version}, and this EpiPS reads up to {Version}. Update the module.",
                    EpiErrorKind.InvalidData);
        }

        ArraySegment<byte> content = bytes[(end + 1)..];
        try
        {
            if (Convert.ToHexString(SHA256.HashData(content)) != hash)
            {
                throw new InvalidDataException("its content does not match its checksum");
            }

            return parse(content);
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or FormatException or System.Text.Json.JsonException)
        {
            throw new EpiException(
                "DamagedFile", $"{name} is damaged ({error.Message.TrimEnd('.')}). Restore it from a copy, or make it again.",
                    EpiErrorKind.InvalidData);
        }
    }

    [GeneratedRegex($@"\A{Mark} [a-z]+ [0-9]+ [0-9A-F]{{8}}")]
    private static partial Regex Header();
}
