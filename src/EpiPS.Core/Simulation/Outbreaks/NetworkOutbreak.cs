using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// A run of the general engine. On entering a compartment a person draws when they will leave it and, on each channel, when they
/// would infect each contact; a queue plays these in order. Whatever lowers transmission lets attempts fail, and a schedule above
/// 1 adds attempts from a stream of its own, so runs with and without either share their attempts and stay paired.
/// </summary>
internal sealed partial class NetworkOutbreak : PersonOutbreak
{
    /// <summary>After so many attempts in a row on people who could not be moved, the run checks whether any still can.</summary>
    private const int IdleAttemptsPerCheck = 200_000;

    private readonly EventDrivenSimulator _simulator;
    private readonly Disease _disease;
    private readonly NodeFactors _factors;
    private readonly Channel[] _channels;
    private readonly State _state;
    private readonly EventQueue _queue;
    private readonly AttemptList _attempts;
    private readonly Route[] _routes;
    private readonly SchedulePath?[] _schedules;

    private bool _isHeap;
    private int _idleAttempts;

    private NetworkOutbreak(EventDrivenSimulator simulator, RandomKey key, Workspace workspace, bool canFork)
        : base(simulator, simulator.PreparedModel.Interventions, key, workspace, canFork)
    {
        _simulator = simulator;
        _disease = simulator.Disease;
        _factors = simulator.PreparedModel.Factors;
        _channels = simulator.Channels;
        _state = workspace.Get<State>();
        _queue = _state.Queue;
        _attempts = _state.Attempts;
        _routes = new Route[_channels.Length];
        _schedules = new SchedulePath?[_channels.Length];
    }

    public override double HighestSusceptibility => _factors.HighestSusceptibility;

