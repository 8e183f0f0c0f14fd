using System.IO.Compression;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>
/// ExcelDataReader finds no sheets in Strict Open XML, misses one spelling of the 1904 date system, and reads an error cell as
/// empty. A workbook with any of these is copied in a form that it reads.
/// </summary>
internal static partial class UsualWorkbook
{
    private const string Strict = "http://purl.oclc.org/ooxml/", Usual = "http://schemas.openxmlformats.org/";

    public static Stream Open(InputFile file)
    {
        using var source = new ZipArchive(InputFile.Open(file.Bytes));
        FileLimits.Check(
            file.Path, source.Entries.Sum(entry => (double)entry.Length), FileLimits.WorkbookBytes, "bytes once unpacked");
        string workbook =
            Text(source.GetEntry("xl/workbook.xml") ?? throw file.Unsupported("an archive within an archive", "Unpack it"));
        bool hasErrors = source.Entries.Where(SparseWorkbook.IsSheet).Any(sheet => ErrorType().IsMatch(Text(sheet)));
        if (!hasErrors && !workbook.Contains(Strict, StringComparison.Ordinal) && !DateSystem().IsMatch(workbook))
        {
            return InputFile.Open(file.Bytes);
        }

        var copy = new MemoryStream();
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                using var writer = new StreamWriter(target.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open());
                string text = Text(entry)
                    .Replace($"{Strict}spreadsheetml/", $"{Usual}spreadsheetml/2006/", StringComparison.Ordinal)
                    .Replace($"{Strict}officeDocument/", $"{Usual}officeDocument/2006/", StringComparison.Ordinal);
                writer.Write(SparseWorkbook.IsSheet(entry) ? ErrorType().Replace(text, " t=\"str\"")
                    : entry.Name == "workbook.xml" ? DateSystem().Replace(text, "date1904=\"1\"")
                    : text);
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static string Text(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }

    [GeneratedRegex(""" t=["']e["'](?=[^<>]*>)""")]
    private static partial Regex ErrorType();

    [GeneratedRegex("""date1904=["']true["']""")]
    private static partial Regex DateSystem();
}
