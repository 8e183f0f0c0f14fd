using EpiPS.Plotting;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>Reads any rows as a result over two parameters.</summary>
internal static class SweepRows
{
    private static readonly string[] s_results = ["MeanFinalSize", "FinalSize", "CasesAverted", "AttackRate"];
    private static readonly string[] s_notParameters =
    [
        "Scenario",
        "Name",
        "Label",
        .. new[] { typeof(OutbreakReport), typeof(GrowthRun) }
            .SelectMany(type => type.GetProperties())
            .Select(property => property.Name),
    ];

    public static bool HasResult(PSObject row) => s_results.Any(name => row.Properties[name] is not null);

    /// <summary>
    /// Where the axes are not named, they are the grid's columns that vary, by name: a hashtable's order changes from run to run.
    /// </summary>
    public static Chart Draw(IReadOnlyList<PSObject> rows, string? x, string? y, string? value)
    {
        PSPropertyInfo Cell(PSObject row, string name) =>
            row.Properties[name]
            ?? throw new EpiException(
                "MissingColumn",
                $"A row has no column '{name}'. It has: {Require.List(row.Properties.Select(property => property.Name))}.",
                EpiErrorKind.NotFound);
        string Level(PSObject row, string name) => Cell(row, name).Value is var cell && Cells.Number(cell) is { } number
            ? InvariantNumber.Format(number)
            : Cells.Text(cell);

        value ??= s_results.FirstOrDefault(name => rows[0].Properties[name] is not null)
            ?? throw new EpiException("MissingColumn", $"Name the result to colour the heat map by with -ColorBy.");
        string[] varying = [.. PlotInput.Notes(rows[0]).Select(note => note.Key)
            .Except([.. s_notParameters, value, x ?? "", y ?? ""], StringComparer.OrdinalIgnoreCase)
            .Where(name => rows.Any(row => Cells.Text(row.Properties[name]?.Value) != Cells.Text(rows[0].Properties[name].Value)))
            .Order(StringComparer.OrdinalIgnoreCase)];
        if ((x is null || y is null) && varying.Length != (x is null && y is null ? 2 : 1))
        {
            throw new EpiException(
                "AmbiguousSweep",
                $"A heat map needs two parameters that vary over the rows. Those left to choose from are: "
                    + $"{Require.List(varying)}. Sweep two, or name them with -X and -Y.");
        }

        x = x ?? varying[0];
        y = y ?? varying[^1];
        SweepPoint[] points = [.. rows.Where(row => Cell(row, value).Value is not (null or "")).Select(row => new SweepPoint(
            Level(row, x),
            Level(row, y),
            Cells.Number(Cell(row, value).Value) ?? throw new EpiException(
                "InvalidValue",
                $"A row has '{Cell(row, value).Value}' for {value}. Choose a column of numbers with -ColorBy.",
                EpiErrorKind.InvalidData)))];
        return HeatMapChart.Of(points, Cell(rows[0], x).Name, Cell(rows[0], y).Name, Cell(rows[0], value).Name);
    }
}
