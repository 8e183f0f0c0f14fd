using EpiPS.Plotting;
using EpiPS.Theory;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>
/// Reads the rows of Get-EpiCurve, Invoke-EpiOde and Import-EpiIncidence. They are known by their columns, so they can have been
/// through a CSV file.
/// </summary>
internal static class CourseRows
{
    private const string Time = "Time";
    private const string Runs = "Runs";
    private const string Count = "Count";
    private const string Date = "Date";

    private static readonly string[] s_bands = ["Lower", "Median", "Upper"];
    private static readonly string[] s_fractions = [.. typeof(OdePoint).GetProperties().Select(property => property.Name)
        .Except([Time])];
    private static readonly string[] s_ownColumns =
    [
        Count, Date, "Step", "Measure", .. typeof(MeasurePoint).GetProperties().Select(property => property.Name),
    ];

    public static CourseKind? KindOf(PSObject row) => !Has(row, Time) ? null
        : Has(row, Runs) ? CourseKind.Simulation
        : s_fractions.All(name => Has(row, name)) ? CourseKind.Equations
        : Has(row, Count) ? CourseKind.Observed
        : null;

    /// <summary>A new course begins wherever the kind of row changes or time does not go on.</summary>
    public static IReadOnlyList<Course> Read(IEnumerable<PSObject> rows)
    {
        List<List<PSObject>> blocks = [];
        foreach (PSObject row in rows)
        {
            if (blocks is not [.., [.., var last]] || KindOf(last) != KindOf(row) || Number(row, Time) <= Number(last, Time))
            {
                blocks.Add([]);
            }

            blocks[^1].Add(row);
        }

        if (blocks.Count > 2 && blocks.Count(block => block.Count == 1) > blocks.Count / 2)
        {
            throw new EpiException(
                "InvalidCurve",
                $"The rows are not in rising order of Time. Sort each curve's rows by Time, one curve after another.",
                EpiErrorKind.InvalidData);
        }

        return blocks.ConvertAll(block =>
        ReadOne(block) with
        {
            StartDate = SeriesRow.StartDate(block.ConvertAll(row => (row.Properties[Date]?.Value, Number(row, Time)))),
        });
    }

    private static bool Has(PSObject row, string name) => row.Properties[name] is not null;

    private static Course ReadOne(List<PSObject> rows)
    {
        double[] Column(string name) => [.. rows.Select(row => Number(row, name))];
        KeyValuePair<string, object?>[] cells = [.. Cells.All(rows[0])];
        KeyValuePair<string, object?>[] others =
        [
            .. cells.ExceptBy(s_ownColumns, cell => cell.Key, StringComparer.OrdinalIgnoreCase),
        ];
        double[] times = Column(Time);
        switch (KindOf(rows[0]))
        {
            case CourseKind.Simulation:
                // Get-EpiCurve writes the quantities before Runs, and the scenario's columns after it.
                string[] names = [.. cells.Select(cell => cell.Key).TakeWhile(name => name != Runs).Except([Time, Date])];
                int runs = (int)Number(rows[0], Runs);
                double[]? Band(string name) => runs > 1 && names.Contains(name) ? Column(name) : null;
                Quantity[] quantities = [.. names.Except(names.SelectMany(name => s_bands.Select(band => name + band)))
                    .Select(name => new Quantity(name, Column(name), Band(name + s_bands[0]), Band(name + s_bands[^1])))];
                KeyValuePair<string, object?>[] columns = [.. cells.SkipWhile(cell => cell.Key != Runs).Skip(1)];
                if (quantities.Length == 0)
                {
                    throw new EpiException(
                        "InvalidCurve",
                        $"The rows have no counts between Time and Runs. Keep Get-EpiCurve's order of columns.",
                        EpiErrorKind.InvalidData);
                }

                return new(CourseKind.Simulation, times, quantities) { Runs = runs, Columns = columns };
            case CourseKind.Equations:
                return new(CourseKind.Equations, times, [.. s_fractions.Select(name => new Quantity(name, Column(name)))])
                {
                    Columns = others,
                };
            default:
                bool isPrevalence = SeriesRow.IsPrevalence(rows[0].Properties["Measure"]?.Value);
                double step = Has(rows[0], "Step")
                    ? Require.Positive(Number(rows[0], "Step"), "A row's Step")
                    : times.Zip(times.Skip(1), (time, next) => next - time).DefaultIfEmpty(1).Min();
                double[] counts =
                    [.. rows.Select(row => SeriesRow.IsGap(row.Properties[Count].Value) ? double.NaN : Number(row, Count))];
                return new(CourseKind.Observed, times, [new(isPrevalence ? Course.Infectious : Course.Incidence, counts)])
                {
                    Step = step,
                    Columns = others,
                };
        }
    }

    private static double Number(PSObject row, string name) =>
        Cells.Number(row.Properties[name]?.Value) ?? throw new EpiException(
            "InvalidCurve", $"A row has '{row.Properties[name]?.Value}' for {name}. Give numbers, with a decimal point.",
            EpiErrorKind.InvalidData);
}
