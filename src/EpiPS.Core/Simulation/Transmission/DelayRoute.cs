using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Attempts on each edge form a renewal process that starts at the onset. Its clock runs at the edge's weight on a static graph,
/// and only while the edge is open on a graph of intervals.
/// </summary>
internal sealed class DelayRoute(ContactGraph graph, Distribution delay) : Route
{
    private readonly Adjacency _graph = graph.Adjacency;
    private readonly PairContacts? _contacts = graph.Contacts is null ? null : PairContacts.Of(graph);

    public override double Pace { get; } = delay.Mean * graph.NodeCount / EdgeWeights.Of(graph).Total;

    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (int slot = _graph.Offsets[source]; slot < _graph.Offsets[source + 1]; slot++)
        {
            double wait = Wait(slot, onset, ref random);
            if (wait <= duration && double.IsFinite(wait))
            {
                attempts.Add(new(onset + wait, _graph.Neighbors[slot], source));
            }
        }
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + Wait(_graph.Slot(attempt.Source, attempt.Target), attempt.Time, ref random);

    /// <summary>
    /// Each edge's delay is drawn given the contact time that it has lasted since the onset or its last attempt.
    /// </summary>
    public override void Resume(in PastStay stay, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (int slot = _graph.Offsets[stay.Source]; slot < _graph.Offsets[stay.Source + 1]; slot++)
        {
            int target = _graph.Neighbors[slot];
            double since = Math.Max(stay.Onset, stay.LastAttempts.GetValueOrDefault((stay.Source, target), stay.Onset));
            double needed = delay.DrawEnd(0, ContactTime(slot, since, stay.Now), ref random);
            double time = Math.Max(since + Wait(slot, since, needed), Math.BitIncrement(stay.Now));
            if (time <= stay.Until && double.IsFinite(time))
            {
                attempts.Add(new(time, target, stay.Source));
            }
        }
    }

    /// <summary>How far an edge's clock runs between two times.</summary>
    private double ContactTime(int slot, double from, double to)
    {
        if (_contacts is null)
        {
            return (to - from) * (_graph.Weights?[slot] ?? 1);
        }

        ReadOnlySpan<double> starts = _contacts.Starts(slot);
        ReadOnlySpan<double> ends = _contacts.Ends(slot);
        double open = 0;
        for (int contact = Search.FirstAbove(ends, from); contact < ends.Length && starts[contact] < to; contact++)
        {
            open += Math.Min(to, ends[contact]) - Math.Max(from, starts[contact]);
        }

        return open;
    }

    private double Wait(int slot, double from, ref RandomStream random) => Wait(slot, from, Math.Max(0, delay.Draw(ref random)));

    /// <summary>How long an edge's clock takes to run so far.</summary>
    private double Wait(int slot, double from, double needed)
    {
        if (_contacts is null)
        {
            return needed / (_graph.Weights?[slot] ?? 1);
        }

        ReadOnlySpan<double> starts = _contacts.Starts(slot);
        ReadOnlySpan<double> ends = _contacts.Ends(slot);
        for (int contact = Search.FirstAbove(ends, from); contact < ends.Length; contact++)
        {
            double opens = Math.Max(from, starts[contact]);
            if (needed <= ends[contact] - opens)
            {
                return opens - from + needed;
            }

            needed -= ends[contact] - opens;
        }

        return double.PositiveInfinity;
    }
}
