using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// One count of a series. New cases are those from Time until before Time + Step; a prevalence is that at Time.
/// </summary>
public readonly record struct SeriesPoint(double Time, double Count, double Step = 1);

/// <summary>One number of an observation that can have a prior, and how to change it.</summary>
internal sealed record ObservationParameter(string Name, Func<double, ObservedData> Set);

/// <summary>What was seen, in one of the forms that a fit can use.</summary>
public abstract record ObservedData
{
    private protected ObservedData()
    {
    }

    /// <summary>The data's own clock, if they have one.</summary>
    internal virtual TimeAxis? Axis => null;

    /// <summary>The clock of a fit of this model: the dates of the data or else the model's own.</summary>
    internal Timescale TimescaleFor(EpidemicModel model) => Axis?.StartDate is null ? model.Timescale : Timescale.Of(Axis);

    /// <summary>The series among the data, if they are such.</summary>
    internal IReadOnlyList<Series> AllSeries => this is Series one ? [one] : (this as SeriesSet)?.Members ?? [];

    /// <summary>The numbers of the observation that can have a prior.</summary>
    internal virtual IEnumerable<ObservationParameter> Parameters() => [];

    internal ObservationParameter? FindParameter(string name) =>
        Parameters().FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A graph of detected people, with the attribute DetectionTime.</summary>
    public sealed record Graph(ContactGraph Detected) : ObservedData
    {
        /// <summary>When observation stopped, if that was after the last detection.</summary>
        public double? Until { get; init; }

        /// <summary>What the links are, and so what a simulation's are compared with them. By default, contacts.</summary>
        [SinceFormat(2)]
        public LinkKind? LinkKind { get; init; }

        /// <summary>The chance that a link between two detected people is known. By default all are.</summary>
        [SinceFormat(2)]
        public double? LinkProbability { get; init; }

        /// <summary>
        /// On a given network: the compartment whose entry the detection times record. By default that is the start of
        /// infectiousness for links of infection, and its end for contacts.
        /// </summary>
        [SinceFormat(2)]
        public string? Compartment { get; init; }

        internal override TimeAxis Axis => Detected.Axis;

        internal override IEnumerable<ObservationParameter> Parameters() =>
            [new(nameof(LinkProbability), value => this with { LinkProbability = value })];
    }

    /// <summary>Counts over time. Times without a count are simply left out.</summary>
    public sealed record Series(IReadOnlyList<SeriesPoint> Points, bool IsPrevalence = false) : ObservedData
    {
        /// <summary>
        /// The compartment whose entries or members were counted; by default, new infections or the infectious.
        /// </summary>
        public string? Compartment { get; init; }

        /// <summary>The date of time 0, where times are days. Forecasts then have dates.</summary>
        public DateTime? StartDate { get; init; }

        /// <summary>Tells it from the other series of a fit, also in priors such as Deaths.ReportingProbability.</summary>
        [SinceFormat(2)]
        public string? Name { get; init; }

        /// <summary>In place of a compartment: the move that was counted, as in "I -> D".</summary>
        [SinceFormat(2)]
        public string? Transition { get; init; }

        /// <summary>Only people with these attribute values were counted.</summary>
        [SinceFormat(2)]
        public IReadOnlyDictionary<string, IReadOnlyList<string>>? Group { get; init; }

        /// <summary>The chance that a case is counted. By default, that of the fit.</summary>
        [SinceFormat(2)]
        public double? ReportingProbability { get; init; }

        /// <summary>From the event to its report. Counts are by the time of report, unless there is an AsOf.</summary>
        [SinceFormat(2)]
        public Distribution? ReportingDelay { get; init; }

        /// <summary>Counts are by the time of the event, and lack those whose report came after this time.</summary>
        [SinceFormat(2)]
        public double? AsOf { get; init; }

        /// <summary>Negative binomial noise: a count with the mean m has the variance m + m² / CountDispersion.</summary>
        [SinceFormat(2)]
        public double? CountDispersion { get; init; }

        /// <summary>Seven relative weights, from Monday or, without dates, from time 0.</summary>
        [SinceFormat(2)]
        public IReadOnlyList<double>? DayOfWeek { get; init; }

        internal override TimeAxis? Axis => StartDate is null ? null : new(StartDate: StartDate);

        /// <summary>Whether it ends in steps that are still to come, which may lie after AsOf.</summary>
        internal bool IsExtended { get; init; }

        /// <summary>What its counts are called in results.</summary>
        internal string Label => Name ?? Compartment ?? Transition ?? (IsPrevalence ? "Prevalence" : "Incidence");

        internal override IEnumerable<ObservationParameter> Parameters() => SeriesRules.Parameters([this], changed => changed[0]);
    }

    /// <summary>Series of one outbreak that are fitted together, such as cases and deaths. Their dates may begin apart.</summary>
    [SinceFormat(2)]
    public sealed record SeriesSet(IReadOnlyList<Series> Members) : ObservedData
    {
        internal override TimeAxis? Axis => Members.MinBy(series => series.StartDate)?.Axis;

        internal override IEnumerable<ObservationParameter> Parameters() =>
            SeriesRules.Parameters([.. Members], changed => new SeriesSet(changed));
    }

    /// <summary>The final sizes of independent outbreaks.</summary>
    public sealed record FinalSizes(IReadOnlyList<int> Sizes) : ObservedData;

    /// <summary>A simulated run as a fit would see it: its observed graph or, without a graph, its new infections.</summary>
    public static ObservedData Of(SimulationRun run)
    {
        if (run.Model.Graph is not null)
        {
            return new Graph(run.GetObservedGraph()) { Until = run.Model.MaxTime };
        }

        var curve = new EpiCurve([run]);
        return OfIncidence(curve.Times, curve["Incidence"].Mean);
    }

    /// <summary>A curve counts each step at its end, and the first cases in a row of their own.</summary>
    internal static Series OfIncidence(IReadOnlyList<double> times, IReadOnlyList<double> counts) =>
        new(times
            .Zip(times.Skip(1))
            .Select(
                (step, row) =>
                    new SeriesPoint(step.First, counts[row + 1] + (row == 0 ? counts[0] : 0), step.Second - step.First))
            .ToArray());
}
