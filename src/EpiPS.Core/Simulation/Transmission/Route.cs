using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// When an infectious person's contacts would transmit, on one kind of network. All event-driven engines draw through these
/// classes, which is why they give the same outbreak for the same key.
/// </summary>
internal abstract class Route
{
    /// <summary>The typical time between one person's transmissions. It sizes buckets and changes no result.</summary>
    public virtual double Pace => 1;

    public static Route For(Setting setting, Transition transition)
    {
        ContactGraph? graph = setting.Model.Graph;
        if (transition.Delay is { } delay)
        {
            return setting.Factors.Bound == 1
                ? new DelayRoute(graph!, delay)
                : throw new EpiException(
                    Require.OutOfRange,
                    $"With -TransmissionDelay, susceptibility and infectiousness are the chance that an attempt succeeds. "
                        + $"Scale them to at most 1.");
        }

        bool generations = setting.Model is SirModel { IsReedFrost: true };
        double rate = generations || graph?.Kind == GraphKind.Instants
            ? Math.Abs(NearZero.Log1p(-setting.Factors.BoundProbability(transition.Strength)))
            : transition.Strength * setting.Factors.Bound;
        Route route = graph switch
        {
            null when setting.Model is SirModel { DegreeDistribution: { } degrees } => new PairingRoute(
                setting.Model.PopulationSize, degrees, rate),
            null => new WellMixedRoute(setting.Model.PopulationSize, rate),
            { Kind: GraphKind.Instants } when InstantRoute.Suits(graph, rate) => new InstantRoute(graph, rate),
            { Contacts: not null } => new PairRoute(graph, rate),
            { IsWeighted: true } => new WeightedRoute(graph, rate),
            _ => new StaticRoute(graph.Adjacency, rate),
        };
        return generations ? new GenerationRoute(route) : route;
    }

    /// <summary>Adds the first attempt of each edge or contact that has one in the infectious period.</summary>
    /// <param name="duration">May be infinite.</param>
    public abstract void Schedule(int source, double onset, double duration, ref RandomStream random, AttemptList attempts);

    /// <summary>
    /// The next attempt by the same edge or contact, or infinity. Needed where an attempt can fail and a later one succeed.
    /// </summary>
    public virtual double Retry(in Attempt attempt, ref RandomStream random) => double.PositiveInfinity;

    /// <summary>The route for one run. Only a route that makes up its network as it goes has state of its own.</summary>
    public virtual Route ForRun(RandomKey run) => this;

    /// <summary>The person that an attempt reaches, or −1.</summary>
    public virtual int Resolve(in Attempt attempt) => attempt.Target;

    /// <summary>The attempts of several people, in any order. A route may overlap their work.</summary>
    public virtual void Schedule(Span<Infective> batch, AttemptList attempts)
    {
        foreach (ref Infective one in batch)
        {
            Schedule(one.Node, one.Onset, one.Duration, ref one.Random, attempts);
        }
    }
}
