namespace EpiPS.Formats;

/// <summary>A table's rows after -Where and -MissingValue.</summary>
internal sealed class ChosenRows(RowCursor all, (int Column, string[] Values)[] wanted, string[][] codes) : RowCursor
{
    private const int ValuesShown = 30;

    /// <summary>The table itself if neither was given.</summary>
    public static Table Of(Table table)
    {
        if (table.Options is { Where: null, MissingValue: null })
        {
            return table;
        }

        static string[] Tidy(IEnumerable<string> values) => [.. values.Select(value => CellText.Tidy(value).ToString())];
        (int Column, string[] Values)[] wanted =
            [.. table.Options.Where?.Select(pair => (table.Find(pair.Key)!.Value, Tidy(pair.Value))) ?? []];
        (int? Column, string[] Values)[] missing =
            [.. table.Options.MissingValue?.Select(pair => (pair.Key == "*" ? null : table.Find(pair.Key), Tidy(pair.Value)))
                ?? []];
        string[][] codes = [.. Enumerable.Range(0, table.Width).Select(column =>
            missing.Where(one => (one.Column ?? column) == column).SelectMany(one => one.Values).ToArray())];
        Table chosen = table with { Cursor = () => new ChosenRows(table.Open(), wanted, codes) };
        chosen = chosen with { Sample = TableReader.SampleOf(chosen) };
        foreach ((int column, string[] values) in wanted)
        {
            RequireEach(table, column, values);
        }

        if (chosen.Sample.Count > 0 || wanted.Length == 0)
        {
            return chosen;
        }

        throw new EpiException(
            "NoRowChosen", $"{table.Source} has no row with all the values of -Where. Give fewer.", EpiErrorKind.NotFound);
    }

    public override void Dispose() => all.Dispose();

    protected override bool Fill()
    {
        if (!all.Next())
        {
            return false;
        }

        foreach ((int column, string[] values) in wanted)
        {
            if (!IsAmong(all[column], values))
            {
                return true;
            }
        }

        Line = all.Line;
        for (int column = 0; column < codes.Length; column++)
        {
            Add(IsAmong(all[column], codes[column]) ? [] : all[column]);
        }

        return true;
    }

    /// <summary>A value that no row has is most likely a slip, which would leave its rows out.</summary>
    private static void RequireEach(Table table, int column, string[] values)
    {
        List<string> unseen = [.. values];
        using RowCursor row = table.Open();
        while (unseen.Count > 0 && row.Next())
        {
            for (int place = unseen.Count - 1; place >= 0; place--)
            {
                if (row[column].Equals(unseen[place], StringComparison.OrdinalIgnoreCase))
                {
                    unseen.RemoveAt(place);
                }
            }
        }

        if (unseen.Count > 0)
        {
            string found = Require.List(table.Rows().Select(one => one[column]).Distinct().Take(ValuesShown));
            throw new EpiException(
                "NoRowChosen", $"{table.Source} has no '{unseen[0]}' in {table.NameOf(column)}. Give -Where one of: {found}.",
                EpiErrorKind.NotFound);
        }
    }

    private static bool IsAmong(ReadOnlySpan<char> cell, string[] values)
    {
        foreach (string value in values)
        {
            if (cell.Equals(value, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
