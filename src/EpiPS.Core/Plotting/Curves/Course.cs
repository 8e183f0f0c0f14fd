using EpiPS.Simulation;

namespace EpiPS.Plotting;

internal enum CourseKind
{
    /// <summary>Counts from runs.</summary>
    Simulation,

    /// <summary>Fractions of the people, from differential equations.</summary>
    Equations,

    /// <summary>Counted cases, as one quantity: Incidence, at the start of each step, or Infectious.</summary>
    Observed,
}

/// <summary>One quantity at each of a course's times, with its 95% band if there were many runs.</summary>
internal sealed record Quantity(string Name, double[] Values, double[]? Lower = null, double[]? Upper = null);

/// <summary>The course of one epidemic over rising times, from any source, as charts read it.</summary>
internal sealed record Course(CourseKind Kind, double[] Times, IReadOnlyList<Quantity> Quantities)
{
    internal const string Infectious = "Infectious";
    internal const string Incidence = "Incidence";
    internal const string Detections = "Detections";
    internal const string Traced = "Traced";

    public int Runs { get; init; } = 1;

    /// <summary>The date of time 0.</summary>
    public DateTime? StartDate { get; init; }

    /// <summary>The time over which new cases are counted. By default, that between the first two rows.</summary>
    public double Step { get; init; } = Times.Length > 1 ? Times[1] - Times[0] : 1;

    /// <summary>What may tell this course from others, such as its row of a parameter grid.</summary>
    public IReadOnlyList<KeyValuePair<string, object?>> Columns { get; init; } = [];

    internal IEnumerable<Quantity> Compartments =>
        Quantities
        .Where(quantity => !IsPerStep(quantity.Name) && !(quantity.Name == Traced && this[Detections] is not null))
        .ExceptBy(Tally.AreOfPopulation(Quantities.Select(one => one.Name)) ? Tally.OfPopulation : [], quantity => quantity.Name);

    internal Quantity? this[string name] =>
        Quantities.FirstOrDefault(quantity => quantity.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A course for each scenario. Without a step, they share one that suits the longest.</summary>
    public static IReadOnlyList<Course> Of(IReadOnlyList<Scenario> scenarios, ChartOptions options)
    {
        double step = options.Step ?? scenarios.Max(scenario => TimeGrid.Covering(scenario.Runs, null).Step);
        return [.. scenarios.SelectMany(scenario =>
            EpiCurve.Of(scenario.Runs, step, options.GroupBy, options.Work).Select(curve =>
        {
            IEnumerable<string> names = curve.Group.Select(group => $"{group.Key} = {group.Value}");
            string label = string.Join(", ", scenarios.Count > 1 ? names.Prepend(scenario.Label) : names);
            return Of(curve) with { Columns = label == "" ? [] : [new("Name", label)] };
        }))];
    }

    public static Course Of(EpiCurve curve)
    {
        double[]? Band(IReadOnlyList<int> counts) => curve.Runs > 1 ? [.. counts.Select(count => (double)count)] : null;
        Quantity[] quantities =
        [
            .. curve.Series.Select(series => new Quantity(
                series.Name, [.. series.Mean], Band(series.Lower), Band(series.Upper))),
        ];
        return new(CourseKind.Simulation, [.. curve.Times], quantities) { Runs = curve.Runs, StartDate = curve.Dates?[0] };
    }

    /// <summary>Whether the quantity counts events since the row before, and not people.</summary>
    internal static bool IsPerStep(string name) => name is Incidence or Detections;
}
