using EpiPS.Formats;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Simulation;
using Rows = System.Collections.Generic.Dictionary<string, object?>[];

namespace EpiPS.Cmdlets.Inference;

/// <summary>Reads Invoke-AbcFit's -Observed.</summary>
/// <param name="measure">
/// What the counts of a series are, if the user said; otherwise the rows say. So too the compartment.
/// </param>
internal sealed class ObservedInput(string? measure, string? compartment, IReadOnlyList<EpidemicModel> models)
{
    private const string Invalid = "InvalidSeries";

    private static readonly string[] s_curveColumns = ["Time", "Incidence", "Runs"];

    public ObservedData Read(PSObject[] items)
    {
        switch (items)
        {
            case [{ BaseObject: ContactGraph graph }]:
                return new ObservedData.Graph(graph);
            case [{ BaseObject: SimulationRun run }]:
                return ObservedData.Of(run);
            case [_, ..] when items.All(IsSize):
                return new ObservedData.FinalSizes([.. items.Select(item => (int)NumberAttribute.Read(item)!)]);
            case [{ BaseObject: ObservedData.Series series }]:
                return series;
            case [_, ..] when items.All(item => item.BaseObject is ObservedData.Series):
                return new ObservedData.SeriesSet([.. items.Select(item => (ObservedData.Series)item.BaseObject)]);
            default:
                return ReadSeries(items) with { Name = null };
        }
    }

    public ObservedData.Series ReadSeries(PSObject[] items)
    {
        Rows rows = [.. items.Select(item => Cells.All(item).ToDictionary(StringComparer.OrdinalIgnoreCase))];
        ObservedData.Series series = IsCurve(rows) ? ReadCurve(rows) : ReadCounts(rows);
        return series with
        {
            Name = Shared(rows, "Series"),
            StartDate = SeriesRow.StartDate([.. rows.Select(row => (row.GetValueOrDefault("Date"), Number(row, "Time")))]),
        };
    }

    /// <summary>Whether the rows are from Get-EpiCurve.</summary>
    public static bool IsCurve(Rows rows) =>
        rows.Length > 0 && rows.All(row => !row.ContainsKey("Count") && s_curveColumns.All(row.ContainsKey));

    private static bool IsSize(PSObject item) =>
        NumberAttribute.Read(item) is { } size && double.IsInteger(size) && Math.Abs(size) <= int.MaxValue;

    private static double Number(Dictionary<string, object?> row, string column) =>
        Cells.Number(row[column])
        ?? throw new EpiException(
            Invalid,
            $"A row of -Observed has '{row[column]}' for {column}. Give numbers; Import-EpiIncidence turns dates into times.",
            EpiErrorKind.InvalidData);

    private static double[] Column(Rows rows, string name)
    {
        if (!rows.All(row => row.ContainsKey(name)))
        {
            throw new EpiException(
                "UnknownCompartment", $"The curve has no column '{name}'. Name one of its compartments with -Compartment.",
                EpiErrorKind.NotFound);
        }

        return Array.ConvertAll(rows, row => Number(row, name));
    }

    /// <summary>The text that all rows have in a column; null if none has any.</summary>
    private static string? Shared(Rows rows, string column)
    {
        string[] values =
            [.. rows.Select(row => Cells.Text(row.GetValueOrDefault(column))).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (values.Length > 1)
        {
            throw new EpiException(
                Invalid,
                $"The rows of -Observed differ in {column} ({Require.List(values.Select(value => $"'{value}'"))}), "
                + $"and so are several series. Pick one with Where-Object, or give each to New-EpiObservation.",
                EpiErrorKind.InvalidData);
        }

        return values is [not "" and var only] ? only : null;
    }

    private ObservedData.Series ReadCounts(Rows rows)
    {
        if (rows.Length == 0 || !rows.All(row => row.ContainsKey("Time") && row.ContainsKey("Count")))
        {
            throw new EpiException(
                "InvalidInput",
                $"-Observed takes one graph with detection times, one run, rows with Time and Count as from Import-EpiIncidence, "
                + $"rows from Get-EpiCurve, series from New-EpiObservation, or whole final sizes.");
        }

        double[] times = [.. Column(rows, "Time").Order()];
        double spacing = times.Zip(times.Skip(1), (time, next) => next - time).Where(gap => gap > 0).DefaultIfEmpty(1).Min();
        SeriesPoint[] points =
        [
            .. rows.Where(row => !SeriesRow.IsGap(row["Count"]))
                .Select(row => new SeriesPoint(
                    Number(row, "Time"), Number(row, "Count"), row.ContainsKey("Step") ? Number(row, "Step") : spacing)),
        ];
        string? ownMeasure = Shared(rows, "Measure");
        string? ownCompartment = Shared(rows, "Compartment");
        if (measure is null && ownMeasure is not null
            && !Enum.GetNames<Measure>().Contains(ownMeasure, StringComparer.OrdinalIgnoreCase))
        {
            throw new EpiException(
                Invalid, $"The rows' Measure is '{ownMeasure}'. Say with -Measure whether that is Incidence or Prevalence.",
                EpiErrorKind.InvalidData);
        }

        return new(points, SeriesRow.IsPrevalence(measure ?? ownMeasure)) { Compartment = compartment ?? ownCompartment };
    }

    private ObservedData.Series ReadCurve(Rows rows)
    {
        double[] times = Column(rows, "Time");
        ObservedData.Series series = SeriesRow.IsPrevalence(measure)
            ? new([.. times.Zip(Prevalence(rows), (time, count) => new SeriesPoint(time, count))], IsPrevalence: true)
            : ObservedData.OfIncidence(times, Entries(rows));
        return series with { Compartment = compartment };
    }

    private double[] Prevalence(Rows rows)
    {
        IEnumerable<string> names = (compartment, rows[0].ContainsKey(nameof(Role.Infectious))) switch
        {
            ({ } named, _) => [named],
            (null, true) => [nameof(Role.Infectious)],
            _ => Diseases.SelectMany(disease => disease.Compartments)
                .Where(one => one.Role == Role.Infectious)
                .Select(one => one.Name)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        };
        double[][] columns = [.. names.Select(name => Column(rows, name))];
        return [.. rows.Select((_, row) => columns.Sum(column => column[row]))];
    }

    private IEnumerable<Disease> Diseases => models.Select(model => model.Prepare().Disease);

    /// <summary>A curve shows the entries to a compartment only if they are the infections, or if nobody leaves it.</summary>
    private double[] Entries(Rows rows)
    {
        if (compartment is not null && models.Count == 0)
        {
            throw new EpiException(
                Invalid, $"Only a model tells what a curve says of the entries to {compartment}. Give rows with Time and Count.");
        }

        if (compartment is null || Diseases.All(disease => disease.IsEnteredByInfection(compartment)))
        {
            return Column(rows, "Incidence");
        }

        double[] members = Column(rows, compartment);
        if (!Diseases.All(disease => disease.IsFinal(compartment)))
        {
            throw new EpiException(
                Invalid,
                $"A curve has the number of people in {compartment}, not how many entered it. Give -Measure Prevalence.");
        }

        return [.. members.Select((count, row) => row == 0 ? 0 : count - members[row - 1])];
    }
}
