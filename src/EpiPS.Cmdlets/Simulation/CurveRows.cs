using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Curves as flat rows, and back.</summary>
internal static class CurveRows
{
    public const string TypeName = "EpiPS.CurvePoint";

    /// <summary>Every row gets every column, because Export-Csv writes only those of the first.</summary>
    public static IEnumerable<PSObject> Write(
        (EpiCurve Curve, KeyValuePair<string, object?>[] Columns)[] scenarios, double rateUnit = 1)
    {
        string[] names = [.. scenarios.SelectMany(scenario => scenario.Curve.Series).Select(series => series.Name).Distinct()];
        if (scenarios.SelectMany(scenario => scenario.Curve.Group).Select(group => group.Key)
            .Intersect([.. names, "Time", "Date", "Runs"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } clash)
        {
            throw new EpiException(
                Require.Conflict, $"-GroupBy {clash} would name two columns of the curve. Rename the attribute.");
        }

        bool hasBands = scenarios.Any(scenario => scenario.Curve.Runs > 1);
        string view =
            scenarios.Any(scenario => scenario.Curve.Group.Length > 0) ? "Compartment"
            : Tally.AreOfPopulation(names) ? "Compartment"
            : names.Contains("Traced") && names.Contains("Detections") ? "Growth"
            : !names.Contains("Susceptible") ? "Compartment"
            : hasBands ? "Band"
            : "Run";
        foreach ((EpiCurve curve, KeyValuePair<string, object?>[] columns) in scenarios)
        {
            for (int place = 0; place < curve.Times.Count; place++)
            {
                PSObject row = Row.Create(TypeName).With("Time", curve.Times[place]);
                row.TypeNames.Insert(0, $"{TypeName}#{view}");
                if (curve.CountsSeconds)
                {
                    row.TypeNames.Add(Timescales.InSeconds);
                }

                row = curve.Dates is null ? row : row.With("Date", curve.Dates[place]);
                foreach (string name in names)
                {
                    CurveSeries? series = curve.Series.FirstOrDefault(series => series.Name == name);
                    row.With(name, hasBands ? series?.Mean[place] ?? 0 : (object)(series?.Median[place] ?? 0));
                    if (hasBands)
                    {
                        row.With(name + "Lower", series?.Lower[place] ?? 0)
                            .With(name + "Median", series?.Median[place] ?? 0)
                            .With(name + "Upper", series?.Upper[place] ?? 0);
                    }
                }

                if (Tally.AreOfPopulation(names))
                {
                    (double incidence, double mortality) = curve.RatesBefore(place);
                    row.With(Tally.IncidenceRate, rateUnit * incidence).With(Tally.MortalityRate, rateUnit * mortality);
                }

                yield return (PSObject)Columns.Add(row, [new("Runs", curve.Runs), .. curve.Group, .. columns]);
            }
        }
    }

    /// <summary>Runs, or the rows of a curve of the standard compartments, as counts or as fractions.</summary>
    public static CurveSource Read(IReadOnlyList<PSObject> items, string parameter)
    {
        if (items.Count > 0 && items.All(item => item.BaseObject is SimulationRun))
        {
            return new([.. items.Select(item => (SimulationRun)item.BaseObject)]);
        }

        double[] Column(string name) =>
            [
                .. items.Select(item =>
                    Cells.Number(item.Properties[name]?.Value)
                    ?? throw new EpiException(
                        "InvalidCurve",
                        $"{parameter} has a row without a number for {name}. "
                            + $"Give runs, or rows with Time, Susceptible and Infectious as from Get-EpiCurve or Invoke-EpiOde.",
                        EpiErrorKind.InvalidData)),
            ];
        return new(
            Column("Time"), Compartment.CountedRoles
                .Where(name =>
                    name is nameof(Role.Susceptible) or nameof(Role.Infectious)
                    || items.Any(item => item.Properties[name]?.Value is not (null or "")))
                .ToDictionary(name => name, Column));
    }
}
