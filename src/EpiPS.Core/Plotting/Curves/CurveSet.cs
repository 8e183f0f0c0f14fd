namespace EpiPS.Plotting;

// Runs, equations and counted cases each become a Course. A CurveSet puts several on one scale, as the lines that charts draw.

/// <summary>
/// Courses made comparable. Fractions become counts, dated courses share one clock, and new cases are per one common step.
/// </summary>
internal sealed class CurveSet
{
    /// <summary>Susceptibles who never fall below this share of their start would flatten every other line.</summary>
    private const double FlatteningShare = 0.6;

    private readonly Course[] _models;
    private readonly double? _people;

    /// <param name="prefer">The one quantity to draw by default, if the courses have it.</param>
    public CurveSet(IReadOnlyList<Course> courses, ChartOptions options, string? prefer = null)
    {
        Require.AtLeast(courses.Count, 1, "The number of curves");
        _models = [.. courses.Where(course => course.Kind != CourseKind.Observed)];
        Course[] observed = [.. courses.Except(_models)];
        _people = People(courses, options.NodeCount);
        StartDate = courses.Select(course => course.StartDate).FirstOrDefault(date => date is not null);
        Step = (
            observed.FirstOrDefault(course => course[Course.Incidence] is not null) ?? courses.MinBy(course => course.Kind)!
        ).Step;
        Labels = Scenario.Relabel(DefaultLabels(courses), options.Legend);
        HasScenarios = _models.GroupBy(course => course.Kind).Any(kind => kind.Count() > 1);
        string[] known = [.. (_models.Length > 0 ? _models : observed).SelectMany(course => course.Quantities)
            .Select(quantity => quantity.Name).Distinct()];
        IEnumerable<string> wanted = options.Series
            ?? (observed.Length > 0 ? observed.Select(course => course.Quantities[0].Name)
                : known.Contains(prefer) ? [prefer!]
                : DefaultNames());
        string Find(string name) => known.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new EpiException(
                "UnknownSeries", $"The curves have no '{name}'. Choose with -Series from: {Require.List(known)}.",
                EpiErrorKind.NotFound);
        Names = [.. wanted.Select(Find).Distinct()];
        Lines = [.. courses.Zip(Labels).SelectMany(pair => LinesOf(pair.First, pair.Second))];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>One for each course.</summary>
    public IReadOnlyList<string> Labels { get; }

    public IReadOnlyList<PlottedSeries> Lines { get; }

    /// <summary>Whether there are several simulations, or several sets of equations.</summary>
    public bool HasScenarios { get; }

    public DateTime? StartDate { get; }

    /// <summary>The time over which new cases are counted.</summary>
    public double Step { get; }

    public bool IsFractions =>
        _people is null && _models.Length > 0 && _models.All(course => course.Kind == CourseKind.Equations);

    public IEnumerable<string> Warnings =>
        Lines
            .Where(line =>
                Course.IsPerStep(line.Name) && line.Course.Kind != CourseKind.Equations && !IsSame(line.Course.Step, Step))
            .Select(line =>
                $"{line.Label} counts {line.Name} in steps of {Figures.Of(line.Course.Step)}. "
                + $"It is scaled to steps of {Figures.Of(Step)}"
                + (line.Course.Runs > 1 ? ", and its band, which cannot be, is left out." : ".")
                + " Give all the data one -Step.");

    private static bool IsSame(double step, double other) => Math.Abs(step - other) <= Tolerances.SameStep * other;

    private static double? People(IReadOnlyList<Course> courses, int? nodeCount)
    {
        if (courses.All(course => course.Kind != CourseKind.Equations))
        {
            if (nodeCount is not null)
            {
                throw Require.NoEffect("NodeCount", "without fractions to scale");
            }

            return null;
        }

        double[] sizes = [.. courses.Where(course => course.Kind == CourseKind.Simulation)
            .Select(course => Math.Round(course.Compartments.Sum(quantity => quantity.Values[0]))).Distinct()];
        if (nodeCount is { } given)
        {
            return Require.AtLeast(given, 1, "NodeCount");
        }

        if (sizes is [var size])
        {
            return size;
        }

        if (!courses.All(course => course.Kind == CourseKind.Equations))
        {
            throw new EpiException(
                "MissingNodeCount",
                $"The equations give fractions, and the other data do not say of how many people. Give -NodeCount.");
        }

        return null;
    }

    private static string[] DefaultLabels(IReadOnlyList<Course> courses)
    {
        Dictionary<CourseKind, Queue<string>> names = courses
            .GroupBy(course => course.Kind)
            .ToDictionary(
                kind => kind.Key,
                kind => new Queue<string>(Scenario.Names([.. kind.Select(course => course.Columns)], $"{kind.Key}")));
        return [.. courses.Select(course => names[course.Kind].Dequeue())];
    }

    /// <summary>
    /// The compartments that anyone is ever in. The first, where everyone starts, only where it leaves room for the rest.
    /// </summary>
    private IEnumerable<string> DefaultNames()
    {
        Quantity first = _models[0].Quantities[0];
        string[] names = [.. _models.SelectMany(course => course.Compartments)
            .Where(quantity => quantity.Values.Any(value => value != 0))
            .Select(quantity => quantity.Name).Except(HasScenarios ? [nameof(Simulation.Role.Vaccinated)] : [])
            .DefaultIfEmpty(first.Name)];
        return names.Length > 1 && (HasScenarios || first.Values.Min() > FlatteningShare * first.Values[0])
            ? names.Except([first.Name])
            : names;
    }

    private IEnumerable<PlottedSeries> LinesOf(Course course, string label)
    {
        if (course.Kind != CourseKind.Observed)
        {
            return Names.Where(name => course[name] is not null).Select(name => Convert(course, label, name, course[name]!));
        }

        // Counted cases go with the quantity of their name or, failing that, with the first of their kind.
        Quantity cases = course.Quantities[0];
        string place = Names
            .OrderBy(name => name != cases.Name)
            .FirstOrDefault(name => Course.IsPerStep(name) == Course.IsPerStep(cases.Name))
            ?? throw new EpiException(
                "UnknownSeries",
                $"The observed rows count {(Course.IsPerStep(cases.Name) ? "new cases" : "people ill")}, "
                    + $"and -Series names nothing like that. Add {cases.Name}.");
        return [Convert(course, label, place, cases)];
    }

    private PlottedSeries Convert(Course course, string label, string name, Quantity quantity)
    {
        bool isPerStep = Course.IsPerStep(name);

        // Observed counts are dated by the start of their step, and a model's by its end.
        double lag = isPerStep && course.Kind != CourseKind.Observed ? course.Step : 0;
        double shift = ((course.StartDate - StartDate)?.TotalDays ?? 0) - lag;
        double factor = (course.Kind == CourseKind.Equations ? _people ?? 1 : 1) * (isPerStep ? Step / course.Step : 1);

        // A model's first row holds the first cases, and its last may cover less than a step. Neither is a count per step.
        int[] rows = [.. Enumerable.Range(0, course.Times.Length).Where(row => double.IsFinite(quantity.Values[row])
            && (!isPerStep || course.Kind == CourseKind.Observed
                || (row > 0 && course.Times[row] - course.Times[row - 1] > (1 - Tolerances.SameStep) * course.Step)))];
        double[]? Band(double[]? values) =>
            values is null || (isPerStep && !IsSame(course.Step, Step)) ? null : Array.ConvertAll(rows, row => values[row]);
        return new(
            course,
            label,
            name,
            Array.ConvertAll(rows, row => course.Times[row] + shift),
            Array.ConvertAll(rows, row => factor * quantity.Values[row]),
            Band(quantity.Lower),
            Band(quantity.Upper));
    }
}
