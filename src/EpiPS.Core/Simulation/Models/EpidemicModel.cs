using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

// Models are immutable records. SirModel and CompartmentModel compile to a Disease, which is all that engines read of their
// stages. The Rules classes check them, and Features says which engines can serve them.

/// <summary>
/// One number of a model that a prior or a sweep can change, and how to change it. Value is NaN if it is not set.
/// </summary>
internal sealed record ModelParameter(string Name, double Value, Func<double, EpidemicModel> Set, bool IsCount = false)
{
    /// <summary>The named arguments of a law, as "InfectiousPeriod.mean". A constant goes by the plain name.</summary>
    public static IEnumerable<ModelParameter> Of(string name, Distribution? law, Func<Distribution, EpidemicModel> set) =>
        Arguments(name, law)
            .Select(argument => new ModelParameter(argument.Name, argument.Value, value => set(argument.With(value))));

    public static IEnumerable<(string Name, double Value, Func<double, Distribution> With)> Arguments(
        string name, Distribution? law) =>
        law is null or { Family: "Empirical" }
            ? []
            : law.Form.Arguments.Select(argument => (
                argument.Name == "value" ? name : $"{name}.{argument.Name}", argument.Value,
                (Func<double, Distribution>)(value => law.With(argument.Name, value))));

    /// <summary>The numbers of a schedule, as "TransmissionSchedule.Value1".</summary>
    public static IEnumerable<ModelParameter> Of(string name, EpiSchedule? schedule, Func<EpiSchedule, EpidemicModel> set) =>
        schedule?.Numbers()
            .Select(number => new ModelParameter($"{name}.{number.Name}", number.Value, value => set(number.Set(value))))
        ?? [];

    public static IEnumerable<ModelParameter> Of(
        string name, double? value, Func<double, EpidemicModel> set,
        bool isCount = false) => value is { } given ? [new(name, given, set, isCount)] : [];
}

/// <summary>An immutable description of an epidemic. Its properties have the names of the cmdlets' parameters.</summary>
public abstract record EpidemicModel
{
    private protected EpidemicModel()
    {
    }

    /// <summary>The people and their contacts.</summary>
    public ContactGraph? Graph { get; init; }

    /// <summary>How many people, chosen at random in each run, are infectious at the start. The default is 1.</summary>
    public int? InitialInfected { get; init; }

    /// <summary>The ids of the people who are infectious at the start, in place of a count.</summary>
    public IReadOnlyList<string>? InitialNode { get; init; }

    /// <summary>When the outbreak starts, on the graph's clock.</summary>
    public double? StartTime { get; init; }

    /// <summary>When a run stops, on the graph's clock. Without it, a run goes on until nothing more can happen.</summary>
    public double? MaxTime { get; init; }

    public IReadOnlyList<Intervention> Intervention { get; init; } = [];

    /// <summary>A factor on all transmission that changes with time. In the growth model it is on the contact rate.</summary>
    [SinceFormat(2)]
    public EpiSchedule? TransmissionSchedule { get; init; }

    /// <summary>
    /// Superspreading: each infection draws a gamma factor, of mean 1 and this shape, on all its transmission or, in the growth
    /// model, on its contact rate. The smaller, the more uneven.
    /// </summary>
    [SinceFormat(2)]
    public double? Dispersion { get; init; }

    /// <summary>Infections from outside, for each susceptible person and unit of time.</summary>
    [SinceFormat(2)]
    public double? ImportRate { get; init; }

    /// <summary>Newcomers, for each living person and unit of time. They are susceptible.</summary>
    [SinceFormat(2)]
    public double? BirthRate { get; init; }

    /// <summary>Deaths or departures, for each living person and unit of time.</summary>
    [SinceFormat(2)]
    public double? DeathRate { get; init; }

    /// <summary>Further deaths, for each infectious person and unit of time.</summary>
    [SinceFormat(2)]
    public double? DiseaseDeathRate { get; init; }

