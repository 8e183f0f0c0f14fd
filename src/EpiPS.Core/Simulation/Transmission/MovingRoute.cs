using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// A route whose attempts do not know whom they will reach, since people come and go or partners change. An attempt aims at a
/// slot or at a site, as ~number, and is repeated for as long as its source is infectious. Each run has its own.
/// </summary>
internal abstract class MovingRoute(PersonOutbreak outbreak) : Route
{
    /// <summary>Buckets are sized before any run, by <see cref="Channel.Pace"/>.</summary>
    public override double Pace => double.NaN;

    protected PersonOutbreak Outbreak => outbreak;

    protected int People => outbreak.Simulator.People;

    /// <param name="earlier">In a fork, the parent's route.</param>
    public static Route For(PersonOutbreak outbreak, Channel channel, Route? earlier)
    {
        EpidemicModel model = outbreak.Simulator.Model;
        ContactLayer? layer = model.Graph?.ModelLayers[channel.Layer];
        return channel.HasMovingTargets switch
        {
            false => earlier?.Fork(outbreak.Key) ?? channel.Route.ForRun(outbreak.Key),
            _ when model.HasChangingPartners(channel.Layer) => new ToPartners(outbreak, channel.Layer),
            _ when channel.Route is WellMixedRoute || layer is { PerCapita: true, Groups: not null } =>
                new ToAnyone(outbreak, layer?.Groups),
            _ => new ToSites(outbreak, ((ToSites?)earlier)?.Fixed.Fork(outbreak.Key) ?? channel.Route.ForRun(outbreak.Key)),
        };
    }

    /// <summary>The draws that settle whom one attempt reaches.</summary>
    protected RandomStream DrawsFor(in Attempt attempt) =>
        outbreak.Key[RunStreams.Holders][attempt.Source][BitConverter.DoubleToInt64Bits(attempt.Time) + attempt.Target].Stream();

    /// <summary>One of the living at a site, at random; −1 if there is none.</summary>
    protected int HolderOf(int site, in Attempt attempt)
    {
        if (site < 0 || outbreak.Places == People)
        {
            return site;
        }

        RandomStream random = DrawsFor(attempt);
        int chosen = -1;
        for (int place = site, seen = 0; place < outbreak.Places; place += People)
        {
            chosen = outbreak.IsAlive(place) && random.NextIndex(++seen) == 0 ? place : chosen;
        }

        return chosen;
    }

    /// <summary>A Poisson process on each of a person's slots for partners.</summary>
    private sealed class ToPartners(PersonOutbreak outbreak, int layer) : MovingRoute(outbreak)
    {
        private PartnerNetwork Network => Outbreak.Partners!.Networks[layer]!;

        public override void Schedule(
            int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
        {
            for (var exposure = new Exposure(0, Network.Slots(NodeOf(source)), rate, duration); exposure.MoveNext(ref random);)
            {
                attempts.Add(new(onset + exposure.Delay, ~exposure.Edge, source));
            }
        }

        public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
            attempt.Time + random.NextExponential() / rate;

        public override int Resolve(in Attempt attempt)
        {
            Network.AdvanceTo(attempt.Time);
            int partner = Network.Partner(NodeOf(attempt.Source), ~attempt.Target);
            return Network.LinksSites ? HolderOf(partner, attempt) : partner;
        }

        private int NodeOf(int place) => Network.LinksSites ? place % People : place;
    }

    /// <summary>A person makes as many attempts as at the start, and each reaches a random living one of the others.</summary>
    /// <param name="groups">Null where the others are everyone.</param>
    private sealed class ToAnyone(PersonOutbreak outbreak, Membership? groups) : MovingRoute(outbreak)
    {
        /// <summary>After so many free places in a row, the living are listed.</summary>
        private const int MostMisses = 64;

        public override void Schedule(
            int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
        {
            double time = Retry(new(onset, ~0, source), rate, ref random);
            if (time <= onset + duration)
            {
                attempts.Add(new(time, ~0, source));
            }
        }

        public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
            attempt.Time + random.NextExponential() / (rate * (groups?.Others(attempt.Source % People) ?? People - 1));

        public override int Resolve(in Attempt attempt)
        {
            int source = attempt.Source;
            int sites = groups?.GroupOf(source % People).Length ?? People;
            int count = sites * (Outbreak.Places / People);
            int PlaceAt(int index) =>
                groups is null ? index : groups.GroupOf(source % People)[index % sites] + index / sites * People;
            bool IsOther(int place) => place != source && Outbreak.IsAlive(place);
            RandomStream random = DrawsFor(attempt);
            for (int miss = 0; miss < MostMisses; miss++)
            {
                if (PlaceAt(random.NextIndex(count)) is var place && IsOther(place))
                {
                    return place;
                }
            }

            int[] others = [.. Enumerable.Range(0, count).Select(PlaceAt).Where(IsOther)];
            return others.Length == 0 ? -1 : others[random.NextIndex(others.Length)];
        }
    }

    /// <summary>The attempts of a route between sites, each of which reaches whoever is there.</summary>
    private sealed class ToSites(PersonOutbreak outbreak, Route between) : MovingRoute(outbreak)
    {
        public Route Fixed => between;

        public override void Schedule(
            int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
        {
            int first = attempts.Count;
            between.Schedule(source % People, onset, duration, rate, ref random, attempts);
            foreach (ref Attempt attempt in attempts.Items[first..])
            {
                attempt = new(attempt.Time, Turned(attempt.Target), source);
            }
        }

        public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
            between.Retry(AmongSites(attempt), rate, ref random);

        public override int Resolve(in Attempt attempt) => HolderOf(between.Resolve(AmongSites(attempt)), attempt);

        private Attempt AmongSites(in Attempt attempt) => new(attempt.Time, Turned(attempt.Target), attempt.Source % People);

        /// <summary>The targets of a route that pairs as it goes are negative already.</summary>
        private int Turned(int target) => between is PairingRoute ? target : ~target;
    }
}
