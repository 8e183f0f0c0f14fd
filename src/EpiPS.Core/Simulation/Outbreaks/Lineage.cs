using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// A forked run as the key that began it and the time and key of each fork. Replaying it takes the place of storing the run.
/// </summary>
/// <param name="Parent">Null for the run as it began.</param>
internal sealed record Lineage(RandomKey Key, Lineage? Parent = null, double ForkTime = 0)
{
    public Lineage Fork(double time, RandomKey key) => new(key, this, time);

    /// <summary>The outbreak just after its last fork.</summary>
    /// <param name="changes">If given, receives every change from the start, and goes on to as the outbreak is advanced.</param>
    public Outbreak Replay(Simulator simulator, List<Change>? changes = null, CancellationToken cancellation = default)
    {
        Stack<Lineage> forks = [];
        for (Lineage? step = this; step is not null; step = step.Parent)
        {
            forks.Push(step);
        }

        Workspace[] workspaces = [new() { Cancellation = cancellation }, new() { Cancellation = cancellation }];
        Outbreak outbreak = simulator.Begin(forks.Pop().Key, workspaces[forks.Count % 2], changes);
        while (forks.TryPop(out Lineage? fork))
        {
            outbreak.AdvanceTo(fork.ForkTime);
            outbreak = outbreak.Fork(fork.Key, workspaces[forks.Count % 2], changes);
        }

        return outbreak;
    }
}
