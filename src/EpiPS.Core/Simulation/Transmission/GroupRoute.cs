using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>A Poisson process for every pair in a group, without listing the pairs.</summary>
internal sealed class GroupRoute(Membership groups, double pace) : Route
{
    public override double Pace => pace;

    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        for (var exposure = new Exposure(0, groups.Others(source), rate, duration); exposure.MoveNext(ref random);)
        {
            attempts.Add(new(onset + exposure.Delay, groups.Other(source, exposure.Edge), source));
        }
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + random.NextExponential() / rate;
}
