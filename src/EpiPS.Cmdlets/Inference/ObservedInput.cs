using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Reads Invoke-AbcFit's -Observed.</summary>
internal static class ObservedInput
{
    private static readonly string[] s_curveColumns = ["Time", "Infectious", "Incidence", "Runs"];

    /// <param name="isPrevalence">What the counts of a series are, if the user said; otherwise the rows say.</param>
    public static ObservedData Read(PSObject[] items, bool? isPrevalence, string? compartment)
    {
        switch (items)
        {
            case [{ BaseObject: ContactGraph graph }]:
                return new ObservedData.Graph(graph);
            case [{ BaseObject: SimulationRun run }]:
                return ObservedData.Of(run);
            case [_, ..] when items.All(IsSize):
                return new ObservedData.FinalSizes([.. items.Select(item => (int)NumberAttribute.Read(item)!)]);
            default:
                Dictionary<string, object?>[] rows =
                    [.. items.Select(item => Cells.All(item).ToDictionary(StringComparer.OrdinalIgnoreCase))];
                return ReadSeries(rows, isPrevalence) with
                {
                    Compartment = compartment,
                    StartDate = SeriesRow.StartDate(rows[0].GetValueOrDefault("Date"), Number(rows[0], "Time")),
                };
        }
    }

    private static bool IsSize(PSObject item) =>
        NumberAttribute.Read(item) is { } size && double.IsInteger(size) && Math.Abs(size) <= int.MaxValue;

    private static ObservedData.Series ReadSeries(Dictionary<string, object?>[] rows, bool? isPrevalence)
    {
        if (rows.Length > 0 && rows.All(row => !row.ContainsKey("Count") && s_curveColumns.All(row.ContainsKey)))
        {
            return isPrevalence == true
                ? new(
                    [.. rows.Select(row => new SeriesPoint(Number(row, "Time"), Number(row, "Infectious")))],
                    IsPrevalence: true)
                : ObservedData.OfIncidence(
                    [.. rows.Select(row => Number(row, "Time"))],
                    [.. rows.Select(row => Number(row, "Incidence"))]);
        }

        if (rows.Length == 0 || !rows.All(row => row.ContainsKey("Time") && row.ContainsKey("Count")))
        {
            throw new EpiException(
                "InvalidInput",
                $"-Observed takes one graph with detection times, one run, rows with Time and Count as from Import-EpiIncidence, "
                    + $"rows from Get-EpiCurve, or whole final sizes.");
        }

        double[] times = [.. rows.Select(row => Number(row, "Time"))];
        double spacing = times
            .Order()
            .Zip(times.Order().Skip(1), (time, next) => next - time)
            .Where(gap => gap > 0)
            .DefaultIfEmpty(1)
            .Min();
        SeriesPoint[] points =
        [
            .. rows.Where(row => !SeriesRow.IsGap(row["Count"]))
                .Select(row => new SeriesPoint(
                    Number(row, "Time"), Number(row, "Count"), row.ContainsKey("Step") ? Number(row, "Step") : spacing)),
        ];
        return new(points, isPrevalence ?? SeriesRow.IsPrevalence(rows[0].GetValueOrDefault("Measure")));
    }

    private static double Number(Dictionary<string, object?> row, string column) =>
        NumberAttribute.Read(row[column])
        ?? throw new EpiException(
            "InvalidSeries",
            $"A row of -Observed has '{row[column]}' for {column}. Give numbers; Import-EpiIncidence turns dates into times.",
            EpiErrorKind.InvalidData);
}
