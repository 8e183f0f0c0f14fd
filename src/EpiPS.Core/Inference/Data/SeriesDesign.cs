using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>A series of new cases or of prevalence. Each count is one statistic.</summary>
internal sealed class SeriesDesign : Design
{
    private readonly ObservedData.Series _series;
    private readonly double[] _times;
    private readonly double[] _ends;

    public SeriesDesign(ObservedData.Series series, IReadOnlyList<EpidemicModel> models, double? maxTime)
    {
        double EndOf(SeriesPoint point) =>
            series.IsPrevalence ? point.Time : point.Time + Require.Positive(point.Step, "A series' Step");
        SeriesPoint[] points = [.. series.Points.Where(point => !(EndOf(point) > maxTime)).OrderBy(point => point.Time)];
        (_series, _times, _ends) = (
            series,
            [.. points.Select(point => Require.NonNegative(point.Time, "A series' Time"))],
            [.. points.Select(EndOf)]);
        if (points.Length == 0)
        {
            throw new EpiException(
                "NothingObserved",
                $"The series has no count{(maxTime is null ? "" : " that ends by MaxTime")}. Give rows with Time and Count.");
        }

        for (int row = 1; row < points.Length; row++)
        {
            if (_times[row] == _times[row - 1] || _ends[row - 1] - _times[row] > 1e-9 * points[row - 1].Step)
            {
                throw new EpiException(
                    "InvalidSeries",
                    $"The counts at the times {_times[row - 1]} and {_times[row]} overlap. Give one count for each step.",
                    EpiErrorKind.InvalidData);
            }
        }

        foreach (EpidemicModel model in models)
        {
            Effects(model.Prepare().Disease);
        }

        Names =
        [
            .. _times.Select(time => new StatisticName(
                series.Compartment ?? (series.IsPrevalence ? "Prevalence" : "Incidence"), time)),
        ];
        Observed = new([.. points.Select(point => Require.NonNegative(point.Count, "A series' Count"))]);
    }

    public override StatisticName[] Names { get; }

    public override Sample Observed { get; }

    public override double? End => _ends[^1];

    /// <summary>The time that each count covers. A prevalence ends as it starts.</summary>
    public IEnumerable<(double Start, double End)> Steps => _times.Zip(_ends);

    public override Sample Simulate(
        Simulator simulator, double reporting, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        (int[] effects, bool countsEveryone) = Effects(simulator.Disease);
        var counts = new double[_times.Length + 1];
        foreach (Change change in simulator.Replay(key, workspace))
        {
            if (effects[change.Transition] != 0)
            {
                counts[RowOf(change.Time)] += effects[change.Transition];
            }
        }

        for (int row = 0; _series.IsPrevalence && row < _times.Length; row++)
        {
            counts[row] += row > 0 ? counts[row - 1] : countsEveryone ? simulator.People : 0;
        }

        return new(Report(counts[..^1], reporting, key));
    }

    /// <summary>The first row whose count a change at this time is part of, or one past the last row.</summary>
    private int RowOf(double time) => _series.IsPrevalence
        ? Search.FirstAbove(_times, Math.BitDecrement(time))
        : Search.FirstAbove(_times, time) - 1 is >= 0 and int row && time < _ends[row] ? row : _times.Length;

    /// <summary>What each transition adds to the count, and whether everyone is counted at the start.</summary>
    private (int[] Effects, bool CountsEveryone) Effects(Disease disease)
    {
        bool[] counted = Array.ConvertAll(disease.Compartments, compartment => _series.Compartment is { } name
            ? compartment.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            : _series.IsPrevalence ? compartment.Role == Role.Infectious : compartment.IsInfected);
        if (!counted.Contains(true))
        {
            throw new EpiException(
                "UnknownCompartment",
                $"The model has no compartment '{_series.Compartment}'. It has: "
                    + $"{Require.List(disease.Compartments.Select(compartment => compartment.Name))}.",
                EpiErrorKind.NotFound);
        }

        int[] effects = Array.ConvertAll(disease.Transitions, transition =>
            (counted[transition.To] ? 1 : 0) - (counted[transition.From] ? 1 : 0));

        // Those who begin immune were not seen to become so.
        return (
            _series.IsPrevalence
                ? effects
                : [.. effects.Select((effect, transition) => transition == disease.Immunity ? 0 : Math.Max(0, effect))],
            counted[0]);
    }
}
