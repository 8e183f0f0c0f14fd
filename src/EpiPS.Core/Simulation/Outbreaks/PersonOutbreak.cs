using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>An outbreak that follows each person. It is what a <see cref="Process"/> sees and acts on.</summary>
internal abstract class PersonOutbreak : Outbreak
{
    private readonly bool[] _isInfectious;

    protected PersonOutbreak(Simulator simulator, InterventionPlan plan, RandomKey key, Workspace workspace, bool canFork)
    {
        Simulator = simulator;
        Plan = plan;
        _isInfectious = simulator.Disease.IsInfectious;
        Key = key;
        Workspace = workspace;
        CanFork = canFork;
        Horizon = canFork ? double.MaxValue : Math.Min(simulator.Start.MaxTime, double.MaxValue);
        Census = workspace.Get<Census>();
        Processes = Process.AttachAll(this);
        Filters = Array.FindAll(Processes, process => process.BlocksContacts);
        Triggers = Find<Triggers>();
        Partners = Find<Partners>();
        Demography = Find<Demography>();
        Watchers = Array.FindAll(Processes, process => process.WatchesOnsets);
    }

    public Simulator Simulator { get; }

    public InterventionPlan Plan { get; }

    public RandomKey Key { get; }

    public Workspace Workspace { get; }

    public Census Census { get; }

    /// <summary>False for a run that goes straight to its MaxTime, which need not keep what only a fork reads.</summary>
    public bool CanFork { get; }

    public Process[] Processes { get; }

    /// <summary>Null if no measure has a trigger.</summary>
    public Triggers? Triggers { get; }

    /// <summary>Null if no partners change.</summary>
    public Partners? Partners { get; }

    public int Places => Census.Places;

    public virtual double HighestSusceptibility => 1;

    /// <summary>Events after this time are not queued.</summary>
    protected double Horizon { get; }

    /// <summary>Null if people neither come nor go.</summary>
    protected Demography? Demography { get; }

    /// <summary>The processes that hear of onsets.</summary>
    protected Process[] Watchers { get; }

    /// <summary>The processes that can stop a contact.</summary>
    protected Process[] Filters { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsInfectious(int node) => _isInfectious[Census[node]];

    public bool IsAlive(int node) => Simulator.Disease.IsAlive[Census[node]];

    /// <summary>The outbreak's process of this kind, if it has one.</summary>
    public T? Find<T>()
        where T : Process
    {
        foreach (Process process in Processes)
        {
            if (process is T found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Has the process handle this event at its time.</summary>
    public abstract void Schedule(Process process, double time, int node, int detail = 0, int stamp = 0);

    /// <summary>Infects someone from outside the population, if they are susceptible.</summary>
    /// <param name="chance">Uniform from 0 to 1, to be set against the person's susceptibility.</param>
    public abstract void Import(int node, double time, double chance);

    /// <summary>Puts someone in another compartment, and starts what follows from that.</summary>
    public abstract void Move(in Change change);

    /// <summary>Whether the measure at this place holds for the person at this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Acts(int measure, int node, double time)
    {
        PlannedMeasure planned = Plan.Planned[measure];
        return planned.Covers(node) && planned.Measure.IsOnAt(time)
            && (planned.Measure.TriggerCount is null || Triggers?.IsOn(measure, planned.UnitOf(node), time) == true);
    }

    /// <summary>
    /// A case is due to be found by a measure. It counts for triggers even while that measure waits for its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Detect(int measure, int node, double time)
    {
        if (Triggers is not null && Plan.Planned[measure].Covers(node) && Plan.Measures[measure].IsOnAt(time))
        {
            Triggers.Count(node, time);
        }

        if (Acts(measure, node, time))
        {
            Announce(measure, node, time);
        }
    }

    /// <summary>Tells the processes that the measure at this place has found a case.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Announce(int measure, int node, double time)
    {
        Triggers?.Count(node, time);
        foreach (Process process in Processes)
        {
            process.OnDetection(measure, node, time);
        }
    }

    /// <summary>
    /// Queues the next of a measure's rounds, which come at even intervals from its start. The event's Stamp is the round.
    /// </summary>
    /// <param name="isDueNow">Whether a round at this very time is still to come.</param>
    public void Repeat(Process process, int measure, double interval, bool isDueNow, int firstRound = 0)
    {
        double earliest = Math.Max(isDueNow ? Time : Math.BitIncrement(Time), Plan.Measures[measure].Start);
        double origin = OriginOf(measure);
        double round = Math.Max(firstRound, Math.Floor((earliest - origin) / interval));
        while (round < int.MaxValue && origin + round * interval < earliest)
        {
            round++;
        }

        QueueRound(process, measure, round, interval);
    }

    /// <summary>Without a MaxTime, rounds end with the last infection.</summary>
    public void RepeatAfter(Process process, in Event due, double interval)
    {
        if (CanFork || Simulator.Model.MaxTime is not null || Census.Infected > 0)
        {
            QueueRound(process, measure: due.Target, due.Stamp + 1, interval);
        }
    }

    public override Outcome Summarize() =>
        Processes.Aggregate(Census.Finish(Time), (outcome, process) => process.Report(outcome));

    /// <summary>The chance that a contact which would transmit at this time still does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double Remaining(int source, int target, int layer, double time)
    {
        double share = 1;
        foreach (Process process in Filters)
        {
            share *= process.Remaining(source, target, layer, time);
        }

        return share;
    }

    /// <summary>
    /// How much more this infection transmits than the average one: gamma, with mean 1 (Lloyd-Smith and others).
    /// </summary>
    protected double DrawDispersion(int node) => Simulator.Model.Dispersion is { } shape
        ? RunStreams.DrawDispersion(Key, node, Census.Infections(node), shape)
        : 1;

    protected void StartProcesses() => Array.ForEach(Processes, process => process.Begin(null));

    /// <summary>Takes over the other's past. The caller then draws the future.</summary>
    protected void CopyPast(PersonOutbreak earlier, List<Change>? changes)
    {
        if (!earlier.CanFork || earlier.Workspace == Workspace)
        {
            throw new InvalidOperationException("Only an outbreak from Simulator.Begin forks, and only into another workspace.");
        }

        Time = earlier.Time;
        Census.CopyFrom(earlier.Census, Simulator.People, changes);
    }

    protected void ResumeProcesses(PersonOutbreak earlier)
    {
        for (int place = 0; place < Processes.Length; place++)
        {
            Processes[place].Begin(earlier.Processes[place]);
        }
    }

    /// <summary>The chance that an infection from outside at this time still reaches the person.</summary>
    protected double Exposure(int node, double time)
    {
        double share = 1;
        foreach (Process process in Filters)
        {
            share *= process.Exposure(node, time);
        }

        return share;
    }

    private double OriginOf(int measure) => Plan.Measures[measure].Scope.From ?? Census.StartTime;

    private void QueueRound(Process process, int measure, double round, double interval)
    {
        double time = OriginOf(measure) + round * interval;
        if (round < int.MaxValue && Plan.Measures[measure].IsOnAt(time))
        {
            Schedule(process, time, node: 0, measure, (int)round);
        }
    }
}
