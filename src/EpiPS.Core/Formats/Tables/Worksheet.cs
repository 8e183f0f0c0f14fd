using System.Text;
using ExcelDataReader;

namespace EpiPS.Formats;

/// <summary>One sheet of a workbook: the one that -Sheet names, else the first visible one that has the columns sought.</summary>
internal static class Worksheet
{
    private const int HeadRows = 30;

    /// <returns>Every row, titles and header included.</returns>
    public static Table Read(InputFile file, HeaderWords words)
    {
        // ExcelDataReader asks for code page 1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            bool isXls = FileKinds.IsXls(file.Bytes);
            using Stream workbook = isXls ? InputFile.Open(file.Bytes) : UsualWorkbook.Open(file);
            using IExcelDataReader whole = ExcelReaderFactory.CreateReader(workbook);
            (int sheet, string source) = Choose(whole, file, words);
            bool isSparse = !isXls && SparseWorkbook.IsSparse(file, (double)Turn(whole, sheet).RowCount * whole.FieldCount);
            using IExcelDataReader? packed = isSparse ? ExcelReaderFactory.CreateReader(SparseWorkbook.Pack(file)) : null;
            IExcelDataReader reader = Turn(packed ?? whole, sheet);
            List<TableRow> rows = Rows(reader, file, hasLineColumn: isSparse);
            return new(source, file.Options, null, 0, () => new ListCursor(rows))
            {
                Sample = rows,
                MergedColumns = [.. Merges(reader).Where(range => range.FromRow > 0).Select(range => range.FromColumn)],
            };
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw file.Unsupported("a workbook with a password", "Save it as plain xlsx");
        }
        catch (Exception error) when (error is not (EpiException or OperationCanceledException or OutOfMemoryException))
        {
            // The library answers a damaged workbook with whatever exception it runs into.
            throw file.Malformed(null, $"the workbook is damaged ({error.Message.TrimEnd('.')})");
        }
    }

    private static IExcelDataReader Turn(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int earlier = 0; earlier < sheet; earlier++)
        {
            reader.NextResult();
        }

        return reader;
    }

    /// <summary>Cells that are merged across say nothing new. Those merged down hold one value for several rows.</summary>
    private static IEnumerable<CellRange> Merges(IExcelDataReader reader) =>
        reader.MergeCells?.Where(range => range.ToRow > range.FromRow && range.ToColumn == range.FromColumn) ?? [];

    /// <summary>A sheet suits if it has every column that was named, or else is more than one column of notes.</summary>
    private static bool Suits(IExcelDataReader reader, HeaderWords words)
    {
        const int mostColumns = 1000;
        List<string> head = [];
        for (int row = 0; row < HeadRows && reader.Read(); row++)
        {
            head.AddRange(Enumerable.Range(0, Math.Min(reader.FieldCount, mostColumns)).Select(reader.GetValue).OfType<string>());
        }

        return words.Asked.Count > 0 ? words.Asked.IsSubsetOf(head.Select(Table.Key)) : reader.FieldCount > 1
            || head.Exists(words.IsKnown);
    }

    /// <returns>The sheet's place, and what to call it in an error.</returns>
    private static (int Sheet, string Source) Choose(IExcelDataReader reader, InputFile file, HeaderWords words)
    {
        List<(string Name, bool HasData, bool Suits)> sheets = [];
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            bool hasData = reader.VisibleState == "visible" && reader.FieldCount > 0;
            sheets.Add((reader.Name, hasData, hasData && reader.ResultsCount > 1 && Suits(reader, words)));
        }

        bool anySuits = sheets.Exists(sheet => sheet.Suits);
        int chosen = sheets.FindIndex(sheet =>
            file.Options.Sheet?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase)
                ?? (anySuits ? sheet.Suits : sheet.HasData));
        if (file.Options.Sheet is not { } wanted)
        {
            if (chosen < 0)
            {
                throw file.Empty();
            }

            string[] others = [.. sheets.Where((sheet, place) => sheet.HasData && place != chosen).Select(sheet => sheet.Name)];
            file.Notes.List("sheets not read (-Sheet chooses)", others);
        }
        else if (chosen < 0)
        {
            if (!(int.TryParse(wanted, out int number) && number >= 1 && number <= sheets.Count))
            {
                throw new EpiException(
                    "UnknownSheet",
                    $"{file.Path} has no sheet '{wanted}'. It has: {Require.List(sheets.Select(sheet => sheet.Name))}.",
                    EpiErrorKind.NotFound);
            }

            chosen = number - 1;
        }

        return (chosen, sheets.Count == 1 ? file.Path : $"{file.Path} (-Sheet '{sheets[chosen].Name}' of {sheets.Count})");
    }

    private static string TextOf(IExcelDataReader reader, int column, FileNotes notes)
    {
        object? value = reader.GetValue(column);
        if (value is string error && CellText.IsError(error))
        {
            notes.Count($"cells with the error {error} read as missing");
            return "";
        }

        // An id that is shown as 007 is matched as that in other files.
        return value is double number and >= 0 && double.IsInteger(number)
            && reader.GetNumberFormatString(column) is ['0', '0', '0', ..] format
            && !format.AsSpan().ContainsAnyExcept('0')
                ? CellText.Of(number).PadLeft(format.Length, '0')
                : CellText.Of(value);
    }

    private static List<TableRow> Rows(IExcelDataReader reader, InputFile file, bool hasLineColumn)
    {
        int first = hasLineColumn ? 1 : 0;
        FileLimits.Check(file.Path, (double)reader.RowCount * Math.Max(1, reader.FieldCount), FileLimits.Cells, "cells");
        List<TableRow> rows = [];
        ILookup<int, CellRange> merges = Merges(reader).ToLookup(range => range.FromRow + 1);
        var carried = new (string Text, int LastLine)[reader.FieldCount - first];
        for (int line = 1; reader.Read(); line++)
        {
            file.Options.Cancellation.ThrowIfCancellationRequested();
            line = hasLineColumn ? (int)reader.GetDouble(0) : line;
            string[] cells = [.. Enumerable.Range(first, carried.Length).Select(column => TextOf(reader, column, file.Notes))];
            foreach (CellRange range in merges[line].Where(range => range.FromColumn < cells.Length))
            {
                carried[range.FromColumn] = (cells[range.FromColumn], range.ToRow + 1);
            }

            if (Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                continue;
            }

            for (int column = 0; column < cells.Length; column++)
            {
                bool isCarried = cells[column] == "" && line <= carried[column].LastLine;
                file.Notes.Count("merged cells given the value above them", isCarried ? 1 : 0);
                cells[column] = CellText.Tidy(isCarried ? carried[column].Text : cells[column]).ToString();
            }

            rows.Add(new(line, cells));
        }

        SwappedDates.Mend(rows, file.Notes);

        if (rows.Count > 1 && DelimitedText.IsTotals(string.Join('\t', rows[^1].Cells)))
        {
            rows.RemoveAt(rows.Count - 1);
            file.Notes.Count("rows of totals skipped");
        }

        return rows;
    }
}
