using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// One count of a series. New cases are those from Time until before Time + Step; a prevalence is that at Time.
/// </summary>
public readonly record struct SeriesPoint(double Time, double Count, double Step = 1);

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

    /// <summary>A graph of detected people, with the attribute DetectionTime.</summary>
    public sealed record Graph(ContactGraph Detected) : ObservedData
    {
        /// <summary>When observation stopped, if that was after the last detection.</summary>
        public double? Until { get; init; }

        internal override TimeAxis Axis => Detected.Axis;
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

        internal override TimeAxis? Axis => StartDate is null ? null : new(StartDate: StartDate);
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