    /// <param name="asHeap">See <see cref="EventQueue.Begin"/>.</param>
    public static NetworkOutbreak Begin(
        EventDrivenSimulator simulator, RandomKey key, Workspace workspace, List<Change>? changes, bool canFork, bool asHeap)
    {
        var outbreak = new NetworkOutbreak(simulator, key, workspace, canFork);
        outbreak.Start(simulator.Start.Draw(key, workspace), changes, asHeap);
        return outbreak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AdvanceTo(double time)
    {
        Census census = Census;
        while (_queue.TryTake(time, out Event next))
        {
            Workspace.Cancellation.ThrowIfCancellationRequested();
            if (_queue.HasNewBucket)
            {
                FetchAhead();
            }

            if (next.Kind == EventKind.Process)
            {
                Processes[next.Index].Handle(next);
            }
            else if (census.Stay(next.Source) == next.Stamp)
            {
                Play(next);
            }
        }

        Time = Math.Max(Time, time);
        if (CanFork && double.IsFinite(time))
        {
            Partners?.AdvanceTo(Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Schedule(Process process, double time, int node, int detail = 0, int stamp = 0) =>
        Queue(time, 0, node, detail, stamp, process.Place, EventKind.Process);

    public override void Import(int node, double time, double chance)
    {
        if (Census[node] == 0 && chance < _factors.RelativeSusceptibility(node) * Exposure(node, time))
        {
            Move(new(time, node, _disease.Import));
        }
    }

    private void Start(in OutbreakStart.Drawn start, List<Change>? changes, bool asHeap)
    {
        Time = start.Time;
        Census.Begin(_disease, _simulator.People, start, changes);
        _queue.Begin(Time, _simulator.BucketWidth, asHeap);
        _isHeap = asHeap;
        _state.Entered.Clear(CanFork ? _simulator.People : 0);
        _state.Dispersion.Clear(_simulator.HasDispersion ? _simulator.People : 0);
        _state.LastAttempts.Clear();

        for (int index = 0; index < _channels.Length; index++)
        {
            _routes[index] = MovingRoute.For(this, _channels[index], earlier: null);
            _schedules[index] = _channels[index].Schedule?.ForRun(Key, Time);
        }

        StartProcesses();
        foreach (int node in _simulator.HasDispersion ? start.Infected : [])
        {
            _state.Dispersion[node] = DrawDispersion(node);
        }

        foreach (int node in Clocks.Starters(_simulator.IsActive[0], Census, _simulator.People))
        {
            Enter(node, Time, wasInfectious: false);
        }
    }

    /// <summary>The people of a bucket are all over memory, and asking for them together lets the waits overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FetchAhead()
    {
        ReadOnlySpan<Event> events = _queue.Upcoming();
        foreach (ref readonly Event due in events)
        {
            Census.Prefetch(due.Source);
            Census.Prefetch(due.Target);
            Census.PrefetchCompartment(due.Target);
        }

        foreach (Process process in Filters)
        {
            process.Prefetch(events);
        }

        _simulator.Prefetch(events);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Play(in Event due)
    {
        switch (due.Kind)
        {
            case EventKind.Exit:
                Move(new(due.Time, due.Source, due.Index));
                break;
            case EventKind.Stretch:
                ScheduleStretch(due.Index, due.Source, due.Time, due.Until, isOpening: true);
                break;
            default:
                Try(due);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Move(in Change change)
    {
        bool wasInfectious = IsInfectious(change.Node);
        Census.Apply(change);
        if (_simulator.HasDispersion && _disease.Infects[change.Transition])
        {
            _state.Dispersion[change.Node] = DrawDispersion(change.Node);
        }

        if (_simulator.IsActive[Census[change.Node]])
        {
            Enter(change.Node, change.Time, wasInfectious);
        }
        else if (Demography is not null && !IsAlive(change.Node))
        {
            Demography.Bury(change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int node, double time, bool wasInfectious)
    {
        int stay = Census.Stay(node);
        int compartment = Census[node];
        RandomStream random = Key[RunStreams.Stay(node, stay)].Stream();
        (int exit, double wait) = Clocks.Draw(_simulator.DiseaseOf(node), compartment, ref random);
        Queue(time + wait, 0, node, target: 0, stay, exit, EventKind.Exit);
        if (CanFork)
        {
            _state.Entered[node] = time;
        }

        foreach (int channel in _simulator.ChannelsFrom[compartment])
        {
            _attempts.Count = 0;
            _routes[channel].Schedule(node, time, wait, RateOf(channel, node), ref random, _attempts);
            QueueAttempts(channel, node, time, time + wait);
        }

        if (!wasInfectious && _disease.IsInfectious[compartment])
        {
            // The heap's order of ties depends on all that it holds, so nothing may be kept out of it.
            double latest = _simulator.EndsForGood(exit) && !_isHeap ? time + wait : double.PositiveInfinity;
            foreach (Process process in Watchers)
            {
                process.OnOnset(node, time, latest);
            }
        }
    }

    /// <summary>Queues what the route has just drawn for a stay from one time until another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void QueueAttempts(int channel, int node, double from, double until)
    {
        QueueAttempts(channel, EventKind.Attempt, Census.Stay(node), until);
        if (_schedules[channel] is { CanExceedOne: true })
        {
            ScheduleStretch(channel, node, from, until, isOpening: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void QueueAttempts(int channel, EventKind kind, int stay, double until)
    {
        bool[] canCatch = _channels[channel].CanCatch;
        Span<Attempt> attempts = _attempts.Items;
        Census census = Census;
        int kept = 0;

        // Without a branch, which would be a coin toss. A negative target is not known yet.
        foreach (Attempt attempt in attempts)
        {
            attempts[kept] = attempt;
            kept += (attempt.Target < 0 ? 1 : 0) | (canCatch[census[Math.Max(0, attempt.Target)]] ? 1 : 0);
        }

        foreach (ref readonly Attempt attempt in attempts[..kept])
        {
            Queue(attempt.Time, until, attempt.Source, attempt.Target, stay, channel, kind);
        }
    }

    /// <summary>
    /// Adds the attempts of one stretch of a schedule, at the rate by which its highest value exceeds 1, and queues the next.
    /// </summary>
    /// <param name="isOpening">The stretch starts at this very time, so a contact at it counts.</param>
    private void ScheduleStretch(int channel, int node, double time, double until, bool isOpening)
    {
        Stretch stretch = _schedules[channel]!.StretchAt(time);
        int stay = Census.Stay(node);
        if (stretch.Highest > 1)
        {
            RandomStream random = Key[RunStreams.Extra][RunStreams.Stay(node, stay)][channel][stretch.Number].Stream();
            double from = isOpening ? Math.BitDecrement(time) : time;
            double rate = RateOf(channel, node) * (stretch.Highest - 1);
            _attempts.Count = 0;
            _routes[channel].Schedule(node, from, Math.Min(until, stretch.End) - from, rate, ref random, _attempts);
            _attempts.KeepWithin(time, stretch.End);
            QueueAttempts(channel, EventKind.ExtraAttempt, stay, until);
        }

        if (stretch.End <= until)
        {
            Queue(stretch.End, until, node, node, stay, channel, EventKind.Stretch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(in Event due)
    {
        Channel channel = _channels[due.Index];
        int target = due.Target < 0 ? _routes[due.Index].Resolve(new(due.Time, due.Target, due.Source)) : due.Target;
        if (channel.HasMovingTargets)
        {
            TryWhoeverIsThere(due, target);
            return;
        }

        if (target < 0 || !channel.CanCatch[Census[target]])
        {
            return;
        }

        double share = OwnShare(due, target);
        if (share == 0)
        {
            return;
        }

        share = OpenShare(due, target, share);
        var infection = new Change(due.Time, target, channel.Transition, due.Source, channel.Layer);
        bool isOpen = Census[target] == channel.From;
        if (isOpen && share >= 1 && channel.IsFinal)
        {
            Move(infection);
            return;
        }

        if (share > 0 || !IsCutOff(due, target))
        {
            TryByChance(due, infection, isOpen ? share : 0);
        }

        _idleAttempts = isOpen ? 0 : _idleAttempts + 1;
        if (_idleAttempts == IdleAttemptsPerCheck && Horizon == double.MaxValue)
        {
            EndIfStalled(due.Time);
        }
    }

    /// <summary>The next attempt may reach someone else, so it is drawn whatever comes of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TryWhoeverIsThere(in Event due, int target)
    {
        Channel channel = _channels[due.Index];
        bool isExposed = target >= 0 && target != due.Source && Census[target] == channel.From;
        double share = isExposed ? OpenShare(due, target, OwnShare(due, target)) : 0;
        TryByChance(due, new(due.Time, target, channel.Transition, due.Source, channel.Layer), share);
    }

    /// <summary>The share of such attempts that the two people's own traits keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OwnShare(in Event due, int target) =>
        _factors.SuccessChance(due.Source, target) * _channels[due.Index].ShareOf(target);

    /// <summary>What measures and the schedule leave of that share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OpenShare(in Event due, int target, double share) =>
        share * Remaining(due.Source, target, _channels[due.Index].Layer, due.Time)
        * (_schedules[due.Index] is null ? 1 : ScheduleShare(due));

    /// <summary>An attempt that may fail, or be needed again. Its draws are keyed by its time, which paired runs share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryByChance(in Event due, in Change infection, double share)
    {
        Channel channel = _channels[due.Index];
        RandomStream random = Key[RunStreams.Attempts][RunStreams.Stay(due.Source, channel.Number)][due.Target]
            [BitConverter.DoubleToInt64Bits(due.Time) ^ (due.Kind == EventKind.ExtraAttempt ? long.MinValue : 0)].Stream();
        double rate = RateOf(due.Index, due.Source);
        double end = due.Until;
        if (due.Kind == EventKind.ExtraAttempt)
        {
            Stretch stretch = _schedules[due.Index]!.StretchAt(due.Time);
            rate *= stretch.Highest - 1;
            end = Math.Min(end, Math.BitDecrement(stretch.End));
        }

        double chance = random.NextDouble();
        double next = _routes[due.Index].Retry(new(due.Time, due.Target, due.Source), rate, ref random);
        if (CanFork && channel.HasMemory)
        {
            _state.LastAttempts[(due.Source, due.Target)] = due.Time;
        }

        if (chance < share)
        {
            Move(infection);
        }

        // A delay of 0 must still move the clock, or the next attempt would draw the same numbers for ever.
        next = Math.Max(next, Math.BitIncrement(due.Time));
        if (next <= end
            && (channel.HasMovingTargets || (channel.CanCatch[Census[infection.Node]] && !IsCutOff(due, infection.Node))))
        {
            Queue(next, due.Until, due.Source, due.Target, due.Stamp, due.Index, due.Kind);
        }
    }

    /// <summary>
    /// Someone who stays infectious for ever would go on trying those who could in principle come to be open to it. Once nothing
    /// else is queued they never will, and the run is over.
    /// </summary>
    private void EndIfStalled(double now)
    {
        List<Event> pending = [];
        while (_queue.TryTake(double.PositiveInfinity, out Event next))
        {
            pending.Add(next);
        }

        bool CanChange(Event due) => due.Kind switch
        {
            EventKind.Process => true,
            _ when due.Kind != EventKind.Exit && _channels[due.Index].HasMovingTargets => true,
            _ when Census.Stay(due.Source) != due.Stamp => false,
            EventKind.Attempt or EventKind.ExtraAttempt =>
                _routes[due.Index].Resolve(new(due.Time, due.Target, due.Source)) is >= 0 and int target
                && Census[target] == _channels[due.Index].From,
            _ => true,
        };

        _idleAttempts = 0;
        _queue.Begin(now, _simulator.BucketWidth, _isHeap);
        foreach (Event due in pending.Exists(CanChange) ? pending : [])
        {
            Queue(due.Time, due.Until, due.Source, due.Target, due.Stamp, due.Index, due.Kind);
        }
    }

    /// <summary>The share of such attempts that the schedule keeps at this time.</summary>
    private double ScheduleShare(in Event due)
    {
        SchedulePath schedule = _schedules[due.Index]!;
        double factor = schedule.FactorAt(due.Time);
        if (due.Kind == EventKind.Attempt)
        {
            return Math.Min(1, factor);
        }

        double share = Math.Max(0, factor - 1) / (schedule.StretchAt(due.Time).Highest - 1);
        if (!_channels[due.Index].IsPerContact || share is 0 or >= 1)
        {
            return share;
        }

        // One instant has room for one attempt, however high its hazard.
        double hazard = RateOf(due.Index, due.Source) * (factor - 1);
        return NearZero.Expm1(-hazard) / NearZero.Expm1(-hazard / share);
    }

    /// <summary>Whether no later attempt of this pair can succeed.</summary>
    private bool IsCutOff(in Event due, int target)
    {
        foreach (Process process in Filters)
        {
            if (process.CutsOff(due.Source, target, _channels[due.Index].Layer, due.Time))
            {
                return true;
            }
        }

        return _schedules[due.Index]?.IsZeroFrom(due.Time) == true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RateOf(int channel, int node)
    {
        bool isDispersed = _simulator.HasDispersion && _disease.Compartments[Census[node]].IsInfected;
        return _channels[channel].RateOf(node) * (isDispersed ? _state.Dispersion[node] : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(double time, double until, int source, int target, int stamp, int index, EventKind kind)
    {
        if (time <= Horizon)
        {
            _queue.Add(time, until, source, target, stamp, index, kind);
        }
    }

    /// <summary>What a workspace keeps from one outbreak to the next.</summary>
    private sealed class State
    {
        public EventQueue Queue { get; } = new();

        public AttemptList Attempts { get; } = new();

        /// <summary>When each person entered their compartment, if anything is to happen to them there.</summary>
        public PersonMap<double> Entered { get; } = new();

        public PersonMap<double> Dispersion { get; } = new();

        /// <summary>Where attempts are not a Poisson process: when each pair last had one.</summary>
        public Dictionary<(int Source, int Target), double> LastAttempts { get; set; } = [];
    }
}
