namespace EpiPS.Formats;

// SeriesLayout finds the columns, SeriesCells gathers the entries, and SeriesCalendar reads their times. SeriesSteps and
// SeriesBins put them on even steps. TotalRows and RunningTotals keep cases from being counted twice or lost.

/// <summary>
/// Reads counts over time, or bins a line list. A <see cref="SeriesLayout"/> says where a table has its times, counts and series.
/// <see cref="SeriesCells"/> turns any layout into one list of entries, a <see cref="SeriesCalendar"/> reads their times, and
/// <see cref="SeriesBins"/> lays each series on the steps that all share.
/// </summary>
public static class IncidenceFile
{
    /// <summary>So many counts that never fall look like running totals.</summary>
    private const int LeastRising = 10;

    public static (IReadOnlyList<IncidenceRow> Rows, string? Warning) Read(string path, IncidenceReadOptions options)
    {
        (IReadOnlyList<IncidenceSeries> all, string? warning) = ReadSeries(path, options);
        if (all is not [var only])
        {
            throw new EpiException(Require.Conflict, $"{path} gives {all.Count} series. Read them with ReadSeries.");
        }

        return (only.Rows, warning);
    }

    /// <summary>Every series that GroupBy or a wildcard in CountColumn splits the table into, on one clock.</summary>
    public static (IReadOnlyList<IncidenceSeries> Series, string? Warning) ReadSeries(
        string path, IncidenceReadOptions options) =>
        ReadSeries(new InputFile(path, options, new()));

    internal static (IReadOnlyList<IncidenceSeries> Series, string? Warning) ReadSeries(InputFile file)
    {
        var options = (IncidenceReadOptions)file.Options;
        Require.Positive(options.Step ?? 1, nameof(options.Step));
        options.RefuseUnused(file.IsWorkbook, anyText: !file.IsWorkbook && !file.IsRows, anyDelimited: !file.IsWorkbook);
        var layout = SeriesLayout.Of(file, options);
        var cells = new SeriesCells(layout, options, file.Notes);
        var calendar = new SeriesCalendar(layout, cells.Times, options, file.Notes);
        var steps = new SeriesSteps(calendar, cells, options, file.Notes);
        FileLimits.Check(file.Path, (double)cells.Series.Count * steps.Count, FileLimits.SeriesRows,
            "steps in all its series (-Where picks some)");
        var bins = new SeriesBins(steps, cells, options, file.Notes);
        Measure measure = options.Prevalence ? Measure.Prevalence : Measure.Incidence;
        List<IncidenceSeries> all = [];
        foreach ((string? name, List<SeriesEntry> entries) in cells.Series)
        {
            IncidenceRow[] rows = [.. bins.Of(entries).Select(bin =>
                new IncidenceRow(steps.TimeOf(bin.First), bin.Count, steps.Axis.DateAt(steps.TimeOf(bin.First)),
                    steps.LengthOf(bin.First, bin.Parts), measure))];
            file.Notes.Count("steps without a count", rows.Count(row => row.Count is null));
            all.Add(new(name, rows));
        }

        file.Notes.List(
            "series whose names look alike but were kept apart", LookAlikes.Among(all.Count, place => all[place].Name ?? ""));
        if (options is { LineList: false, Cumulative: false, Prevalence: false }
            && all.TrueForAll(series => NeverFalls(series.Rows)))
        {
            file.Notes.Add("the counts never fall, and look like running totals (-Cumulative reads them as such)");
        }

        return (all.ToArray(), file.Notes.Warning($"reading {Path.GetFileName(file.Path)}"));
    }

    private static bool NeverFalls(IReadOnlyList<IncidenceRow> rows)
    {
        double[] counts = [.. rows.Select(row => row.Count).OfType<double>().SkipWhile(count => count == 0)];
        return counts.Length >= LeastRising && counts[^1] > counts[0]
            && counts.Zip(counts.Skip(1)).All(pair => pair.First <= pair.Second);
    }
}
