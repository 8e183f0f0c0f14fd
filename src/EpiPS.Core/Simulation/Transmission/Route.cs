using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

// A Channel is one contact transition in one layer, and has the Route for that kind of contact. Timeline, Partnerships,
// PairContacts and OpenTimes index timed contacts for their routes.

/// <summary>An infectious stay that a fork takes over part of the way through.</summary>
/// <param name="LastAttempts">When pairs last had an attempt, for a route whose next one depends on that.</param>
internal readonly record struct PastStay(
    int Source, double Onset, double Now, double Until, Dictionary<(int Source, int Target), double> LastAttempts);

/// <summary>
/// When an infectious person's contacts would transmit, on one kind of network. All event-driven engines draw through these
/// classes, which is why they give the same outbreak for the same key. Each call takes the source's own rate: for a pair and unit
/// of time or, where contacts are instants, −ln(1 − p) for a probability p.
/// </summary>
internal abstract class Route
{
    /// <summary>Timed contacts have no steady pace, so a recording counts as this many.</summary>
    protected const int RecordingPaces = 16;

    /// <summary>The typical time between one person's transmissions. It sizes buckets and changes no result.</summary>
    public abstract double Pace { get; }

    /// <param name="layer">Null where the model has no graph.</param>
    /// <param name="rate">The usual rate, by which the faster of two ways is chosen.</param>
    public static Route For(NetworkModel model, ContactLayer? layer, Distribution? delay, double rate)
    {
        Route route = layer switch
        {
            null when model.Mixing.Degrees is { } degrees => new PairingRoute(model.PopulationSize, degrees, rate),
            null or { Kind: LayerKind.WellMixed } => new WellMixedRoute(model.PopulationSize, rate),
            { Groups: { } groups } => new GroupRoute(groups, layer.People / (2 * rate * groups.PairCount)),
            _ when delay is not null => new DelayRoute(layer.Edges!, delay),
            { Edges: { Kind: GraphKind.Instants } graph } when InstantRoute.Suits(graph, rate) => new InstantRoute(graph),
            { Edges: { Contacts: not null } graph } => new PairRoute(graph),
            { Edges: { IsWeighted: true } graph } => new WeightedRoute(graph, rate),
            _ => new StaticRoute(layer.Edges!.Adjacency, rate),
        };
        return model is SirModel { IsReedFrost: true } ? new GenerationRoute(route) : route;
    }

    /// <summary>Adds the first attempt of each edge or contact that has one in the infectious period.</summary>
    /// <param name="duration">May be infinite.</param>
    public abstract void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts);

    /// <summary>
    /// The next attempt by the same edge or contact, or infinity. Needed where an attempt can fail and a later one succeed.
    /// </summary>
    public virtual double Retry(in Attempt attempt, double rate, ref RandomStream random) => double.PositiveInfinity;

    /// <summary>The route for one run. Only a route that makes up its network as it goes has state of its own.</summary>
    public virtual Route ForRun(RandomKey run) => this;

    /// <summary>The route for a fork of the run that has this one.</summary>
    public virtual Route Fork(RandomKey key) => this;

    /// <summary>Adds the attempts of the rest of a stay. A Poisson process simply starts again.</summary>
    public virtual void Resume(in PastStay stay, double rate, ref RandomStream random, AttemptList attempts) =>
        Schedule(stay.Source, stay.Now, stay.Until - stay.Now, rate, ref random, attempts);

    /// <summary>The person that an attempt reaches, or −1.</summary>
    public virtual int Resolve(in Attempt attempt) => attempt.Target;

    /// <summary>The attempts of several people, in any order. A route may overlap their work.</summary>
    public virtual void Schedule(Span<Infective> batch, AttemptList attempts)
    {
        foreach (ref Infective one in batch)
        {
            Schedule(one.Node, one.Onset, one.Duration, one.Rate, ref one.Random, attempts);
        }
    }
}
