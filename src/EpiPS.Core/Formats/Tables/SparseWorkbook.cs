using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace EpiPS.Formats;

/// <summary>
/// ExcelDataReader visits the whole rectangle up to the last cell, which one stray cell can make billions of cells large. Such a
/// workbook is copied without its empty rows and columns, and with each row's own number as a new first column.
/// </summary>
internal static class SparseWorkbook
{
    /// <summary>A rectangle of this many cells is read in a moment, however empty it is.</summary>
    private const int FewCells = 1_000_000;

    private const int Letters = 26;

    /// <summary>Whether the rectangle has more cells than the workbook has bytes.</summary>
    public static bool IsSparse(InputFile file, double cells)
    {
        using var archive = new ZipArchive(InputFile.Open(file.Bytes));
        return cells > FewCells + archive.Entries.Sum(entry => entry.Length);
    }

    public static Stream Pack(InputFile file)
    {
        var copy = new MemoryStream();
        UsualWorkbook.Open(file).CopyTo(copy);
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries.Where(IsSheet))
            {
                file.Options.Cancellation.ThrowIfCancellationRequested();
                using Stream content = entry.Open();
                var sheet = XDocument.Load(content, LoadOptions.PreserveWhitespace);
                Pack(sheet.Root!);
                content.SetLength(0);
                sheet.Save(content, SaveOptions.DisableFormatting);
            }
        }

        copy.Position = 0;
        return copy;
    }

    public static bool IsSheet(ZipArchiveEntry entry) =>
        entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
        && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    private static void Pack(XElement sheet)
    {
        XNamespace space = sheet.Name.Namespace;
        if (sheet.Element(space + "sheetData") is not { } data)
        {
            return;
        }

        (int Line, int Column, XElement Cell)[] filled = [.. Cells(data).Where(one => one.Cell.Value != "")];
        Dictionary<int, string> packedNames = filled.Select(one => one.Column).Distinct().Order()
            .Select((column, place) => KeyValuePair.Create(column, ColumnName(place + 2)))
            .ToDictionary();
        List<XElement> rows = [];
        foreach (IGrouping<int, (int Line, int Column, XElement Cell)> line in filled.GroupBy(one => one.Line))
        {
            int number = rows.Count + 1;
            var lineCell = new XElement(space + "c", new XAttribute("r", $"A{number}"), new XElement(space + "v", line.Key));
            rows.Add(new(space + "row", new XAttribute("r", number), lineCell));
            foreach ((_, int column, XElement cell) in line)
            {
                cell.SetAttributeValue("r", $"{packedNames[column]}{number}");
                rows[^1].Add(cell);
            }
        }

        sheet.ReplaceNodes(new XElement(data.Name, rows));
    }

    /// <summary>A row or a cell that does not say where it is follows the one before.</summary>
    private static IEnumerable<(int Line, int Column, XElement Cell)> Cells(XElement data)
    {
        int line = 0;
        foreach (XElement row in data.Elements())
        {
            line = row.Attribute("r") is { } stated ? int.Parse(stated.Value, CultureInfo.InvariantCulture) : line + 1;
            int column = 0;
            foreach (XElement cell in row.Elements(data.Name.Namespace + "c"))
            {
                column = cell.Attribute("r") is { } place ? ColumnNumber(place.Value) : column + 1;
                yield return (line, column, cell);
            }
        }
    }

    private static int ColumnNumber(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (number, letter) => number * Letters + char.ToUpperInvariant(letter) - 'A' + 1);

    private static string ColumnName(int number) =>
        number == 0 ? "" : ColumnName((number - 1) / Letters) + (char)('A' + (number - 1) % Letters);
}
