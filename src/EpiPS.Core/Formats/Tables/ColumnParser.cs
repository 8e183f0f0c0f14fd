using System.Buffers;
using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>Reads one column's numbers and dates. Where a cell can be read two ways, the rest of the column decides.</summary>
/// <param name="mayHoldSerials">Whether numbers such as 45322 are dates even if the column is not called a date.</param>
internal sealed partial class ColumnParser(Table table, int column, bool mayHoldSerials = false)
{
    public const string AmbiguousDate = "AmbiguousDate", AmbiguousNumber = "AmbiguousNumber";

    private const string Spaces = "' \u00A0\u202F\u2019";

    private static readonly SearchValues<char> s_marks = SearchValues.Create($".,{Spaces}");

    private DecimalMark _mark = table.Options.DecimalMark;
    private DateOrder _order = table.Options.DateOrder;
    private bool? _holdsNumberedDates;

    public Table Table => table;

    public int Column => column;

    /// <summary>Whether the column holds dates as numbers, such as 20240131 or 45322.</summary>
    public bool HoldsNumberedDates => _holdsNumberedDates ??= FindNumberedDates();

    private bool IsCalledDate => table.NameOf(column).Contains("date", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is a number or a date in some spelling, and so no column's name.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) || IsDate(cell);

    public static bool IsNumber(string cell) =>
        cell.AsSpan().ContainsAnyInRange('0', '9') && (WithPoint().IsMatch(cell) || WithComma().IsMatch(cell));

    public static bool IsDate(string cell) => DateText.IsLocal(cell) || DateText.Parse(cell) is not null;

    public double? Number(int line, ReadOnlySpan<char> cell)
    {
        bool isPlain = table.Separator is null || !cell.ContainsAny(s_marks);
        if ((isPlain || _mark == DecimalMark.Point) && InvariantNumber.TryParse(cell, out double value))
        {
            return value;
        }

        return isPlain ? null : Marked(line, cell.ToString());
    }

    /// <summary>A weight, a duration or a count.</summary>
    public double Amount(int line, ReadOnlySpan<char> cell)
    {
        if (Number(line, cell) is >= 0 and double amount)
        {
            return amount;
        }

        throw BadCell(line, cell, "a number of 0 or more");
    }

    public double? Date(int line, ReadOnlySpan<char> cell)
    {
        if (!DateText.IsLocal(cell))
        {
            return DateText.Parse(cell);
        }

        if (_order == DateOrder.Detect)
        {
            _order = DateText.OrderShown(Cells());
        }

        if (_order == DateOrder.Detect)
        {
            throw table.BadCell(line, column, cell,
                "-DateOrder DayFirst or MonthFirst, since the column does not show which is meant", AmbiguousDate);
        }

        return DateText.ParseLocal(cell.ToString(), _order);
    }

    public EpiException BadCell(int line, ReadOnlySpan<char> cell, string wanted) => table.BadCell(line, column, cell, wanted);

    /// <summary>Says so if only the values showed that the numbers are dates.</summary>
    public void NoteGuess(FileNotes notes)
    {
        if (HoldsNumberedDates && !IsCalledDate)
        {
            notes.Add($"the numbers in {table.NameOf(column)} were read as dates (a number for -TimeOrigin keeps them numbers)");
        }
    }

    private bool FindNumberedDates()
    {
        // The days of the years 1990 to 2049, and the least date of eight digits.
        const double firstSerial = 32_874;
        const double lastSerial = 54_788;
        const double firstCompact = 1800_01_01;
        double[] numbers =
            [.. table.Sample.Select(row => InvariantNumber.TryParse(row[column], out double number) ? number : (double?)null)
                .OfType<double>()];
        bool isNumberScale = InvariantNumber.TryParse(table.Options.TimeOrigin, out _) || table.Header is null;
        bool Looks(double number) => number >= firstCompact || (mayHoldSerials && number is >= firstSerial and <= lastSerial);
        return numbers.Length > 0
            && Array.TrueForAll(numbers, number =>
                DateText.FromNumber(number) is not null && (IsCalledDate || (!isNumberScale && Looks(number))));
    }

    private static DecimalMark MarkShown(string cell) => (WithPoint().IsMatch(cell), WithComma().IsMatch(cell)) switch
    {
        (true, false) => DecimalMark.Point,
        (false, true) => DecimalMark.Comma,
        _ => DecimalMark.Detect,
    };

    private double? Marked(int line, string cell)
    {
        if (!IsNumber(cell))
        {
            return null;
        }

        if (_mark == DecimalMark.Detect && cell.AsSpan().ContainsAny('.', ','))
        {
            _mark = Cells().Where(IsNumber).Select(MarkShown).FirstOrDefault(mark => mark != DecimalMark.Detect) switch
            {
                // All are like 1.234. Semicolons go with decimal commas, and other separators with points.
                DecimalMark.Detect when cell.Contains(',') == (table.Separator == ';') => cell.Contains(',')
                    ? DecimalMark.Comma
                    : DecimalMark.Point,
                DecimalMark.Detect => throw table.BadCell(
                    line, column, cell, "-DecimalMark Point or Comma, since the sign may mark decimals or thousands",
                    AmbiguousNumber),
                var shown => shown,
            };
        }

        (Regex shape, char grouping) = _mark == DecimalMark.Comma ? (WithComma(), '.') : (WithPoint(), ',');
        string plain = string.Concat(cell.Split([grouping, .. Spaces])).Replace(',', '.');
        return shape.IsMatch(cell) && InvariantNumber.TryParse(plain, out double value) ? value : null;
    }

    private IEnumerable<string> Cells() => table.Rows().Select(row => row[column]);

    [GeneratedRegex($@"^[+-]?([0-9]*|[1-9][0-9]{{0,2}}([,{Spaces}][0-9]{{3}})+)(\.[0-9]*)?([eE][+-]?[0-9]+)?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex($@"^[+-]?([0-9]*|[1-9][0-9]{{0,2}}([.{Spaces}][0-9]{{3}})+)(,[0-9]*)?([eE][+-]?[0-9]+)?\z")]
    private static partial Regex WithComma();
}
