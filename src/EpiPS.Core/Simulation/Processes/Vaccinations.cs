using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Gives doses at one time and to the contacts of detected cases, and lets their protection leak and wane. Nobody gets two.
/// </summary>
internal sealed class Vaccinations : Process
{
    private readonly PersonMap<bool> _isDosed = new();

    /// <summary>Of those who had a leaky dose.</summary>
    private readonly PersonMap<Shield> _shields = new();

    /// <summary>Those of one ring, so that someone who is met in two layers has one chance of being reached.</summary>
    private readonly HashSet<int> _ring = [];
    private readonly Waits<bool> _waning;
    private int _doses;

    public Vaccinations() => _waning = new(this);

    public override bool BlocksContacts =>
        Array.Exists(Outbreak.Plan.Measures, measure => measure is Vaccination { Leaky: true });

    public override void Begin(Process? earlier)
    {
        var parent = (Vaccinations?)earlier;
        _isDosed.Begin(Outbreak.Simulator.People, parent?._isDosed);
        _shields.Begin(people: 0, parent?._shields);
        _waning.Begin(parent?._waning);
        _doses = parent?._doses ?? 0;
        for (int measure = 0; measure < Outbreak.Plan.Measures.Length; measure++)
        {
            if (Outbreak.Plan.Measures[measure] is not Vaccination { TriggerCount: null, Begins: var begins })
            {
                continue;
            }

            if (begins > Outbreak.Time)
            {
                Outbreak.Schedule(this, begins, node: 0, measure);
            }
            else if (parent is null)
            {
                OnTrigger(measure, unit: 0, Outbreak.Time);
            }
        }
    }

    public override void Handle(in Event due)
    {
        if (due.Target != Waits<bool>.Mark)
        {
            OnTrigger(measure: due.Target, unit: 0, due.Time);
            return;
        }

        if (_waning.Take(due) is null)
        {
            return;
        }

        _shields[due.Source] = default;
        Disease disease = Outbreak.Simulator.Disease;
        if (Outbreak.Census[due.Source] == disease.Transitions[disease.VaccineWaning].From)
        {
            Outbreak.Move(new(due.Time, due.Source, disease.VaccineWaning));
        }
    }

    public override void OnTrigger(int measure, int unit, double time)
    {
        PlannedMeasure planned = Outbreak.Plan.Planned[measure];
        foreach (int node in planned.Offered(Outbreak.Key[RunStreams.Vaccination][~measure]))
        {
            if (planned.UnitOf(node) == unit)
            {
                DoseAt(node, measure, time, source: -1);
            }
        }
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
        ContactLayer[] layers = Outbreak.Plan.Planned[measure].NamedLayers;
        int people = Outbreak.Simulator.People;
        int site = node < people ? node : node % people;
        Census census = Outbreak.Census;
        bool isShared = census.Places > people;
        _ring.Clear();
        foreach (ContactLayer layer in layers)
        {
            PairContacts? times = layer.IsTimed ? PairContacts.Of(layer.Edges!) : null;
            ReadOnlySpan<int> contacts = layer.Edges is { } edges ? edges.Adjacency[site]
                : layer.Groups is { } groups ? groups.GroupOf(site)
                : Enumerable.Range(0, layer.People).ToArray();
            for (int index = 0; index < contacts.Length; index++)
            {
                bool isReached = random.NextDouble() < ring.Coverage;
                bool isKnown = times is null || times.Starts(layer.Edges!.Adjacency.Offsets[site] + index)[0] <= time;
                bool isNew = isKnown && (layers.Length == 1 || _ring.Add(contacts[index]));

                // One branch for all three, since each alone would be a coin toss.
                if (isNew & isReached & (isShared | census[contacts[index]] == 0))
                {
                    DoseAt(contacts[index], measure, time, node);
                }
            }
        }
    }

    public override void OnBirth(int node, double time)
    {
        _isDosed[node] = false;
        _shields[node] = default;
    }

    public override double Remaining(int source, int target, int layer, double time) => Exposure(target, time);

    public override bool CutsOff(int source, int target, int layer, double time) =>
        _shields[target] is { Leaky: 1, Wanes: false };

    public override double Exposure(int node, double time) => 1 - _shields[node].Leaky;

    public override Outcome Report(Outcome outcome) => outcome with { Doses = _doses };

    /// <param name="source">The case that led to it, if any.</param>
    /// <returns>Whether the person could have one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Dose(int measure, int node, double time, int source = -1)
    {
        if (Outbreak.Census[node] != 0 || _isDosed[node] || !Outbreak.Plan.Planned[measure].Covers(node))
        {
            return false;
        }

        var vaccine = (Vaccination)Outbreak.Plan.Measures[measure];
        _isDosed[node] = true;
        _doses++;
        if (vaccine.Leaky)
        {
            _shields[node] = new((float)vaccine.Efficacy, Wanes: vaccine.ProtectionPeriod is not null);
            Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.LeakyDose, source));
        }
        else if (vaccine.Efficacy == 1 || DrawResponse(node) < vaccine.Efficacy)
        {
            Outbreak.Census.Apply(new(time, node, Outbreak.Simulator.Disease.Vaccination, source));
        }

        if (vaccine.ProtectionPeriod is not null)
        {
            _waning.Add(true, node, time, 0, vaccine.ProtectionPeriod);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DrawResponse(int node) =>
        Outbreak.Key[RunStreams.Vaccination][RunStreams.Stay(Outbreak.Census.PersonAt(node), 0)].Stream().NextDouble();

    /// <summary>Doses whoever is at a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DoseAt(int site, int measure, double time, int source)
    {
        for (int place = site; place < Outbreak.Places; place += Outbreak.Simulator.People)
        {
            if (Outbreak.Census[place] == 0)
            {
                Dose(measure, place, time, source);
            }
        }
    }

    /// <param name="Leaky">The share of infections that a leaky dose prevents.</param>
    private readonly record struct Shield(float Leaky, bool Wanes);
}
