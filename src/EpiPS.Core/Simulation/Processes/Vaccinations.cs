using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>Gives doses before the outbreak, and to the contacts of detected cases. Nobody gets two.</summary>
internal sealed class Vaccinations : Process
{
    private readonly PersonMap<bool> _isDosed = new();

    /// <summary>Those of one ring, so that someone who is met in two layers has one chance of being reached.</summary>
    private readonly HashSet<int> _ring = [];
    private int _doses;

    public override void Start()
    {
        _isDosed.Clear(Outbreak.Simulator.People);
        _doses = 0;
        for (int measure = 0; measure < Outbreak.Plan.Measures.Length; measure++)
        {
            if (Outbreak.Plan.Measures[measure].Start <= Outbreak.Time)
            {
                Offer(measure, Outbreak.Time);
            }
        }

        QueueLater();
    }

    public override void Handle(in Event due) => Offer(measure: due.Target, due.Time);

    public override void Resume(Process earlier)
    {
        var other = (Vaccinations)earlier;
        _isDosed.CopyFrom(other._isDosed, Outbreak.Simulator.People);
        _doses = other._doses;
        QueueLater();
    }

    /// <summary>Of timed contacts, only people already met can be named.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnDetection(int measure, int node, double time)
    {
        if (Outbreak.Plan.Measures[measure] is not RingVaccination ring)
        {
            return;
        }

        RandomStream random =
            Outbreak.Key[RunStreams.Detection][~measure][RunStreams.Stay(node, Outbreak.Census.Infections(node))].Stream();
        ContactLayer[] layers = Outbreak.Plan.NamedLayers;
        _ring.Clear();
        foreach (ContactLayer layer in layers)
        {
            PairContacts? times = layer.IsTimed ? PairContacts.Of(layer.Edges!) : null;
            ReadOnlySpan<int> contacts = layer.Edges is { } edges ? edges.Adjacency[node] : layer.Groups!.GroupOf(node);
            for (int index = 0; index < contacts.Length; index++)
            {
                bool isReached = random.NextDouble() < ring.Coverage;
                bool isKnown = times is null || times.Starts(layer.Edges!.Adjacency.Offsets[node] + index)[0] <= time;
                bool isNew = isKnown && (layers.Length == 1 || _ring.Add(contacts[index]));
                if (isNew & isReached & Outbreak.Census[contacts[index]] == 0)
                {
                    Dose(ring, contacts[index], time, node);
                }
            }
        }
    }

    public override Outcome Report(Outcome outcome) => outcome with { Doses = _doses };

    private void QueueLater()
    {
        for (int measure = 0; measure < Outbreak.Plan.Measures.Length; measure++)
        {
            if (Outbreak.Plan.Measures[measure] is Vaccination { Start: var start } && start > Outbreak.Time
                && double.IsFinite(start))
            {
                Outbreak.Schedule(this, start, node: 0, measure);
            }
        }
    }

    private void Offer(int measure, double time)
    {
        foreach (int node in Outbreak.Plan.Offered(measure, Outbreak.Key[RunStreams.Vaccination][~measure]))
        {
            Dose((Vaccination)Outbreak.Plan.Measures[measure], node, time, source: -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Dose(Vaccination vaccine, int node, double time, int source)
    {
        if (Outbreak.Census[node] != 0 || _isDosed[node])
        {
            return;
        }

        _isDosed[node] = true;
        _doses++;
        if (Outbreak.Key[RunStreams.Vaccination][RunStreams.Stay(node, 0)].Stream().NextDouble() < vaccine.Efficacy)
        {
            Outbreak.Census.Apply(new(time, node, Outbreak.Simulator.Disease.Vaccination, source));
        }
    }
}
