using EpiPS.Graphs;
using OxyPlot;

namespace EpiPS.Plotting;

/// <summary>A colour for each person, and the key to them.</summary>
internal sealed record Coloring(Func<int, OxyColor> ColorOf, Legend Legend)
{
    public const string Community = "Community";

    /// <summary>The attribute behind the colours, if there is one.</summary>
    public NodeColumn? Column { get; init; }

    public static Coloring Plain(string? label = null) =>
        new(_ => Palette.Blue, new(label is null ? [] : [new(label, Palette.Blue, Mark.Dot)]));

    /// <summary>Amounts run along the ramp. Names, community numbers and flags are categories.</summary>
    public static Coloring Of(NodeColumn column)
    {
        double[] known = [.. column.Values.Where(double.IsFinite).Distinct()];
        if (column.Kind is ColumnKind.Text or ColumnKind.Boolean
            || column.Name.Equals(Community, StringComparison.OrdinalIgnoreCase)
            || known.Length <= 2)
        {
            return ByCategory(column);
        }

        var ramp = new Ramp(column.Name, known.Min(), known.Max());
        ramp = column.Kind == ColumnKind.Date
            ? ramp with { Describe = value => column.TextAt(Array.IndexOf(column.Values, value))![..10] }
            : ramp;
        Key[] missing = column.Values.All(double.IsFinite) ? [] : [new("Missing", Palette.Grey, Mark.Dot)];
        return new(
            node => double.IsFinite(column.Values[node]) ? ramp.ColorOf(column.Values[node]) : Palette.Grey,
            new(missing, ramp))
        {
            Column = column,
        };
    }

    /// <summary>The commonest values get a colour each, in their own order. The rest, and the missing, are grey.</summary>
    public static Coloring ByCategory(NodeColumn column)
    {
        IGrouping<double, int>[] levels = [.. Enumerable.Range(0, column.Values.Length).GroupBy(node => column.Values[node])];
        IGrouping<double, int>[] shown =
        [
            .. levels
                .Where(level => !double.IsNaN(level.Key))
                .OrderByDescending(level => level.Count())
                .Take(Palette.Categories.Length)
                .OrderBy(
                    level => column.Kind == ColumnKind.Text ? column.TextAt(level.First()) : "",
                    StringComparer.OrdinalIgnoreCase)
                .ThenBy(level => level.Key),
        ];
        Dictionary<double, OxyColor> colors = shown.Select(level => level.Key).Zip(Palette.Categories).ToDictionary();
        bool hasMissing = column.Values.Any(double.IsNaN);
        bool hasOthers = levels.Length > shown.Length + (hasMissing ? 1 : 0);
        Key[] keys =
        [
            .. shown.Select(level => new Key(
                (column.Kind == ColumnKind.Text ? "" : $"{column.Name} ") + column.TextAt(level.First()), colors[level.Key],
                Mark.Dot)),
            .. hasMissing || hasOthers
                ?
                [
                    new(
                        !hasOthers ? "Missing"
                            : hasMissing ? "Other or missing"
                            : "Other",
                        Palette.Grey,
                        Mark.Dot),
                ]
                : (Key[])[],
        ];
        return new(node => colors.GetValueOrDefault(column.Values[node], Palette.Grey), new(keys)) { Column = column };
    }

    /// <summary>A person's id, with the value that gave the colour.</summary>
    public string Tooltip(string id, int node) => Column?.TextAt(node) is { } value ? $"{id}: {value}" : id;

    /// <summary>A group as the slices of a pie: its categories or, for an amount, the colour of its mean.</summary>
    public (OxyColor Color, double Share)[] Slices(int[] nodes) =>
        Legend.Ramp is { } ramp && nodes.Select(node => Column!.Values[node]).Where(double.IsFinite).ToArray() is [_, ..] known
            ? [(ramp.ColorOf(known.Average()), 1)]
            : [.. nodes.GroupBy(ColorOf).OrderBy(same => same.Key.ToUint())
                .Select(same => (same.Key, (double)same.Count() / nodes.Length))];
}
