using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Tran's process: the configuration model revealed as the epidemic goes. Each run draws the degrees, and a half-edge finds its
/// partner only when it first transmits. Loops and repeated pairs stay, as in the talk. An attempt's target is ~(half-edge).
/// </summary>
internal sealed class PairingRoute(int people, Distribution degrees, double usualRate) : Route
{
    private Dictionary<int, int> _partners = [];

    /// <summary>Person v owns the half-edges _first[v] .. _first[v + 1].</summary>
    private int[] _first = [];
    private RandomStream _random;

    public override double Pace => 1 / (usualRate * degrees.Mean);

    /// <summary>Draws everyone's degree, and gives each person's first half-edge, and then the total.</summary>
    public static int[] DrawEnds(int people, Distribution degrees, ref RandomStream random)
    {
        var first = new int[people + 1];
        for (int node = 0; node < people; node++)
        {
            double total = first[node] + degrees.Draw(ref random);
            EdgeList.RequireCountable(total / 2);
            first[node + 1] = (int)total;
        }

        return first;
    }

    public override Route ForRun(RandomKey run)
    {
        RandomStream random = run[RunStreams.Pairing].Stream();
        int[] first = DrawEnds(people, degrees, ref random);
        return new PairingRoute(people, degrees, usualRate) { _first = first, _random = random };
    }

    public override Route Fork(RandomKey key) => new PairingRoute(people, degrees, usualRate)
    {
        _first = _first,
        _partners = new(_partners),
        _random = key[RunStreams.Pairing].Stream(),
    };

    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (var exposure = new Exposure(_first[source], _first[source + 1], rate, duration); exposure.MoveNext(ref random);)
        {
            attempts.Add(new(onset + exposure.Delay, ~exposure.Edge, source));
        }
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + random.NextExponential() / rate;

    public override int Resolve(in Attempt attempt)
    {
        int own = ~attempt.Target;
        int total = _first[^1];
        if (!_partners.TryGetValue(own, out int partner))
        {
            // An odd total gets one more half-edge, which belongs to nobody.
            do
            {
                partner = _random.NextIndex(total + total % 2);
            }
            while (partner == own || _partners.ContainsKey(partner));
            _partners[own] = partner;
            _partners[partner] = own;
        }

        return partner == total ? -1 : Search.FirstAbove(_first, partner) - 1;
    }
}
