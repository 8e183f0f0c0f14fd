using System.Globalization;
using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Dates as people spell them, alike in every culture. A date is held as milliseconds since 1970.</summary>
internal static partial class DateText
{
    public const double MillisecondsPerDay = 86_400_000;

    private static readonly string[] s_formats =
    [
        .. from day in (string[])
           [
               "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "d MMM yyyy", "d-MMM-yyyy", "dMMMyyyy", "d MMMM yyyy", "d-MMM-yy",
               "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy", "dddd, MMMM d, yyyy", "dddd, d MMMM yyyy",
           ]
           from time in (string[])["", "TH:mm:ss.FFFFFFFK", " H:mm:ss.FFFFFFFK", "TH:mmK", " H:mm", " h:mm:ss tt", " h:mm tt",
               " H:mm:ss 'UTC'"]
           select day + time,
    ];

    public static bool InRange(double date) =>
        date >= NodeColumn.FromDate(DateTime.MinValue) && date <= NodeColumn.FromDate(DateTime.MaxValue);

    public static DateTime ToDate(double date) => new(DateTime.UnixEpoch.Ticks + (long)date * TimeSpan.TicksPerMillisecond);

    /// <summary>A time as the clock on the wall showed it.</summary>
    public static string WithoutZone(string text) => Zone().Replace(text, "");

    public static string Format(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);

    /// <summary>A date that can be read only one way. A time with a zone becomes UTC, and an ISO week its Monday.</summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        const int shortest = 8;
        const int longest = 60;
        if (text.Length is < shortest or > longest || !text.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        if (IsoWeek().IsMatch(text))
        {
            int year = Whole(text[..4]);
            int week = Whole(text[^2..]);
            return week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
                ? NodeColumn.FromDate(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday))
                : null;
        }

        return DateTime.TryParseExact(
            text, s_formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime date)
            ? NodeColumn.FromDate(date)
            : null;
    }

    /// <summary>Whether it is spelled as 01/02/2024 is, with the day and the month in either order.</summary>
    public static bool IsLocal(ReadOnlySpan<char> text) => Local().IsMatch(text);

    public static double? ParseLocal(string text, DateOrder order)
    {
        GroupCollection parts = Local().Match(text).Groups;
        int year = Whole(parts[3].ValueSpan);
        year = parts[3].Length == 2 ? CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year) : year;
        (Group day, Group month) = order == DateOrder.DayFirst ? (parts[1], parts[2]) : (parts[2], parts[1]);
        return Parse(FormattableString.Invariant($"{year:0000}-{month.Value}-{day.Value}{parts[4].Value}"));
    }

    /// <summary>
    /// The order that a number above 12 shows. With a short year, as in 15/05/20, the first number may be the year.
    /// </summary>
    public static DateOrder OrderShown(string text) =>
        Local().Match(text) is { Success: true, Groups: var parts } && parts[3].Length == 4
            ? Whole(parts[1].ValueSpan) > 12
                ? DateOrder.DayFirst
                : Whole(parts[2].ValueSpan) > 12
                    ? DateOrder.MonthFirst
                    : DateOrder.Detect
            : DateOrder.Detect;

    /// <summary>The order that a column shows. Short years count as last if the dates then lie closer together.</summary>
    public static DateOrder OrderShown(IEnumerable<string> cells)
    {
        List<int[]> shortYears = [];
        foreach (string cell in cells.Where(cell => IsLocal(cell)))
        {
            if (OrderShown(cell) is not DateOrder.Detect and var order)
            {
                return order;
            }

            if (Local().Match(cell).Groups is var parts && parts[3].Length == 2)
            {
                shortYears.Add([Whole(parts[1].ValueSpan), Whole(parts[2].ValueSpan), Whole(parts[3].ValueSpan)]);
            }
        }

        int Range(int part) => shortYears.Max(date => date[part]) - shortYears.Min(date => date[part]);
        return shortYears.Exists(date => date[1] > 12) ? DateOrder.MonthFirst
            : shortYears.Exists(date => date[0] > 12) && Range(0) > 1 + 2 * Range(2) ? DateOrder.DayFirst
            : DateOrder.Detect;
    }

    /// <summary>A date written as one number: 20240131, or a spreadsheet's count of days for the years 1954 to 2064.</summary>
    public static double? FromNumber(double number) => number is >= 20_000 and <= 60_000
        ? NodeColumn.FromDate(DateTime.FromOADate(number))
        : number is >= 1800_01_01 and <= 2200_01_01 && double.IsInteger(number)
            ? Parse(number.ToString("0000-00-00", CultureInfo.InvariantCulture))
            : null;

    private static int Whole(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([0-9]{4}|[0-9]{2})( .*)?\z")]
    private static partial Regex Local();

    [GeneratedRegex(@"(?<=:[0-9.]+) ?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?)\z")]
    private static partial Regex Zone();

    [GeneratedRegex(@"^[12][0-9]{3}-W[0-9]{2}\z")]
    private static partial Regex IsoWeek();
}
