using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Reed–Frost. An edge transmits with probability p if a Poisson process of rate −ln(1 − p) fires within the one time unit
/// that a generation lasts; all such transmissions then take effect at the generation's end.
/// </summary>
internal sealed class GenerationRoute(Route continuous) : Route
{
    public override double Pace => 1;

    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        int first = attempts.Count;
        continuous.Schedule(source, onset, duration, rate, ref random, attempts);
        foreach (ref Attempt attempt in attempts.Items[first..])
        {
            attempt = attempt with { Time = onset + duration };
        }
    }

    public override Route ForRun(RandomKey run) => new GenerationRoute(continuous.ForRun(run));

    public override Route Fork(RandomKey key) => new GenerationRoute(continuous.Fork(key));

    /// <summary>Nothing of a generation shows before its end, so all of it is drawn anew.</summary>
    public override void Resume(in PastStay stay, double rate, ref RandomStream random, AttemptList attempts) =>
        Schedule(stay.Source, stay.Onset, 1, rate, ref random, attempts);

    public override int Resolve(in Attempt attempt) => continuous.Resolve(attempt);
}
