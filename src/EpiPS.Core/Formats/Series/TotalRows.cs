using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// Finds the rows or columns that are totals of others, such as a country or a province among districts, which a sum would count
/// twice. A total is called so, or is the exact sum of some others, or holds half of all the counts at nearly every time.
/// </summary>
internal static partial class TotalRows
{
    /// <summary>A total may differ from the sum of its parts by this share, since some cases have no region or age.</summary>
    private const double Slack = 0.05;
    private const double LeastAgreement = 0.9;

    /// <summary>With fewer times, one region could equal others by chance.</summary>
    private const int LeastTimes = 3;
    private const int MostLevels = 10_000;

    /// <summary>Further times are added to earlier ones, which keeps a sum a sum.</summary>
    private const int MostTimes = 512;

    /// <returns>A column and the value that marks its totals, or null if the column is itself a total.</returns>
    public static (int Column, string? Value)[] Find(SeriesLayout layout, FileNotes notes)
    {
        // The level of the column −1 is the column of counts.
        int[] columns = [.. layout.Others, .. layout.IsWide || layout.Counts.Length < 3 ? [] : (int[])[-1]];
        List<(int Column, string? Value)> totals = [];
        foreach ((int column, (string[] names, double[][] counts)) in columns.Zip(Tabulate(layout, columns)))
        {
            string Describe(IEnumerable<int> levels) => column < 0
                ? $"the column {Require.List(levels.Select(level => names[level]))}"
                : $"the rows whose {layout.Table.NameOf(column)} is {Require.List(levels.Select(level => $"'{names[level]}'"))}";
            (List<int> sure, List<int> doubtful, bool partsExceed) = Among(names, counts);
            totals.AddRange(
                sure.Select(level => column < 0 ? (layout.Table.Find(names[level])!.Value, null) : (column, names[level])));
            if (sure.Count > 0)
            {
                string excess = partsExceed
                    ? ", but the others add up to more, so some of them count twice (-Where picks what to add up)"
                    : "";
                notes.Add($"{Describe(sure)} left out, as totals of the others{excess}");
            }

            notes.List(
                "parts whose names look alike but were kept apart, which can hide a total among them",
                LookAlikes.Among(names.Length, level => names[level]));
            if (doubtful.Count > 0)
            {
                notes.Add(
                    $"{Describe(doubtful)} may be totals of the others, and then count twice (-Where picks what to add up)");
            }
        }

        return [.. totals];
    }

    /// <param name="counts">For each level of one column, at each time.</param>
    private static (List<int> Sure, List<int> Doubtful, bool PartsExceed) Among(string[] names, double[][] counts)
    {
        if (names.Length < 2)
        {
            return ([], [], false);
        }

        int[] levels = [.. Enumerable.Range(0, names.Length)];
        int largest = levels.MaxBy(level => counts[level].Sum());
        bool isNamed = TotalName().IsMatch(names[largest]);
        HashSet<int> sure = [.. levels.Where(level => SubtotalName().IsMatch(names[level]) || (isNamed && level == largest))];
        if (sure.Count == levels.Length)
        {
            sure.IntersectWith([largest]);
        }

        HashSet<int> doubtful = [];
        foreach ((int total, int[] parts) in Subtotals.Among(counts))
        {
            // A count that only repeats is no further evidence, and neither is one that a single part holds.
            int witnesses =
                counts[total].Where((count, time) => parts.All(part => counts[part][time] != count)).Distinct().Count();
            (witnesses >= LeastTimes ? sure : doubtful).Add(total);
        }

        int[] rest = [.. levels.Where(level => level != largest && !sure.Contains(level))];
        double[] sums = [.. counts[largest].Select((_, time) => rest.Sum(level => counts[level][time]))];
        if (rest.Length > 1 && AgreeingTimes(counts[largest], sums) is > 0 and var agreeing)
        {
            (agreeing >= LeastTimes ? sure : doubtful).Add(largest);
        }

        return ([.. sure.Order()], [.. doubtful.Except(sure).Order()], isNamed
            && sums.Sum() > (1 + Slack) * counts[largest].Sum());
    }

    private static bool Agrees(double total, double parts) => Math.Abs(total - parts) <= Slack * total;

    /// <summary>How many times with cases agree; 0 unless nearly all do, and their sum too.</summary>
    private static int AgreeingTimes(double[] totals, double[] parts)
    {
        (double Total, double Parts)[] busy = [.. totals.Zip(parts).Where(time => time.First + time.Second > 0)];
        int agreeing = busy.Count(time => Agrees(time.Total, time.Parts));
        return agreeing >= LeastAgreement * busy.Length && Agrees(totals.Sum(), parts.Sum()) ? agreeing : 0;
    }

    /// <summary>
    /// Each column's levels in order of first mention, and their counts at each time. None if there are too many.
    /// </summary>
    private static (string[] Names, double[][] Counts)[] Tabulate(SeriesLayout layout, int[] columns)
    {
        NodeIdTable[] levels = Array.ConvertAll(columns, _ => new NodeIdTable());
        List<double[]>[] sums = Array.ConvertAll(columns, _ => new List<double[]>());
        ColumnParser[] counts = Array.ConvertAll(layout.Counts, column => new ColumnParser(layout.Table, column));
        var timeCells = new NodeIdTable();
        Dictionary<long, int> times = [];
        using RowCursor row = layout.Table.Open();
        while (columns.Length > 0 && row.Next())
        {
            long key = 0;
            foreach (int column in layout.IsWide ? [] : layout.Times)
            {
                key = (key << 20) + timeCells.Intern(row[column]);
            }

            foreach (ColumnParser count in counts)
            {
                key = layout.IsWide ? count.Column : key;
                int time = (times.TryAdd(key, times.Count) ? times.Count - 1 : times[key]) % MostTimes;
                double value = count.Number(row.Line, row[count.Column]) ?? 0;
                for (int place = 0; place < columns.Length; place++)
                {
                    if (levels[place].Count <= MostLevels)
                    {
                        int level =
                            levels[place].Intern(columns[place] < 0 ? layout.Table.NameOf(count.Column) : row[columns[place]]);
                        if (level == sums[place].Count)
                        {
                            sums[place].Add(new double[MostTimes]);
                        }

                        sums[place][level][time] += value;
                    }
                }
            }
        }

        int width = Math.Min(times.Count, MostTimes);
        (string[], double[][]) Trimmed(NodeIdTable names, List<double[]> rows) => rows.Count > MostLevels
            ? ([], [])
            : ([.. rows.Select((_, level) => names[level].ToString())], [.. rows.Select(own => own[..width])]);
        return [.. levels.Zip(sums, Trimmed)];
    }

    [GeneratedRegex(@"\A((grand )?totals?|all( \w+)?|overall|both( sexes)?|world|(ins)?gesamt|ensemble|todos)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalName();

    [GeneratedRegex(@"\b((sub)?totals?|(ins)?gesamt|zwischensumme)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SubtotalName();
}
