using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>A surrogate within one fit: it turns the surrogate's regular series into the counts that were observed.</summary>
internal sealed class SurrogateLink
{
    /// <summary>Each opening shows how long the next can be.</summary>
    private const int MostOpenings = 3;

    /// <summary>An opening lasts while it is expected to count at most this share of what was observed.</summary>
    private const double OpeningShare = 0.05;

    private readonly EpiSurrogate _surrogate;

    private readonly double _mostInOpening;

    /// <summary>For each observed count, the rows of the surrogate's series that it adds up.</summary>
    private readonly Range[] _rows;

    public SurrogateLink(EpiSurrogate surrogate, AbcProblem problem)
    {
        _surrogate = surrogate;
        if (problem.Data is not ObservedData.Series series
            || problem.Spaces.Any(space => space.DesignAt(space.Centre) is not SeriesObserver { IsPlain: true })
            || series.IsPrevalence != surrogate.State.IsPrevalence)
        {
            throw new EpiException(
                SurrogateInputs.Unsuitable,
                $"This surrogate stands in for a series of {surrogate.Measure}, without -Compartment, delay or noise. "
                    + $"The observed data are something else.");
        }

        if (problem.Options is { Method: AbcMethod.Rejection, SurrogateMode: SurrogateMode.Screen })
        {
            throw new EpiException(
                SurrogateInputs.Unsuitable,
                $"A screen learns from the particles so far, and rejection has none. "
                    + $"Use -Method Smc or Mcmc, or -SurrogateMode Alone.");
        }

        _rows =
        [
            .. ((SeriesObserver)problem.Observer).Series[0].Points.Select(point =>
                Row(point.Time)..(Row(series.EndOf(point)) + (series.IsPrevalence ? 1 : 0))),
        ];
        // A screen that misjudges a model only wastes time, and the equations check the model themselves.
        bool isLearnedAlone =
            problem.Options.SurrogateMode == SurrogateMode.Alone
                && surrogate.Kind is SurrogateKind.Arimax or SurrogateKind.Recurrent;
        foreach (PriorSpace space in problem.Spaces)
        {
            IReadOnlyDictionary<string, double> values = SurrogateInputs.Of(space.Apply(space.Centre), surrogate.State.IsGeneral);
            Array.ForEach(surrogate.State.Inputs, input => SurrogateInputs.Value(values, input));
            surrogate.Continue(space.Apply(space.Centre), []);
            string[] unknown =
                [.. values.Keys.Except(surrogate.Inputs.Select(input => input.Name), StringComparer.OrdinalIgnoreCase)];
            if (isLearnedAlone && unknown.Length > 0)
            {
                throw new EpiException(
                    SurrogateInputs.Unsuitable,
                    $"The surrogate was trained without {Require.List(unknown)}, and alone it would ignore that. "
                    + $"Train one for this model.");
            }
        }

        _mostInOpening = OpeningShare * problem.Observed.Statistics.Sum();
    }

    /// <summary>A series that only says when to count.</summary>
    public static ObservedData.Series Blank(int rows, double step, bool isPrevalence) =>
        new([.. Enumerable.Range(0, rows).Select(row => new SeriesPoint(row * step, 0, step))], isPrevalence);

    public Sample Draw(PriorSpace space, double[] point, RandomKey key) =>
        new(Observer.Report(Observe(_surrogate.Draw(space.Apply(point), key)), ReportingAt(space, point), key));

    /// <summary>
    /// The counts that this very simulation is likely to give. Chance rules an outbreak's first few cases, which cost little to
    /// simulate, and the many that follow are nearly determined. So the opening is exact, and the surrogate goes on from there.
    /// </summary>
    public double[] SurrogateCounts(PriorSpace space, double[] point, RandomKey key, Workspace workspace)
    {
        EpidemicModel model = space.Apply(point);
        double reporting = ReportingAt(space, point);
        double[] series = _surrogate.Continue(model, []);
        for (int round = 0, known = 0; round < MostOpenings; round++)
        {
            double sum = 0;
            int rows = series[.._rows[^1].End].TakeWhile(count => reporting * (sum += count) <= _mostInOpening).Count();
            if (rows <= known || space.TryPrepare(point, space.Model with { MaxTime = Opening(rows).End }) is not { } simulator)
            {
                break;
            }

            series = _surrogate.Continue(model, Opening(rows).Simulate(simulator, key, workspace).Statistics);
            known = rows;
        }

        return Array.ConvertAll(Observe(series), count => reporting * count);
    }

    /// <summary>The inputs for which a fair share of a posterior lies outside the range of training.</summary>
    public IEnumerable<SurrogateInput> Exceeded(AbcFit fit)
    {
        IReadOnlyDictionary<string, double>[] values =
        [
            .. fit.Posterior.Select(trial =>
                SurrogateInputs.Of(fit.Problem.Spaces[trial.Model].Apply(trial.Point), _surrogate.State.IsGeneral)),
        ];
        return _surrogate.Inputs.Where(input =>
            fit.Posterior.Zip(values)
                .Sum(pair =>
                    SurrogateInputs.Value(pair.Second, input) is var value && (value < input.Minimum || value > input.Maximum)
                        ? pair.First.Weight
                        : 0) > 0.05);
    }

    private static double ReportingAt(PriorSpace space, double[] point) =>
        ((SeriesObserver)space.DesignAt(point)).ReportingProbability;

    private SeriesObserver Opening(int rows) => new(Blank(rows, _surrogate.Step, _surrogate.State.IsPrevalence), [], new());

    private double[] Observe(double[] series) => Array.ConvertAll(_rows, rows => series[rows].Sum());

    private int Row(double time)
    {
        if (time / _surrogate.Step is var steps
            && Math.Abs(steps - Math.Round(steps)) < Tolerances.SameStep
            && time <= _surrogate.MaxTime + Tolerances.SameStep * _surrogate.Step)
        {
            return (int)Math.Round(steps);
        }

        throw new EpiException(
            SurrogateInputs.Unsuitable,
            $"The data have the time {time}, but the surrogate has steps of {_surrogate.Step} up to {_surrogate.MaxTime}. "
                + $"Train one with a -Step and -MaxTime that fit the data.");
    }
}
