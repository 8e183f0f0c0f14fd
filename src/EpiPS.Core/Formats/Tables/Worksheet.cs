using System.Text;
using ExcelDataReader;

namespace EpiPS.Formats;

/// <summary>One sheet of an xlsx workbook: the one that -Sheet names, else the first visible one with rows.</summary>
internal static class Worksheet
{
    /// <returns>Every row, titles and header included.</returns>
    public static Table Read(InputFile file)
    {
        // ExcelDataReader asks for code page 1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using Stream workbook = StrictWorkbook.Open(file);
            using IExcelDataReader whole = Open(workbook);
            Choose(whole, file, new());
            bool isSparse = SparseWorkbook.IsSparse(file, (double)whole.RowCount * whole.FieldCount);
            using IExcelDataReader? packed = isSparse ? Open(SparseWorkbook.Pack(file)) : null;
            IExcelDataReader reader = packed ?? whole;
            reader.Reset();
            string source = Choose(reader, file, file.Notes);
            List<TableRow> rows = Rows(reader, file, hasLineColumn: isSparse);
            return new(source, file.Options, null, 0, () => new ListCursor(rows)) { Sample = rows };
        }
        catch (Exception error) when (error is not (EpiException or OperationCanceledException or OutOfMemoryException))
        {
            // The library answers a damaged workbook with whatever exception it runs into.
            throw file.Malformed(null, $"the workbook is damaged ({error.Message.TrimEnd('.')})");
        }
    }

    private static IExcelDataReader Open(Stream workbook) => ExcelReaderFactory.CreateOpenXmlReader(workbook);

    /// <returns>What to call the sheet in an error.</returns>
    private static string Choose(IExcelDataReader reader, InputFile file, FileNotes notes)
    {
        List<(string Name, bool HasData)> sheets = [];
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            sheets.Add((reader.Name, reader.VisibleState == "visible" && reader.FieldCount > 0));
        }

        int chosen = sheets.FindIndex(
            sheet => file.Options.Sheet?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase) ?? sheet.HasData);
        if (file.Options.Sheet is not { } wanted)
        {
            string[] others = [.. sheets.Skip(chosen + 1).Where(sheet => sheet.HasData).Select(sheet => sheet.Name)];
            notes.List("sheets not read (-Sheet chooses)", chosen >= 0 ? others : throw file.Empty());
        }
        else if (chosen < 0)
        {
            chosen =
                int.TryParse(wanted, out int number) && number >= 1 && number <= sheets.Count
                    ? number - 1
                    : throw new EpiException(
                        "UnknownSheet",
                        $"{file.Path} has no sheet '{wanted}'. It has: {Require.List(sheets.Select(sheet => sheet.Name))}.",
                        EpiErrorKind.NotFound);
        }

        reader.Reset();
        for (int sheet = 0; sheet < chosen; sheet++)
        {
            reader.NextResult();
        }

        return sheets.Count == 1 ? file.Path : $"{file.Path} (-Sheet '{reader.Name}' of {sheets.Count})";
    }

    private static List<TableRow> Rows(IExcelDataReader reader, InputFile file, bool hasLineColumn)
    {
        int first = hasLineColumn ? 1 : 0;
        FileLimits.Check(file.Path, (double)reader.RowCount * Math.Max(1, reader.FieldCount), FileLimits.Cells, "cells");
        List<TableRow> rows = [];
        for (int line = 1; reader.Read(); line++)
        {
            file.Options.Cancellation.ThrowIfCancellationRequested();
            line = hasLineColumn ? (int)reader.GetDouble(0) : line;
            string[] cells =
                [.. Enumerable.Range(first, reader.FieldCount - first).Select(column => CellText.Of(reader.GetValue(column)))];
            if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                rows.Add(new(line, Array.ConvertAll(cells, cell => CellText.Tidy(cell).ToString())));
            }
        }

        if (rows.Count > 1 && DelimitedText.IsTotals(string.Join('\t', rows[^1].Cells)))
        {
            rows.RemoveAt(rows.Count - 1);
            file.Notes.Count("rows of totals skipped");
        }

        return rows;
    }
}
