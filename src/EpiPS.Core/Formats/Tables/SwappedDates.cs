using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// A spreadsheet that expects the month first turns 10/03/2024 into 3 October, and leaves 13/03/2024 as text. A column with both
/// kinds of cell shows that this happened.
/// </summary>
internal static class SwappedDates
{
    private const int Months = 12;

    public static void Mend(List<TableRow> rows, FileNotes notes)
    {
        for (int column = 0; column < rows.FirstOrDefault().Cells?.Length; column++)
        {
            string[] typed =
                [.. rows.Select(row => row[column])
                    .Where(cell => cell.Length > 0 && char.IsAsciiDigit(cell[0]) && DateText.IsLocal(cell))];
            if (typed.Select(cell => DateText.OrderShown(cell)).Distinct().ToArray() is [not DateOrder.Detect and var order])
            {
                Mend(rows, column, [.. typed.Select(cell => DateText.ParseLocal(cell, order)).OfType<double>()], notes);
            }
        }
    }

    private static void Mend(List<TableRow> rows, int column, double[] typed, FileNotes notes)
    {
        (TableRow Row, DateTime Date)[] converted =
            [.. from row in rows let date = DateText.Parse(
                row[column]) where date is not null select (row, DateText.ToDate(date.Value))];
        if (typed.Length == 0 || Array.Exists(converted, one => one.Date.Day > Months))
        {
            return;
        }

        static DateTime Swap(DateTime date) => new DateTime(date.Year, date.Day, date.Month) + date.TimeOfDay;
        double middle = typed.Average();
        double Spread(Func<DateTime, DateTime> read) =>
            converted.Sum(one => Math.Abs(NodeColumn.FromDate(read(one.Date)) - middle));
        int changed = converted.Count(one => one.Date.Day != one.Date.Month);
        if (Spread(Swap) < Spread(date => date) / 2)
        {
            Array.ForEach(converted, one => one.Row.Cells[column] = DateText.Format(Swap(one.Date)));
            notes.Count("dates whose day and month the spreadsheet had swapped put right", changed);
        }
        else
        {
            notes.Count("dates in which the spreadsheet may have swapped day and month, since others stayed text", changed);
        }
    }
}
