using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

// This engine takes every model. Those that derive from SingleWaveSimulator give the same runs faster for plain SIR and SEIR.
// Those that derive from MarkovSimulator are the other published methods. The remaining files are their queues.

/// <summary>
/// The general exact engine: any compartments, periods, layers, schedules and processes. This is what its runs share, and
/// <see cref="NetworkOutbreak"/> is one of them.
/// </summary>
internal sealed class EventDrivenSimulator : Simulator
{
    /// <summary>So many buckets to a person's typical time between events that few events fall into the present one.</summary>
    private const int BucketsPerPace = 32;

    /// <summary>
    /// Fewer people get wider buckets. Each event would otherwise have a block to itself, and a filter keeps thousands of queues.
    /// </summary>
    private const double PeopleToFillBuckets = 8192;
    private const double MostWidening = 8;

    /// <summary>The graph of the first channel, where that is static, for fetching ahead.</summary>
    private readonly Adjacency? _network;

    private readonly bool[] _endsForGood;

    public EventDrivenSimulator(PreparedModel prepared)
        : base(prepared.Model, prepared.Disease, prepared.Start)
    {
        PreparedModel = prepared;
        Channels = Channel.All(prepared);
        ChannelsFrom = Array.ConvertAll(Disease.Spreads, transitions =>
            Enumerable.Range(0, Channels.Length).Where(channel => transitions.Contains(Channels[channel].Transition)).ToArray());
        Disease[] diseases = prepared.Groups?.Diseases ?? [Disease];
        IsActive = Disease.IsInfectious
            .Select((isInfectious, one) => isInfectious || diseases.Any(disease => disease.Waits[one].Length > 0)
                || ChannelsFrom[one].Length > 0)
            .ToArray();
        _endsForGood = Array.ConvertAll(Disease.Transitions, exit =>
            !Disease.Compartments[exit.To].IsInfected && Channels.All(channel => channel.From != exit.From));
        HasDispersion = Model.Dispersion is not null;
        Couplings = Enumerable.Range(0, Model.Graph?.ModelLayers.Length ?? 1)
            .Select(layer => prepared.Model.PartnershipOf(layer) is { } partnership ? new CouplingRule(partnership, Model) : null)
            .ToArray();

        double waitPace = Disease.Transitions.Select(transition => transition.Wait?.Mean).Where(mean => mean > 0).Min()
            ?? double.MaxValue;
        double widening = Math.Clamp(PeopleToFillBuckets / People, 1, MostWidening);
        BucketWidth = Math.Min(waitPace, Channels.Min(channel => channel.Pace)) / BucketsPerPace * widening;
        _network = Model.Graph?.ModelLayers.Select(layer => layer.Edges)
            .FirstOrDefault(edges => edges is { Contacts: null })?.Adjacency;
        _network = Channels.Any(channel => channel.HasMovingTargets) ? null : _network;

        // Where attempts come at continuous times, only what follows the start by fixed delays coincides. Its order matters
        // only to rings, which look at who is susceptible.
        int rings = Model.Intervention.Count(measure => measure is RingVaccination { IsIdle: false });
        bool waitsOpenOrClose =
            Disease.Transitions.Any(transition => transition.Wait is not null && (transition.From == 0 || transition.To == 0));
        TiesMatter = Channels.Any(channel => channel.HasDiscreteTimes) || rings > 1 || (rings > 0 && waitsOpenOrClose);
    }

    public PreparedModel PreparedModel { get; }

    /// <summary>
    /// Whether the order of simultaneous events can change the counts of a run, and not only the list of its events.
    /// </summary>
    public bool TiesMatter { get; }

    public Channel[] Channels { get; }

    /// <summary>For each compartment, the channels by which its members transmit.</summary>
    public int[][] ChannelsFrom { get; }

    /// <summary>For each compartment, whether anything is drawn on entering it.</summary>
    public bool[] IsActive { get; }

    public bool HasDispersion { get; }

    /// <summary>For each layer; null where there are no partnerships that form and end.</summary>
    public CouplingRule?[] Couplings { get; }

    public double BucketWidth { get; }

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null) =>
        Play(key, workspace, changes, TiesMatter);

    public override Outbreak Begin(RandomKey key, Workspace workspace, List<Change>? changes = null) =>
        NetworkOutbreak.Begin(this, key, workspace, changes, canFork: true, asHeap: false);

    /// <summary>The disease with the rates and periods of this person's group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Disease DiseaseOf(int node) =>
        PreparedModel.Groups is { } groups ? groups.Diseases[groups.KindOf.AtSiteOf(node)] : Disease;

    /// <summary>Whether a person who has drawn this exit, or −1, is sure to take it, and their infection is then over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsForGood(int exit) => exit >= 0 && _endsForGood[exit];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prefetch(ReadOnlySpan<Event> events)
    {
        if (_network is not { Offsets: var offsets, Neighbors: var neighbors })
        {
            return;
        }

        foreach (ref readonly Event due in events)
        {
            uint node = Math.Min((uint)due.Target, (uint)offsets.Length - 2);
            Hardware.Prefetch(neighbors, offsets[node]);
            Hardware.Prefetch(neighbors, offsets[node + 1] - 1);
        }
    }

    protected override void List(RandomKey key, Workspace workspace, List<Change> changes) =>
        Play(key, workspace, changes, tiesShow: true);

    /// <param name="tiesShow">Then a model that the first release could run takes that release's order of ties.</param>
    private Outcome Play(RandomKey key, Workspace workspace, List<Change>? changes, bool tiesShow)
    {
        var outbreak = NetworkOutbreak.Begin(this, key, workspace, changes, canFork: false, tiesShow && PreparedModel.IsReleased);
        outbreak.AdvanceTo(Start.MaxTime);
        return outbreak.Summarize();
    }
}