    /// <summary>The numbers that priors and sweeps can change, by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        AllParameters()
            .Where(parameter => !double.IsNaN(parameter.Value))
            .ToDictionary(parameter => parameter.Name, parameter => parameter.Value, StringComparer.OrdinalIgnoreCase);

    /// <summary>The row of a parameter grid that this model came from. Results carry these columns.</summary>
    internal IReadOnlyList<KeyValuePair<string, object?>> Scenario { get; init; } = [];

    /// <summary>False lets Auto take the fastest exact method, even where the first release took another.</summary>
    internal bool KeepsReleasedDraws { get; init; } = true;

    internal virtual int PopulationSize => RequiredGraph.NodeCount;

    internal virtual NodeIds Ids => RequiredGraph.Ids;

    /// <summary>The clock of the data that the model was fitted to.</summary>
    internal TimeAxis? DataAxis { get; init; }

    internal virtual TimeAxis Axis => DataAxis ?? Graph?.Axis ?? TimeAxis.Zero;

    internal Timescale Timescale => Timescale.Of(Axis, Graph?.Recording);

    internal virtual IEnumerable<EpiSchedule> Schedules => TransmissionSchedule is null ? [] : [TransmissionSchedule];

    /// <summary>The features that do not depend on the kind of model.</summary>
    internal Features CommonFeatures =>
        Intervention.Aggregate(Features.None, (all, measure) => all | measure.Feature.If(!measure.IsIdle))
        | Features.NamedPeople.If(InitialNode is not null)
        | Features.Layers.If(Graph is { IsLayered: true })
        | Features.Schedule.If(Schedules.Any())
        | Features.Dispersion.If(Dispersion is not null)
        | Features.Imports.If(ImportRate > 0)
        | Features.Demography.If(IsOpen);

    /// <summary>Whether people come or go.</summary>
    internal virtual bool IsOpen => BirthRate > 0 || DeathRate > 0 || DiseaseDeathRate > 0;

    /// <summary>Whether the partners in this layer change, by either rule.</summary>
    internal virtual bool HasChangingPartners(int layer) => false;

    internal bool HasChangingPartners() => Enumerable.Range(0, Graph?.ModelLayers.Length ?? 1).Any(HasChangingPartners);

    /// <summary>Whether its measures keep the record of cases that an observed graph stands for.</summary>
    internal bool RecordsCases => TracesCases || OwnMeasures.OfType<Screening>().Any();

    internal bool TracesCases => OwnMeasures.OfType<ContactTracing>().Any();

    /// <summary>Without those that a forecast adds, which must not change how the past was observed.</summary>
    private IEnumerable<Intervention> OwnMeasures => Intervention.Where(measure => double.IsNegativeInfinity(measure.Start));

    internal ContactGraph RequiredGraph =>
        Graph ?? throw new EpiException("MissingGraph", $"The model has no graph. Pipe one in or give -Graph.");

    /// <summary>This model with one of its <see cref="Parameters"/> changed.</summary>
    public EpidemicModel With(string parameter, double value)
    {
        ModelParameter found = FindParameter(parameter);
        if (found.IsCount && !(double.IsInteger(value) && Math.Abs(value) <= int.MaxValue))
        {
            throw new EpiException(Require.OutOfRange, $"{parameter} is {value}. It counts people: give a whole number.");
        }

        return found.Set(value);
    }

    /// <summary>Throws an <see cref="EpiException"/> if a value or a combination of them cannot be used.</summary>
    public void Validate() => Prepare();

    public sealed override string ToString() =>
        $"{GetType().Name}({string.Join(", ", Parameters.Select(pair => $"{pair.Key}={InvariantNumber.Format(pair.Value)}"))})";

