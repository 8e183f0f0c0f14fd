using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>A Poisson process on every edge of a static graph, at the rate times the edge's weight.</summary>
internal sealed class WeightedRoute(ContactGraph graph, double usualRate) : Route
{
    private readonly Adjacency _graph = graph.Adjacency;
    private readonly double[] _weights = graph.Adjacency.Weights!;

    public override double Pace { get; } = graph.NodeCount / (usualRate * EdgeWeights.Of(graph).Total);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (int slot = _graph.Offsets[source]; slot < _graph.Offsets[source + 1]; slot++)
        {
            double delay = random.NextExponential() / (rate * _weights[slot]);
            if (delay < duration)
            {
                attempts.Add(new(onset + delay, _graph.Neighbors[slot], source));
            }
        }
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + random.NextExponential() / (rate * _weights[_graph.Slot(attempt.Source, attempt.Target)]);
}
