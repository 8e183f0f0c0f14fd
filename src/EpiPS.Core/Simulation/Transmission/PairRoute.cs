using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Transmission by timed contacts, one pair at a time, as in Holme's algorithm: one exponential draw is spent against the pair's
/// contacts after the onset. An instant at t transmits only if onset &lt; t ≤ recovery. With durations this has the law of Ahmad
/// and Xu's algorithm, and never looks at contacts between other people.
/// </summary>
internal sealed class PairRoute(ContactGraph graph) : Route
{
    private readonly Partnerships _pairs = Partnerships.Of(graph);
    private readonly double[] _starts = graph.Contacts!.Starts;
    private readonly OpenTimes? _open = graph.Contacts.HasDurations ? OpenTimes.Of(graph) : null;

    public override double Pace => graph.Contacts!.Span / RecordingPaces;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        // Each pair has a draw of its own, so that leaving some out changes nothing for the others.
        var draws = new RandomKey(random.NextBits());
        double exposurePerDraw = 1 / rate;
        ReadOnlySpan<Partnership> pairs = _pairs[source];
        Span<int> notes = attempts.Scratch(2 * pairs.Length);
        if (!_pairs.FindNext(source, onset, notes))
        {
            return;
        }

        ReadOnlySpan<int> next = notes[..pairs.Length];
        Span<int> chosen = notes[pairs.Length..];
        chosen = chosen[..Choose(pairs, next, onset, onset + duration, attempts.Deadlines, chosen)];
        Span<Attempt> room = attempts.Reserve(chosen.Length);
        int count = 0;
        foreach (int index in chosen)
        {
            (int partner, int end) = pairs[index];
            double time = RunOut(next[index], end, onset, Ziggurat.Exponential(draws[partner].Value) * exposurePerDraw);
            room[count] = new(time, partner, source);
            count += (time <= onset + duration ? 1 : 0) & (time < attempts.Deadline(partner) ? 1 : 0);
        }

        attempts.Count += count;
    }

    /// <summary>
    /// Which pairs are still worth a draw is a coin toss to the processor, so they are picked without a branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Choose(
        ReadOnlySpan<Partnership> pairs, ReadOnlySpan<int> next, double onset, double recovery, double[]? deadlines,
        Span<int> chosen)
    {
        double[] starts = _starts;
        int count = 0;
        for (int index = 0; index < pairs.Length && next[index] < pairs[index].End; index++)
        {
            double opens = Hardware.Max(starts[next[index]], onset);
            chosen[count] = index;
            count += (opens <= recovery ? 1 : 0) & (deadlines is null ? 1 : opens < deadlines[pairs[index].Partner] ? 1 : 0);
        }

        return count;
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random)
    {
        Range own = PairContacts.Of(graph)[graph.Adjacency.Slot(attempt.Source, attempt.Target)];
        int next = own.Start.Value + Search.FirstLater((graph.Contacts!.Ends ?? _starts).AsSpan(own), attempt.Time);
        return next < own.End.Value
            ? RunOut(next, own.End.Value, attempt.Time, random.NextExponential() * (1 / rate))
            : double.PositiveInfinity;
    }

    /// <summary>
    /// When a pair's contacts, from the next one until before the end, add up to the exposure needed. Infinity if never.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RunOut(int next, int end, double since, double needed)
    {
        if (_open is not null)
        {
            return _open.RunOut(next, end, since, needed);
        }

        int isInTime = needed < end - next ? 1 : 0;
        return _starts[next + (Hardware.Truncate(needed) & -isInTime)] + Hardware.Lateness(isInTime);
    }
}
