using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Instants that seldom transmit: geometric draws skip along all of a person's contacts in time order. This has the law of
/// <see cref="PairRoute"/>, and costs a draw for each transmitting contact in place of one for each partner.
/// </summary>
internal sealed class InstantRoute(ContactGraph graph) : Route
{
    /// <summary>
    /// Up to about this many draws for a whole recording, it is faster to make them all than to find the onset.
    /// </summary>
    private const int DrawsPerSearch = 24;

    private readonly Timeline _timeline = Timeline.Of(graph);

    public override double Pace => graph.Contacts!.Span / RecordingPaces;

    /// <summary>Whether the average pair has so few transmitting contacts that this is the faster way.</summary>
    public static bool Suits(ContactGraph graph, double hazard) => hazard * graph.Contacts!.Count < 0.5 * graph.EdgeCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        int first = _timeline.First[source];
        int length = _timeline.First[source + 1] - first;
        int count = 0;
        ReadOnlySpan<double> times = _timeline.Starts.AsSpan(first, length);
        ReadOnlySpan<int> partners = _timeline.Partners.AsSpan(first, length);
        Span<Attempt> room = attempts.Reserve(length);
        double scale = 1 / rate;
        double recovery = onset + duration;
        RandomStream local = random;
        (int contact, int end) = length < DrawsPerSearch * scale
            ? (0, length)
            : (Search.FirstLater(times, onset), Search.FirstLater(times, recovery));
        for (double ahead; (ahead = local.NextExponential() * scale) < end - contact; contact++)
        {
            contact += Hardware.Truncate(ahead);
            double time = times[contact];
            int partner = partners[contact];
            room[count] = new(time, partner, source);
            count += (time > onset ? 1 : 0) & (time <= recovery ? 1 : 0) & (time < attempts.Deadline(partner) ? 1 : 0);
        }

        attempts.Count += count;
        random = local;
    }
}
