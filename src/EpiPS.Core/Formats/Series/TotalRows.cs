using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// Finds the rows or columns that are totals of others, such as a country among its regions, which a sum would count twice. A
/// total is called so, or else holds half of all the counts, also at nearly every time.
/// </summary>
internal static partial class TotalRows
{
    /// <summary>A total may differ from the sum of its parts by this share, since some cases have no region or age.</summary>
    private const double Slack = 0.05;
    private const double LeastAgreement = 0.9;

    /// <summary>With fewer times, one region could equal the others by chance.</summary>
    private const int LeastTimes = 3;
    private const int MostLevels = 10_000;

    /// <returns>A column and the value that marks its totals, or null if the column is itself a total.</returns>
    public static (int Column, string? Value)[] Find(SeriesLayout layout, FileNotes notes)
    {
        // The level of the column −1 is the column of counts.
        int[] columns = [.. layout.Others, .. layout.IsWide || layout.Counts.Length < 3 ? [] : (int[])[-1]];
        NodeIdTable[] levels = Array.ConvertAll(columns, _ => new NodeIdTable());
        List<double>[] sums = Array.ConvertAll(columns, _ => new List<double>());
        Scan(layout, (row, count, value) =>
        {
            for (int place = 0; place < columns.Length; place++)
            {
                if (levels[place].Count <= MostLevels)
                {
                    int level = levels[place].Intern(LevelOf(layout, row, columns[place], count));
                    if (level == sums[place].Count)
                    {
                        sums[place].Add(0);
                    }

                    sums[place][level] += value;
                }
            }
        });

        List<(int Column, string? Value)> totals = [];
        foreach (int place in Enumerable.Range(0, columns.Length).Where(place => sums[place].Count is > 1 and <= MostLevels))
        {
            int column = columns[place];
            double largest = sums[place].Max();
            string level = levels[place][sums[place].IndexOf(largest)].ToString();
            string what = column < 0 ? $"the column {level}" : $"the rows whose {layout.Table.NameOf(column)} is '{level}'";
            bool isHalf = sums[place].Count > 2 && Agrees(largest, sums[place].Sum() - largest);
            int agreeing = isHalf ? AgreeingTimes(layout, column, level) : 0;
            if (TotalName().IsMatch(level) || agreeing >= LeastTimes)
            {
                totals.Add(column < 0 ? (layout.Table.Find(level)!.Value, null) : (column, level));
                notes.Add($"{what} left out, as totals of the others");
            }
            else if (agreeing > 0)
            {
                notes.Add($"{what} may be totals of the others, and then count twice (-Where picks what to add up)");
            }
        }

        return [.. totals];
    }

    private static bool Agrees(double total, double parts) => Math.Abs(total - parts) <= Slack * total;

    private static ReadOnlySpan<char> LevelOf(SeriesLayout layout, RowCursor row, int column, int count) =>
        column < 0 ? layout.Table.NameOf(count) : row[column];

    /// <summary>How many times with cases agree; 0 unless nearly all do.</summary>
    private static int AgreeingTimes(SeriesLayout layout, int column, string level)
    {
        Dictionary<string, (double Total, double Parts)> times = [];
        Scan(layout, (row, count, value) =>
        {
            string time =
                layout.IsWide ? layout.Table.NameOf(count) : string.Join(' ', layout.Times.Select(one => row[one].ToString()));
            (double total, double parts) = times.GetValueOrDefault(time);
            times[time] =
                LevelOf(layout, row, column, count).SequenceEqual(level) ? (total + value, parts) : (total, parts + value);
        });
        (double Total, double Parts)[] busy = [.. times.Values.Where(time => time.Total + time.Parts > 0)];
        int agreeing = busy.Count(time => Agrees(time.Total, time.Parts));
        return agreeing >= LeastAgreement * busy.Length ? agreeing : 0;
    }

    private static void Scan(SeriesLayout layout, Action<RowCursor, int, double> visit)
    {
        ColumnParser[] counts = Array.ConvertAll(layout.Counts, column => new ColumnParser(layout.Table, column));
        using RowCursor row = layout.Table.Open();
        while (row.Next())
        {
            foreach (ColumnParser count in counts)
            {
                visit(row, count.Column, count.Number(row.Line, row[count.Column]) ?? 0);
            }
        }
    }

    [GeneratedRegex(@"\A((grand )?totals?|all( \w+)?|overall|both( sexes)?|world|(ins)?gesamt|ensemble|todos)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalName();
}
