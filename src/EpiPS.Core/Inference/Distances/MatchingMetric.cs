using EpiPS.Graphs;
using EpiPS.Matching;

namespace EpiPS.Inference;

/// <summary>
/// The time-weighted graph distance, alone or added to the summary distance. It starts from a lower bound for every snapshot and
/// replaces these with matchings, heaviest first, stopping as soon as the sum is beyond the tolerance. Times between which nobody
/// was detected share one problem, its bound and its match.
/// </summary>
internal sealed class MatchingMetric : Metric
{
    /// <summary>Keeps a rounding error in a bound from rejecting a simulation that lies exactly at the tolerance.</summary>
    private const double Margin = 1e-12;

    private readonly double[] _times;
    private readonly double[] _weights;
    private readonly ContactGraph[] _observed;
    private readonly MatchingOptions _options;
    private readonly bool _isObjective;
    private readonly RootMetric? _summary;

    public MatchingMetric(GraphObserver observer, Sample observed, AbcOptions options)
    {
        _times = observer.Times;
        _options = options.Matching with { Label = observer.Labels };
        _weights = _options.Weights(_times.Length);
        _observed = Array.ConvertAll(_times, time => ObservedGraph.At(observed.Graph!, time));
        _isObjective = options.Distance == AbcDistance.Objective;
        _summary = options.Distance == AbcDistance.Both ? new(observed) : null;
        foreach (string label in observer.Labels)
        {
            observed.Graph!.Column(label, nameof(MatchingOptions.Label));
        }
    }

    public override double MostCases(double tolerance) => _summary?.MostCases(tolerance) ?? double.MaxValue;

    public override double Measure(Sample simulated, double tolerance, CancellationToken cancellation)
    {
        double summary = _summary?.Measure(simulated, tolerance, cancellation) ?? 0;
        var problems = new MatchProblem[_times.Length];
        double[] terms = Array.ConvertAll(_times, _ => _isObjective ? double.NegativeInfinity : 0);
        double Total() => summary + terms.Sum();
        int People(int place) => _observed[place].NodeCount + ObservedGraph.CountAt(simulated.Graph!, _times[place]);
        MatchProblem? problem = null;
        MatchScore bound = default;
        for (int place = _times.Length - 1; place >= 0 && Total() <= tolerance + Margin; place--)
        {
            if (problem is null || People(place) != People(place + 1))
            {
                problem = new(_observed[place], ObservedGraph.At(simulated.Graph!, _times[place]), _options, cancellation);
                bound = problem.LowerBound();
            }

            problems[place] = problem;
            terms[place] = Weigh(place, bound);
        }

        Match? match = null;
        for (int place = _times.Length - 1; place >= 0 && _weights[place] > 0 && Total() <= tolerance + Margin; place--)
        {
            if (match is null || problems[place] != problems[place + 1])
            {
                match = problems[place].Solve(_options.Algorithm, match);
            }

            terms[place] = Weigh(place, match.Score);
        }

        return Total();
    }

    private double Weigh(int place, MatchScore score) => _weights[place] * (_isObjective ? score.Objective : score.Distance);
}
