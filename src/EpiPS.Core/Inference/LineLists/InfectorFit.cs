using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>The chance that one case infected another. Infector is null for a source outside the list.</summary>
/// <param name="Layer">Where it most likely happened.</param>
public sealed record PossibleInfector(
    string Infectee, string? Infector, double Probability, string? Layer, double? SerialInterval);

/// <summary>The number whom a case is expected to have infected among the listed cases.</summary>
/// <param name="Completeness">The share of its infections that could show by the last case.</param>
public sealed record CaseReproduction(string Id, double Time, DateTime? Date, double ReproductionNumber, double Completeness);

/// <summary>
/// Who may have infected whom (Wallinga and Teunis, 2004). A source's chance is in proportion to the serial interval's
/// probability of the time between the two, times the sum of the rates of the layers that they share. Cases at one time in one
/// group count as one term, so the work grows with the cases and not with their pairs.
/// </summary>
internal sealed class InfectorFit
{
    private const double Tail = 1e-6;
    private const int TicksInSpread = 10;
    private const int MostLags = 5000;

    private readonly ContactGraph _graph;
    private readonly IReadOnlyList<ContactLayer> _layers;
    private readonly double[] _times;
    private readonly int[] _cases;
    private readonly long[] _ticks;
    private readonly int _firstLag;

    /// <summary>From the first lag on: the chance of each, and of all up to each.</summary>
    private readonly double[] _chances;
    private readonly double[] _sums;

    /// <summary>For each layer without edges, each group's cases.</summary>
    private readonly Dictionary<int, Cohorts>[] _groups;

    /// <summary>For each layer and then for outside; and for each case, the sum over all its sources.</summary>
    private readonly double[] _rates;
    private readonly double[] _totals;

    /// <param name="rates">By layer. By default they are fitted, with one for sources outside the list.</param>
    public InfectorFit(ContactGraph graph, Distribution interval, IReadOnlyDictionary<string, double>? rates)
    {
        _graph = graph;
        _times = CaseTimes.Of(graph, null, "");
        _cases = [.. Enumerable.Range(0, _times.Length).Where(node => !double.IsNaN(_times[node]))];
        Require.AtLeast(_cases.Length, 2, "The number of cases with a time");
        _layers = CaseTimes.LayersOf(
            graph) is [_, ..] own ? own : [new ContactLayer("", LayerKind.WellMixed) { People = graph.NodeCount }];
        double span = interval.Quantile(1 - Tail) - interval.Quantile(Tail);
        bool isDays = _cases.All(node => double.IsInteger(_times[node])) && span < MostLags;
        double tick = isDays ? 1 : Math.Max(
            Require.Positive(interval.StandardDeviation, "The serial interval's deviation") / TicksInSpread, span / MostLags);
        _ticks = Array.ConvertAll(_times, time => double.IsNaN(time) ? long.MaxValue : (long)Math.Round(time / tick));
        _firstLag = (int)Math.Floor(interval.Quantile(Tail) / tick);
        _sums = [.. Enumerable.Range(_firstLag, (int)(span / tick) + 3).Select(lag => interval.Cdf((lag + 0.5) * tick))];
        _chances = [.. _sums.Select((sum, place) => sum - (place == 0 ? 0 : _sums[place - 1]))];
        _groups = [.. _layers.Select(layer =>
            _cases.Where(_ => layer.Edges is null).GroupBy(node => layer.GroupOf(node)).Where(group => group.Key >= 0)
            .ToDictionary(group => group.Key, group => new Cohorts(group, _ticks)))];
        double[][] pressures =
            Array.ConvertAll(_cases, node => (double[])[.. _layers.Select((_, layer) => Pressure(layer, node)), 1]);
        _rates = rates is not null ? Given(rates) : graph.Layers.Count == 0 ? [1, 0] : Fit(pressures);
        _totals = new double[_times.Length];
        foreach ((int node, double[] pressure) in _cases.Zip(pressures))
        {
            _totals[node] = Vectors.Dot(_rates, pressure);
        }
    }

    public int Undated => _times.Length - _cases.Length;

    /// <summary>For each case, its sources of at least this chance, the likeliest first.</summary>
    public IEnumerable<PossibleInfector> Sources(double least) => _cases.SelectMany(node =>
    {
        double Probability(int layer, int source) =>
            _rates[layer] * Tie(layer, node, source) * Chance(_ticks[node] - _ticks[source]) / _totals[node];
        IEnumerable<int> layers = Enumerable.Range(0, _layers.Count);
        PossibleInfector Describe(int source) => new(
            _graph.Ids[node], _graph.Ids[source], layers.Sum(layer => Probability(layer, source)),
            _layers[layers.MaxBy(layer => Probability(layer, source))].Name is not "" and var name ? name : null,
            _times[node] - _times[source]);

        // A source that reaches the least chance has at least its part of that in some layer.
        IEnumerable<int> candidates = layers.Where(_ => _totals[node] > 0).SelectMany(layer => _layers[layer].Edges is { } edges
            ? edges.Adjacency[node].ToArray().Where(other => _ticks[other] != long.MaxValue)
            : Near(layer, node, 1)
                .Where(near =>
                    _rates[layer] * _layers[layer].PairShare(node) * near.Chance / _totals[node] >= least / _layers.Count)
                .SelectMany(near => near.Cases));
        var outside =
            new PossibleInfector(_graph.Ids[node], null, _totals[node] > 0 ? _rates[^1] / _totals[node] : 1, null, null);
        return candidates.Distinct().Where(source => source != node).Select(Describe).Append(outside)
            .Where(source => source.Probability >= least && source.Probability > 0)
            .OrderByDescending(source => source.Probability);
    });

