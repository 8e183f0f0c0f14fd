namespace EpiPS.Formats;

/// <summary>
/// What a table's values show that its names do not: which column the infectors refer to, or that it holds no people.
/// </summary>
internal static class TableKind
{
    private static readonly string[] s_settings =
        ["setting", "type", "layer", "place", "location", "venue", "relation", "relationship", "count"];

    /// <summary>
    /// The id column of a line list, if the infectors match another than the usual one; and the table, if its "source" is no
    /// person.
    /// </summary>
    public static (Table Table, string? IdColumn) FindIds(Table table, GraphReadOptions options, FileNotes notes)
    {
        int? id = table.Find(options.IdColumn, NodeTable.Ids);
        if (table.Header is not { } header || table.UsedColumns.Count() < 3
            || table.Find(options.TargetColumn, EdgeColumns.Targets) is not null
            || table.Find(options.SourceColumn, EdgeColumns.Sources) is not { } source)
        {
            return (table, null);
        }

        HashSet<string> sources =
            [.. table.Sample.Select(row => row[source]).Where(cell => cell != "" && !CellText.IsUnknown(cell))];
        int Matches(int column) => table.Sample.Select(row => row[column]).Where(sources.Contains).Distinct().Count();
        if (options.SourceColumn is null && !EdgeColumns.NamesInfector(table))
        {
            if (id is null)
            {
                return (table, null);
            }

            // "Source" is also what many registers call the origin of a report.
            bool isPerson = 2 * Matches(id.Value) > sources.Count;
            notes.List("columns not read as infectors, since their values are no ids", isPerson ? [] : [header[source]]);
            return (table with { SourceIsInfector = isPerson }, table.NameOf(id.Value));
        }

        bool IsUnique(int column) => table.Sample.DistinctBy(row => row[column]).Count() > 0.9 * table.Sample.Count;
        int? best = table.UsedColumns.Where(column => column != source && header[column] != "" && IsUnique(column)).Cast<int?>()
            .MaxBy(column => Matches(column!.Value));
        bool isBetter = options.IdColumn is null && best is { } found && 2 * Matches(found) > sources.Count
            && (id is null || Matches(found) > 2 * Matches(id.Value));
        notes.List("ids taken from the column that the infectors match (-IdColumn names another)",
            isBetter ? [header[best!.Value]] : []);
        return (table, isBetter ? header[best!.Value] : null);
    }

    /// <summary>Dates, rates and settings are not people.</summary>
    public static void RefuseOtherThanLinks(InputFile file, Table table)
    {
        IReadOnlyList<TableRow> rows = table.Sample;
        bool isNamed = table.Find(null, [.. EdgeColumns.Sources, .. EdgeColumns.Targets, .. NodeTable.Ids]) is not null;
        int[] used = [.. table.UsedColumns];
        bool HoldsDates(int column) => rows.Count > 0 && rows.All(row => SeriesCalendar.IsPeriod(row[column]));
        bool HoldsNumbers(int column) => rows.All(row => row[column] == "" || ColumnParser.IsNumber(row[column]));
        bool isSeries = (used.Length == 2 && used.Any(HoldsDates))
            || (table.Find(null, "cases", "incidence") is { } counts && HoldsNumbers(counts));
        bool isRates = used.Length > 2 && rows.Count == used.Length && used.All(HoldsNumbers)
            && rows.Any(row => row[0].Contains('.') || row[1].Contains('.'));
        int? setting = table.Find(null, s_settings);
        bool hasOneEnd = (table.Find(null, EdgeColumns.Sources) is null) != (table.Find(null, EdgeColumns.Targets) is null)
            && table.Find(null, NodeTable.Ids) is null;
        int measures = ((string[][])[EdgeColumns.Times, ["weight"], ["duration"], ["end"]])
            .Count(names => table.Find(null, names) is not null);
        string? seems = !isNamed
            && isSeries ? "a series of counts, not a list of people or links. Read it with Import-EpiIncidence"
            : !isNamed && isRates
                ? "a matrix of rates, such as contacts by age, not of people. Read it with Import-ContactMatrix. "
                    + "If it does hold weights among people, give -Format AdjacencyMatrix"
            : hasOneEnd && setting is { } column && used.Length - measures == 2
                ? $"a list with one column of ids: {table.NameOf(column)} names no people. If it does, "
                    + $"give -SourceColumn and -TargetColumn"
            : null;
        if (seems is not null)
        {
            throw new EpiException("NotAGraph", $"{file.Path} seems to be {seems}.", EpiErrorKind.InvalidData);
        }
    }
}
