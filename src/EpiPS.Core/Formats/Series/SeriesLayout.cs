using System.IO.Enumeration;

namespace EpiPS.Formats;

/// <summary>Where a table has its times, its counts, and the names of its series.</summary>
/// <param name="Times">The columns that together give a row's time, the year first. None if the header has the times.</param>
/// <param name="Counts">None in a line list. Several are times, or else series.</param>
internal sealed record SeriesLayout(Table Table, int[] Times, int[] Counts, int[] Groups)
{
    private const int DaysInYear = 366;

    private static readonly string[] s_times = ["date", "time", "day", "week"];
    private static readonly string[] s_counts = ["count", "cases", "incidence", "new_cases", "fallzahl", "anzahl_fall"];
    private static readonly string[] s_years =
        ["year", "yr", "iso_year", "mmwr_year", "epi_year", "jahr", "meldejahr", "année", "annee", "año", "ano"];
    private static readonly string[] s_months = ["month", "monat", "mois", "mes"];
    private static readonly string[] s_days = ["day", "day_of_year", "tag", "jour", "dia", "día"];
    private static readonly string[] s_weeks =
        ["week", "wk", "week_number", "iso_week", "mmwr_week", "epi_week", "year_week", "kw", "woche", "meldewoche", "semaine",
            "semana"];

    /// <summary>What the last of the time columns is called, as far as that tells its unit.</summary>
    public CalendarUnit? Unit { get; private init; }

    public bool IsWide => Times.Length == 0;

    /// <summary>The columns that are neither times, counts nor groups.</summary>
    public IEnumerable<int> Others => Table.UsedColumns.Except([.. Times, .. Counts, .. Groups]);

    public static SeriesLayout Of(InputFile file, IncidenceReadOptions options)
    {
        if (!file.IsWorkbook && !file.IsRows && GraphReaders.Detect(file) is not GraphFormat.Csv and var format)
        {
            throw file.Unsupported(
                $"a graph in the format {format}", "For a series, give a table; for a graph, use Import-ContactGraph");
        }

        Table table = TableReader.Read(
            file, [.. s_times, .. s_counts, .. s_years, .. NodeTable.Ids],
            [options.TimeColumn, options.CountColumn, .. options.GroupBy ?? []]);
        if (table.Sample.Count == 0)
        {
            throw file.Empty();
        }

        int[] groups = [.. options.GroupBy?.Select(name => table.Find(name)!.Value) ?? []];
        int[] dated = [.. table.UsedColumns.Where(column => table.Header is { } header && NamesTime(header[column]))];
        SeriesLayout layout = dated.Length > 1 && options is { TimeColumn: null, CountColumn: null, LineList: false }
            ? new(table, [], dated, groups)
            : Long(table, groups, options);
        if (layout.Counts.Intersect(table.MergedColumns).Any())
        {
            throw file.Malformed(null, "a count is merged across several rows, and could belong to any. Give each row its own");
        }

        return layout;
    }

    private static SeriesLayout Long(Table table, int[] groups, IncidenceReadOptions options)
    {
        int[] counts = options.LineList ? []
            : options.CountColumn is { } pattern && pattern.Contains('*') ? Matching(table, pattern)
            : table.Find(options.CountColumn, s_counts) is { } named ? [named]
            : [];
        bool isPattern = options.CountColumn?.Contains('*') == true;
        int[] chosen = [.. options.Where?.Keys.Select(name => table.Find(name)!.Value) ?? []];
        int[] others = [.. table.UsedColumns.Except([.. isPattern ? [] : counts, .. groups, .. chosen])];
        int[] dated = [.. others.Where(column => FirstValue(table, column) is { } cell && SeriesCalendar.IsPeriod(cell))];
        int? year = table.Find(null, s_years);
        int? part = table.Find(null, year is null ? [] : [.. s_days, .. s_weeks, .. s_months]);

        // A line list's first column is mostly its ids, which must not pass for times.
        int time = table.Find(options.TimeColumn, s_times) ?? (dated, others) switch
        {
            ([int only], _) => only,
            ([], _) when (part ?? table.Find(null, s_weeks)) is { } last => last,
            (_, [int only]) => only,
            ([], [int first, _]) when counts.Length == 0 && !options.LineList => first,
            _ => throw table.MissingColumn("which column holds the times", "-TimeColumn"),
        };
        CalendarUnit? unit = UnitOf(table.NameOf(time));
        bool isPart = unit is not null && year is not null && FirstValue(table, time) is { } value
            && (InvariantNumber.TryParse(value, out double number) ? number <= DaysInYear : !SeriesCalendar.IsPeriod(value));
        int[] times = !isPart ? [time]
            : unit == CalendarUnit.Day && table.Find(null, s_months) is { } month ? [year!.Value, month, time]
            : [year!.Value, time];
        if (isPattern)
        {
            counts = [.. counts.Except([.. times, .. groups, .. chosen])
                .Where(column => table.Sample.Any(row => ColumnParser.IsNumber(row[column])))];
        }

        if (!options.LineList && counts.Length == 0)
        {
            int[] left = [.. others.Except(times)];
            int[] numbers = [.. left.Where(column => table.Sample.Any(row => ColumnParser.IsNumber(row[column])))];
            if (!(!isPattern && (options.Sum ? numbers : left) is [int only] && table.Find(null, NodeTable.Ids) != only))
            {
                throw table.MissingColumn(
                    "which column holds the counts",
                    "-CountColumn (* makes each column a series), or -LineList if each row is a case");
            }

            counts = [only];
        }

        if (counts.Contains(time))
        {
            throw new EpiException(
                "ConflictingColumns",
                $"{table.NameOf(time)} would be both the times and the counts. Give -TimeColumn and -CountColumn.");
        }

        return new(table, times, counts, groups) { Unit = unit };
    }

    private static bool NamesTime(string name) =>
        SeriesCalendar.IsPeriod(name)
            || (InvariantNumber.TryParse(name, out double number) && DateText.FromNumber(number) is not null);

    private static int[] Matching(Table table, string pattern) =>
        [.. table.UsedColumns.Where(column => FileSystemName.MatchesSimpleExpression(pattern, table.NameOf(column)))];

    private static string? FirstValue(Table table, int column) =>
        table.Sample.Select(row => row[column]).FirstOrDefault(cell => cell != "" && !CellText.IsUnknown(cell));

    private static CalendarUnit? UnitOf(string name)
    {
        bool IsOneOf(string[] names) => names.Select(Table.Key).Contains(Table.Key(name));
        bool Has(string word) => name.Contains(word, StringComparison.OrdinalIgnoreCase);
        return IsOneOf(s_weeks) || Has("week") ? CalendarUnit.Week
            : IsOneOf(s_months) || Has("month") ? CalendarUnit.Month
            : IsOneOf(s_days) ? CalendarUnit.Day
            : null;
    }
}