    public IEnumerable<CaseReproduction> Reproduction()
    {
        long last = _cases.Max(node => _ticks[node]);
        double Claim(int node) => _totals[node] > 0 ? 1 / _totals[node] : 0;
        Dictionary<int[], double> claims = _groups.SelectMany(groups => groups.Values).SelectMany(cohorts => cohorts.Cases)
            .ToDictionary(cases => cases, cases => cases.Sum(Claim));
        double InLayer(int layer, int node) => _layers[layer].Edges is { } edges
            ? edges.Adjacency.Neighbors(node)
                .Sum(contact => contact.Weight * Chance(_ticks[contact.Other] - _ticks[node]) * Claim(contact.Other))
            : _layers[layer].PairShare(node) * Near(layer, node, -1)
                .Sum(near => near.Chance * (claims[near.Cases] - (_ticks[near.Cases[0]] == _ticks[node] ? Claim(node) : 0)));
        return _cases.Select(node => new CaseReproduction(
            _graph.Ids[node], _times[node], _graph.Axis.DateAt(_times[node]),
            Math.Max(0, Enumerable.Range(0, _layers.Count).Sum(layer => _rates[layer] * InLayer(layer, node))),
            Through(last - _ticks[node])));
    }

    private double Chance(long lag) => lag >= _firstLag && lag < _firstLag + _chances.Length ? _chances[lag - _firstLag] : 0;

    private double Through(long lag) => lag < _firstLag ? 0 : lag - _firstLag < _sums.Length ? _sums[lag - _firstLag] : 1;

    private double Tie(int layer, int node, int other) => _layers[layer].Edges is { Adjacency: var edges }
        ? edges.HasEdge(node, other) ? edges.Weights?[edges.Slot(node, other)] ?? 1 : 0
        : _layers[layer].GroupOf(node) is >= 0 and var group
            && group == _layers[layer].GroupOf(other) ? _layers[layer].PairShare(node) : 0;

    /// <summary>The cases of a person's group who could be its sources (1) or its offspring (−1), by their time.</summary>
    private IEnumerable<(int[] Cases, double Chance)> Near(int layer, int node, int direction)
    {
        if (!_groups[layer].TryGetValue(_layers[layer].GroupOf(node), out Cohorts? cohorts))
        {
            yield break;
        }

        long earliest = direction > 0 ? _ticks[node] - _firstLag - _chances.Length : _ticks[node] + _firstLag - 1;
        for (int place = Search.FirstAbove(cohorts.Ticks, earliest); place < cohorts.Ticks.Length
            && cohorts.Ticks[place] <= earliest + _chances.Length; place++)
        {
            yield return (cohorts.Cases[place], Chance(direction * (_ticks[node] - cohorts.Ticks[place])));
        }
    }

    private double Pressure(int layer, int node) => _layers[layer].Edges is { } edges
        ? edges.Adjacency.Neighbors(node).Sum(contact => contact.Weight * Chance(_ticks[node] - _ticks[contact.Other]))
        : _layers[layer].PairShare(node) * Near(layer, node, 1)
            .Sum(near => near.Chance * (near.Cases.Length - (_ticks[near.Cases[0]] == _ticks[node] ? 1 : 0)));

    private double[] Given(IReadOnlyDictionary<string, double> rates)
    {
        var given = new double[_layers.Count + 1];
        foreach ((string name, double rate) in rates)
        {
            given[_graph.LayerIndex(name, "LayerRate")] = Require.NonNegative(rate, "LayerRate");
        }

        if (rates.Count != _graph.Layers.Count)
        {
            throw new EpiException(
                "MissingRate", $"-LayerRate needs a rate for each of: {_graph.LayerList}.");
        }

        return given;
    }

    /// <summary>Everyone is at risk until their onset, or the last.</summary>
    private double[] Fit(double[][] pressures)
    {
        long first = _cases.Min(node => _ticks[node]);
        long last = _cases.Max(node => _ticks[node]);
        double Exposure(int layer, int node)
        {
            long until = Math.Min(_ticks[node], last);
            if (_layers[layer].Edges is { } edges)
            {
                return edges.Adjacency.Neighbors(node).Sum(contact => contact.Weight * Through(until - _ticks[contact.Other]));
            }

            if (!_groups[layer].TryGetValue(_layers[layer].GroupOf(node), out Cohorts? cohorts))
            {
                return 0;
            }

            int place = Search.FirstAbove(cohorts.Ticks, until - _firstLag - _chances.Length);
            double sum = cohorts.Before[place] - Through(until - _ticks[node]);
            for (; place < cohorts.Ticks.Length && cohorts.Ticks[place] <= until - _firstLag; place++)
            {
                sum += cohorts.Cases[place].Length * Through(until - cohorts.Ticks[place]);
            }

            return _layers[layer].PairShare(node) * Math.Max(0, sum);
        }

        double[] exposures =
        [
            .. _layers.Select((_, layer) => Enumerable.Range(0, _times.Length).Sum(node => Exposure(layer, node))),
            _ticks.Sum(tick => Math.Min(tick, last) - first + 1.0),
        ];
        return new AdditiveHazards(pressures, exposures).Rates;
    }

    /// <summary>One group's cases by their time, and how many came before each time.</summary>
    private sealed class Cohorts
    {
        public Cohorts(IEnumerable<int> cases, long[] ticks)
        {
            Cases = [.. cases.GroupBy(node => ticks[node]).OrderBy(same => same.Key).Select(same => same.ToArray())];
            Ticks = Array.ConvertAll(Cases, same => ticks[same[0]]);
            int sum = 0;
            Before = [0, .. Cases.Select(same => sum += same.Length)];
        }

        public int[][] Cases { get; }

        public long[] Ticks { get; }

        public int[] Before { get; }
    }
}
