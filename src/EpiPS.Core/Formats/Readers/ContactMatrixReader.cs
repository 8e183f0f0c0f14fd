using System.Globalization;
using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>
/// Reads contacts by age: a square table, or a long one with a row for each pair of bands and perhaps each setting.
/// </summary>
internal static partial class ContactMatrixReader
{
    /// <param name="ageFrom">The bands of a square table that does not name them.</param>
    /// <param name="byColumn">Whether a square table has a column for each band of participants, and not a row.</param>
    public static ContactMatrix[] Read(InputFile file, string? setting, int[]? ageFrom, bool byColumn)
    {
        file.Options.RefuseUnused(file.IsWorkbook, anyText: !file.IsWorkbook && !file.IsRows, anyDelimited: !file.IsWorkbook);
        Table table = TableReader.Read(file, NodeTable.Ids);
        int? own = table.Find(null, "age", "age_contactor", "participant_age", "part_age", "age_group");
        int? other = table.Find(null, "contact_age", "age_contactee", "age_cotactee", "cnt_age", "contact_age_group");
        if (own is null || other is null)
        {
            return [Square(table, setting, ageFrom, byColumn)];
        }

        TableOptions.Refuse("on a long table", ("AgeFrom", ageFrom), ("ParticipantsInColumns", byColumn ? true : null));
        int value = table.Find(null, "contacts", "mean_number_of_contacts", "mean_contacts", "value")
            ?? throw table.MissingColumn("which column holds the contacts", "it the name 'contacts'");
        int? place = table.Find(null, "location_contact") ?? table.Find(null, "setting", "location");
        TableOptions.Refuse("on a table that names its settings", ("Setting", place is null ? null : setting));
        return
        [
            .. table.Rows().GroupBy(row => place is { } column ? row[column] : setting)
                .Select(rows => Long(table, rows.Key, [.. rows], own.Value, other.Value, value)),
        ];
    }

    /// <summary>A band's lowest age, from a label such as 5-9, 5 to 9, [5,10) or 75+.</summary>
    public static int? AgeOf(string label) =>
        Band().Match(label) is { Success: true } match ? int.Parse(
            match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;

    private static ContactMatrix Long(Table table, string? setting, TableRow[] rows, int own, int other, int value)
    {
        int Age(TableRow row, int column) =>
            AgeOf(row[column]) ?? throw table.BadCell(row.Line, column, row[column], "an age band, such as 5-9");
        int[] ages = ContactMatrix.CheckBands(
            [.. rows.SelectMany(row => (int[])[Age(row, own), Age(row, other)]).Distinct().Order()], table.Source);
        int pairs = rows.DistinctBy(row => (Age(row, own), Age(row, other))).Count();
        if (pairs < rows.Length || pairs < ages.Length * ages.Length)
        {
            string fault = pairs < rows.Length
                ? "repeats pairs of age bands. Pick one country or survey with -Where"
                : "lacks pairs of age bands. Give a row for each";
            throw new EpiException(ContactMatrix.Invalid, $"{table.Source} {fault}.", EpiErrorKind.InvalidData);
        }

        var parser = new ColumnParser(table, value);
        var contacts = new double[ages.Length, ages.Length];
        foreach (TableRow row in rows)
        {
            contacts[Array.IndexOf(ages, Age(row, own)), Array.IndexOf(ages, Age(row, other))] = Contacts(parser, row);
        }

        return new(setting, ages, contacts);
    }

    private static ContactMatrix Square(Table table, string? setting, int[]? ageFrom, bool byColumn)
    {
        TableRow[] rows = [.. table.Rows()];
        int[] columns = [.. table.UsedColumns];
        string[]? header = table.Header;
        if (header is null && rows.Length > 1 && (rows.Length == columns.Length + 1 || rows[0][columns[0]] == ""))
        {
            header = rows[0].Cells;
            rows = rows[1..];
        }

        int labels = columns.Length - rows.Length;
        if (labels is not (0 or 1))
        {
            throw new EpiException(
                ContactMatrix.Invalid,
                $"{table.Source} has {rows.Length} rows and {columns.Length} columns. Give a square table, "
                    + $"or one with the columns age, contact_age and contacts.",
                EpiErrorKind.InvalidData);
        }

        int[]? across = header is null ? null : Ages(table, columns[labels..].Select(column => header[column]));
        int[]? down = labels == 0 ? null : Ages(table, rows.Select(row => row[columns[0]]));
        int[][] named = [.. ((int[]?[])[ageFrom, across, down]).OfType<int[]>()];
        if (named is not [int[] ages, ..] || ages.Length != rows.Length || !named.All(others => others.SequenceEqual(ages)))
        {
            string fault = named.Length > 1 ? "names different age bands in its rows, its columns or -AgeFrom. Make them agree"
                : $"needs the lowest age of each of its {rows.Length} bands. Give -AgeFrom, as in 0, 5, 10";
            throw new EpiException(ContactMatrix.Invalid, $"{table.Source} {fault}.", EpiErrorKind.InvalidData);
        }

        var contacts = new double[ages.Length, ages.Length];
        for (int band = 0; band < ages.Length; band++)
        {
            var parser = new ColumnParser(table, columns[labels + band]);
            for (int line = 0; line < ages.Length; line++)
            {
                contacts[byColumn ? band : line, byColumn ? line : band] = Contacts(parser, rows[line]);
            }
        }

        return new(setting, ages, contacts);
    }

    /// <summary>Null for labels that are no ages, such as X1, X2 or the numbers of rows.</summary>
    private static int[]? Ages(Table table, IEnumerable<string> labels)
    {
        int?[] ages = [.. labels.Select(AgeOf)];
        bool areRowNumbers = ages.SequenceEqual(Enumerable.Range(1, ages.Length).Cast<int?>());
        if (areRowNumbers || ages.All(age => age is null))
        {
            return null;
        }

        if (ages.Contains(null))
        {
            throw new EpiException(
                ContactMatrix.Invalid,
                $"{table.Source} has a label that is no age band. Write each as 5-9, or remove its row or column.",
                EpiErrorKind.InvalidData);
        }

        return ContactMatrix.CheckBands([.. ages.OfType<int>()], table.Source);
    }

    private static double Contacts(ColumnParser parser, TableRow row)
    {
        if (parser.Number(row.Line, row[parser.Column]) is >= 0 and double contacts && double.IsFinite(contacts))
        {
            return contacts;
        }

        throw parser.BadCell(row.Line, row[parser.Column], "a number of contacts, of at least 0");
    }

    [GeneratedRegex(@"^\[?([0-9]{1,3})(?:\s*\+|\s*(?:-|–|to|,)\s*(?:[0-9]{1,3}|Inf)[)\]]?)?$")]
    private static partial Regex Band();
}
