using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>A line list's days of event and of report, counted from its axis.</summary>
internal sealed record ReportDates(List<(double Event, double Report)> Cases, TimeAxis Axis, double Last)
{
    /// <param name="asOf">Reports after this day are left out. By default it is that of the last.</param>
    /// <param name="keepsFractions">Whether times of day are kept.</param>
    public static ReportDates Read(
        InputFile file, string? eventColumn, string? reportColumn, string? asOf, bool keepsFractions = false)
    {
        file.Options.RefuseUnused(file.IsWorkbook, anyText: !file.IsWorkbook && !file.IsRows, anyDelimited: !file.IsWorkbook);
        Table table = TableReader.Read(file, NodeTable.Ids, eventColumn, reportColumn);
        int[] dated = [.. table.UsedColumns.Where(column => table.Sample.Any(row => ColumnParser.IsDate(row[column])))];
        int? Called(string word) =>
            table.UsedColumns.Where(column => table.NameOf(column).Contains(word, StringComparison.OrdinalIgnoreCase))
                .ToArray() is var all
            && (all.Length > 1 ? all.Intersect(dated).ToArray() : all) is [int only] ? only : null;
        int? happened = table.Find(eventColumn) ?? Called("onset");
        int? reported = table.Find(reportColumn) ?? Called("report");
        int? Other(int? known) => known is { } column && dated.Except([column]).ToArray() is [int only] ? only : null;
        (happened, reported) = (happened ?? Other(reported), reported ?? Other(happened));
        if (happened is null || reported is null || happened == reported)
        {
            throw table.MissingColumn("which columns hold the dates of event and of report", "-EventColumn and -ReportColumn");
        }

        var clock = new Clock();
        ColumnParser[] parsers =
            [new(table, happened.Value, mayHoldSerials: true), new(table, reported.Value, mayHoldSerials: true)];
        List<double[]> raw = [];
        foreach (TableRow row in table.Rows())
        {
            if (parsers.Any(parser => row[parser.Column] == "" || CellText.IsUnknown(row[parser.Column])))
            {
                file.Notes.Count("cases without both dates left out");
                continue;
            }

            raw.Add(Array.ConvertAll(parsers, parser => clock.Read(parser, row.Line, DateText.WithoutZone(row[parser.Column]))));
        }

        double unit = clock.HasDates ? DateText.MillisecondsPerDay : 1;
        double Days(double time) => keepsFractions ? time / unit : Math.Floor(time / unit);
        List<(double Event, double Report)> cases =
            raw.ConvertAll(times => (Days(times[0]), Days(times[1])));
        file.Notes.Count("cases whose second date is before the first left out", cases.RemoveAll(one => one.Report < one.Event));
        double last = cases.Select(one => one.Report).DefaultIfEmpty().Max();
        if (asOf is not null)
        {
            (double given, bool isDate) = file.Options.ReadTime(asOf, "AsOf");
            if (isDate != clock.HasDates)
            {
                throw new EpiException(
                    "InvalidAsOf", $"-AsOf {asOf} does not fit the data. Give a {(clock.HasDates ? "date" : "number")}.");
            }

            last = Days(given);
        }

        cases.RemoveAll(one => one.Report > last);
        return new(cases, clock.HasDates ? new(0, DateTime.UnixEpoch, WholeDays: true) : TimeAxis.Zero, last);
    }
}