    /// <param name="observed">The numbers of an observation, which the error is to offer too.</param>
    internal ModelParameter FindParameter(string name, IEnumerable<string>? observed = null) =>
        AllParameters().FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new EpiException(
            "UnknownParameter",
            $"'{name}' is not a parameter of this model. It has: {Require.List(Parameters.Keys)}."
                + $"{(observed is null ? "" : $" Its observation has: {Require.List(observed)}.")}",
            EpiErrorKind.NotFound);

    internal bool HasParameter(string name) =>
        AllParameters().Any(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// This model with its measures' and schedules' dates and time spans as numbers on a clock, by default its own.
    /// </summary>
    internal EpidemicModel WithTimesOnClock(Timescale? clock = null)
    {
        if (Intervention.All(measure => measure.CalendarTimes.Count == 0) && Schedules.All(one => one.CalendarTimes.Count == 0))
        {
            return this;
        }

        clock ??= Timescale;
        return WithSchedules(schedule => schedule.OnClock(clock)) with
        {
            Intervention = Intervention.Select(measure => measure.OnClock(clock)).ToArray(),
        };
    }

    /// <summary>Checks the numbers that every kind of model has.</summary>
    internal void CheckCommon()
    {
        Require.Positive(Dispersion ?? 1, nameof(Dispersion));
        Require.NonNegative(ImportRate ?? 0, nameof(ImportRate));
        Require.NonNegative(BirthRate ?? 0, nameof(BirthRate));
        Require.NonNegative(DeathRate ?? 0, nameof(DeathRate));
        Require.NonNegative(DiseaseDeathRate ?? 0, nameof(DiseaseDeathRate));
        foreach (EpiSchedule schedule in Schedules)
        {
            schedule.Validate();
        }
    }

    /// <summary>Checks the model and works out once what all its runs share.</summary>
    internal abstract Simulator Prepare();

    private protected abstract IEnumerable<ModelParameter> OwnParameters();

    private protected virtual EpidemicModel WithSchedules(Func<EpiSchedule, EpiSchedule> change) =>
        this with { TransmissionSchedule = TransmissionSchedule is null ? null : change(TransmissionSchedule) };

    private IEnumerable<ModelParameter> AllParameters() =>
        OwnParameters()
            .Concat(
                ModelParameter.Of(
                    nameof(InitialInfected), InitialNode is null ? InitialInfected ?? 1 : null,
                    value => this with { InitialInfected = (int)value },
                    isCount: true))
            .Append(new(nameof(StartTime), StartTime ?? double.NaN, value => this with { StartTime = value }))
            .Concat(ModelParameter.Of(nameof(Dispersion), Dispersion, value => this with { Dispersion = value }))
            .Concat(ModelParameter.Of(nameof(ImportRate), ImportRate, value => this with { ImportRate = value }))
            .Concat(ModelParameter.Of(nameof(BirthRate), BirthRate, value => this with { BirthRate = value }))
            .Concat(ModelParameter.Of(nameof(DeathRate), DeathRate, value => this with { DeathRate = value }))
            .Concat(ModelParameter.Of(nameof(DiseaseDeathRate), DiseaseDeathRate, value =>
                this with { DiseaseDeathRate = value }))
            .Concat(
                ModelParameter.Of(nameof(TransmissionSchedule), TransmissionSchedule, one =>
                    this with { TransmissionSchedule = one }))
            .Concat(Intervention.SelectMany(InterventionParameters));

    /// <summary>Named as "Isolation.Delay"; a second intervention of one kind is "Isolation2".</summary>
    private IEnumerable<ModelParameter> InterventionParameters(Intervention measure, int place)
    {
        int earlier = Intervention.Take(place).Count(other => other.Kind == measure.Kind);
        return measure
            .Numbers()
            .Select(number => new ModelParameter(
                $"{measure.Kind}{(earlier > 0 ? earlier + 1 : null)}.{number.Name}", number.Value,
                value =>
                    this with
                    {
                        Intervention = Intervention.Select((other, i) => i == place ? number.Set(value) : other).ToArray(),
                    }));
    }
}
