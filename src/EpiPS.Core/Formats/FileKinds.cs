using System.IO.Compression;

namespace EpiPS.Formats;

/// <summary>Tells binary files by how they begin: workbooks, an archive of one file, and kinds that are not read.</summary>
internal static class FileKinds
{
    private const string SaveAsTable = "Save it as CSV or xlsx";
    private const string Unpack = "Unpack it, and import the files in it";

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..];

    public static bool IsXls(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>What a file is that EpiPS does not read, and what to do about it.</summary>
    public static (string What, string Remedy)? Foreign(ReadOnlySpan<byte> bytes)
    {
        const int tarMarkAt = 257;
        bool isTar = bytes.Length > tarMarkAt && bytes[tarMarkAt..].StartsWith("ustar"u8) && bytes[..tarMarkAt].Contains((byte)0);
        return bytes switch
        {
            _ when isTar => ("a tar archive", Unpack),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => ("packed with bzip2", Unpack),
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => ("packed with xz", Unpack),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => ("packed with Zstandard", Unpack),
            [0x37, 0x7A, 0xBC, 0xAF, ..] => ("a 7z archive", Unpack),
            _ when bytes.StartsWith("Rar!\x1A"u8) => ("a RAR archive", Unpack),
            _ when bytes.StartsWith("PAR1"u8) && bytes.Contains((byte)0) => ("a Parquet file", SaveAsTable),
            _ when bytes.StartsWith("ARROW1\0"u8) => ("an Arrow or Feather file", SaveAsTable),
            _ when bytes.StartsWith("SQLite format 3\0"u8) => ("an SQLite database", "Query it, and pipe the rows in"),
            _ when bytes.StartsWith("%PDF-"u8) => ("a PDF document", "Copy its table into a spreadsheet"),
            _ when bytes.StartsWith("$FL2"u8) || bytes.StartsWith("$FL3"u8) => ("an SPSS file", SaveAsTable),
            _ when bytes.StartsWith("<stata_dta>"u8) => ("a Stata file", SaveAsTable),
            _ when bytes.StartsWith("RDX"u8) && bytes.Contains((byte)0) || bytes.StartsWith("X\n\0\0\0"u8) =>
                ("R's saved data", SaveAsTable),
            _ => null,
        };
    }

    /// <summary>The one file in a zip archive. An xlsx workbook stays as it is.</summary>
    public static ArraySegment<byte> Unzip(ArraySegment<byte> bytes, string path)
    {
        using var archive = new ZipArchive(InputFile.Open(bytes));
        if (archive.GetEntry("xl/workbook.xml") is not null)
        {
            return bytes;
        }

        // Folders, and the notes that macOS adds, are no files of the user's.
        ZipArchiveEntry[] files =
            [.. archive.Entries.Where(entry =>
                entry.Name is not ("" or ['.', ..]) && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))];
        if (files is not [var only])
        {
            throw archive.GetEntry("content.xml") is not null ? InputFile.Unsupported(
                path, "an OpenDocument file (ods)", SaveAsTable)
                : archive.GetEntry("xl/workbook.bin") is not null ? InputFile.Unsupported(
                    path, "a binary workbook (xlsb)", SaveAsTable)
                : archive.GetEntry("word/document.xml") is not null ? InputFile.Unsupported(
                    path, "a Word document", "Copy its table into a spreadsheet")
                : InputFile.Unsupported(path, $"a zip archive of {files.Length} files", Unpack);
        }

        FileLimits.Check(path, only.Length, FileLimits.Bytes, "bytes once unpacked");
        Require.Memory(only.Length, () => path);
        var content = new byte[only.Length];
        using Stream stream = only.Open();
        stream.ReadExactly(content);
        return content;
    }
}
