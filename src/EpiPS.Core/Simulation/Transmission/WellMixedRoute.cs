using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>The complete graph without its edges: the same draws as <see cref="StaticRoute"/> makes on it.</summary>
internal sealed class WellMixedRoute(int people, double usualRate) : Route
{
    public override double Pace => 1 / (usualRate * people);

    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (var exposure = new Exposure(0, people - 1, rate, duration); exposure.MoveNext(ref random);)
        {
            attempts.Add(new(onset + exposure.Delay, exposure.Edge + (exposure.Edge >= source ? 1 : 0), source));
        }
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + random.NextExponential() / rate;
}
