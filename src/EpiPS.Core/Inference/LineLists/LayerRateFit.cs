using System.Text.Json.Serialization;
using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>
/// A layer's rate for a pair, or that from Outside for a person, with its 95% interval. The rates of a pair's layers add up.
/// </summary>
/// <param name="Cases">The infections that it accounts for.</param>
/// <param name="LogLikelihood">Of the whole fit.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record LayerRateEstimate(string Layer, double Rate, double Lower, double Upper, double Cases, double LogLikelihood);

/// <summary>The rate of each layer, by the likelihood of when people were infected, given who was infectious then.</summary>
internal static class LayerRateFit
{
    public const string Outside = nameof(Outside);

    /// <param name="infected">NaN for someone who was not.</param>
    /// <param name="periods">When each case was infectious; an end may be infinite.</param>
    /// <param name="from">Infections until then are taken as given. By default the earliest.</param>
    /// <param name="end">Until when infections would have been seen.</param>
    public static LayerRateEstimate[] Of(
        ContactGraph graph, double[] infected, (double From, double To)[] periods, double? from, double end)
    {
        IReadOnlyList<ContactLayer> layers = CaseTimes.LayersOf(graph);
        double start = from ?? infected.Where(double.IsFinite).DefaultIfEmpty(end).Min();
        int[] cases = [.. Enumerable.Range(0, infected.Length).Where(node => infected[node] > start && infected[node] <= end)];
        if (layers.Count == 0 || cases.Length == 0)
        {
            throw new EpiException("NothingObserved",
                $"Rates need layers, and cases after the first. Add layers with Add-ContactLayer, and check the times.");
        }

        if (Enumerable.Range(0, infected.Length).Where(node => !double.IsNaN(infected[node])
            && !(periods[node].From >= infected[node] && periods[node].To >= periods[node].From)).ToArray() is [int odd, ..])
        {
            throw new EpiException(
                "InvalidValue", $"'{graph.Ids[odd]}' recovers before becoming infectious. Mend the times.",
                EpiErrorKind.InvalidData);
        }

        double[] until = Array.ConvertAll(infected, time => time < end ? Math.Max(time, start) : end);
        periods = Array.ConvertAll(periods, period => (Math.Max(period.From, start), Math.Max(period.To, start)));
        (double Pressure, double Exposure)[][] columns =
        [
            .. layers.Select(layer =>
                layer.Edges is { } edges ? OnEdges(edges.Adjacency, periods, until) : InGroups(layer, periods, until)),
            Array.ConvertAll(until, time => (1.0, time - start)),
        ];
        double[] exposures = Array.ConvertAll(columns, column => column.Sum(person => person.Exposure));
        var fit = new AdditiveHazards(
            Array.ConvertAll(cases, node => Array.ConvertAll(columns, column => column[node].Pressure)), exposures);
        return [.. layers.Select(layer => layer.Name).Append(Outside).Select((name, place) =>
        {
            (double lower, double upper) = fit.Interval(place);
            return new LayerRateEstimate(
                name, fit.Rates[place], lower, upper, fit.Rates[place] * exposures[place], fit.LogLikelihood);
        })];
    }

    /// <summary>
    /// For each person: the infectious contacts just before their time, and the time spent with such until then.
    /// </summary>
    private static (double, double)[] OnEdges(Adjacency edges, (double From, double To)[] periods, double[] until) =>
    [
        .. until.Select((time, node) =>
            edges.Neighbors(node).Where(contact => periods[contact.Other].From < time).Aggregate((0.0, 0.0), (sum, contact) => (
            sum.Item1 + (time <= periods[contact.Other].To ? contact.Weight : 0),
            sum.Item2 + contact.Weight * (Math.Min(time, periods[contact.Other].To) - periods[contact.Other].From)))),
    ];

    /// <summary>The same by one pass through each group's events, so that a large group costs no more than its members.</summary>
    private static (double, double)[] InGroups(ContactLayer layer, (double From, double To)[] periods, double[] until)
    {
        var sums = new (double, double)[until.Length];
        foreach (IGrouping<int, int> group in Enumerable.Range(0, until.Length).GroupBy(node => layer.GroupOf(node))
            .Where(group => group.Key >= 0))
        {
            (double Time, int Change)[] events =
                [.. group.Where(node => !double.IsNaN(periods[node].From))
                    .SelectMany(node => ((double, int)[])[(periods[node].From, 1), (periods[node].To, -1)]).Order()];
            int next = 0;
            int infectious = 0;
            double exposure = 0;
            double now = 0;
            foreach (int node in group.OrderBy(node => until[node]))
            {
                for (; next < events.Length && events[next].Time < until[node]; next++)
                {
                    exposure += infectious * (events[next].Time - now);
                    infectious += events[next].Change;
                    now = events[next].Time;
                }

                sums[node] =
                    (layer.PairShare(node) * infectious, layer.PairShare(node) * (exposure + infectious * (until[node] - now)));
            }
        }

        return sums;
    }
}
