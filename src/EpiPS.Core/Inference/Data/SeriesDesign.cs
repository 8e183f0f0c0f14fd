using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>A series of new cases or of prevalence. Each count is one statistic.</summary>
internal sealed class SeriesDesign : Design, ITimeBins
{
    private readonly ObservedData.Series _series;
    private readonly double[] _times;
    private readonly double[] _ends;

    /// <summary>The last time of each bin. New cases have two bins for each count: the gap before it, and its own.</summary>
    private readonly double[] _cuts;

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

        double LastTime(int row) =>
            Math.BitDecrement(Math.Min(_ends[row], row + 1 < _times.Length ? _times[row + 1] : double.MaxValue));
        _cuts = series.IsPrevalence ? _times : [.. _times.SelectMany((time, row) =>
            (double[])[Math.BitDecrement(time), LastTime(row)])];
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

    int ITimeBins.Count => _cuts.Length;

    public override Sample Simulate(
        Simulator simulator, double reporting, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        (int[] effects, bool countsEveryone) = Effects(simulator.Disease);
        int[][] moves = simulator.Tabulate(key, workspace, _ => this);
        var counts = new double[_times.Length];
        for (int transition = 0; transition < moves.Length; transition++)
        {
            for (int row = 0; row < counts.Length && effects[transition] != 0; row++)
            {
                counts[row] += effects[transition] * moves[transition][_series.IsPrevalence ? row : 2 * row + 1];
            }
        }

        for (int row = 0; _series.IsPrevalence && row < _times.Length; row++)
        {
            counts[row] += row > 0 ? counts[row - 1] : countsEveryone ? simulator.People : 0;
        }

        return new(Report(counts, reporting, key));
    }

    int ITimeBins.BinOf(double time) => Search.FirstAbove(_cuts, Math.BitDecrement(time));

    double ITimeBins.EndOf(int bin) => _cuts[bin];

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
