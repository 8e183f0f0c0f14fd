using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Holme's event-driven SI, SIR and SEIR on timed contacts: take the earliest infection, find the contacts by which that person
/// would infect others, and queue those that come before the target's earliest so far. Someone infected earlier also recovers
/// earlier and can miss a contact, so unlike on a static network the order must be strict.
/// </summary>
internal sealed class TemporalSirSimulator(PreparedModel prepared) : SingleWaveSimulator(prepared)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int FinalSize(RandomKey key, Workspace workspace)
    {
        CaseList cases = workspace.Get<CaseList>();
        Spread(key, Start.Draw(key, workspace), cases, workspace);
        return cases.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Spread(RandomKey key, in OutbreakStart.Drawn start, CaseList cases, Workspace workspace)
    {
        Tools tools = workspace.Get<Tools>();
        Tournament queue = tools.Queue;
        AttemptList attempts = tools.Attempts;
        int[] sources = tools.Sources(People);
        cases.Begin(People);
        double[] earliest = attempts.Deadlines = cases.Earliest;
        double maxTime = Start.MaxTime;
        foreach (int seed in start.Infected)
        {
            earliest[seed] = start.Time;
        }

        // The first cases need no queue.
        for (int seeded = 0; ; seeded++)
        {
            Attempt cause;
            if (seeded < start.Infected.Length)
            {
                cause = new(start.Time, start.Infected[seeded], -1);
            }
            else if (queue.TryTake(out int node, out double time))
            {
                cause = new(time, node, sources[node]);
            }
            else
            {
                break;
            }

            workspace.Cancellation.ThrowIfCancellationRequested();
            attempts.Count = 0;
            cases.Add(Course(key, cause, out Infective infective));
            Route.Schedule(infective.Node, infective.Onset, infective.Duration, infective.Rate, ref infective.Random, attempts);
            foreach (ref readonly Attempt attempt in attempts.Items)
            {
                if (attempt.Time < earliest[attempt.Target] && attempt.Time <= maxTime)
                {
                    earliest[attempt.Target] = attempt.Time;
                    sources[attempt.Target] = attempt.Source;
                    queue.Offer(attempt.Target, attempt.Time);
                }
            }
        }

        cases.Finish();
    }

    private sealed class Tools
    {
        private int[] _sources = [];

        public Tournament Queue { get; } = new();

        public AttemptList Attempts { get; } = new();

        /// <summary>For each person in the queue, who would infect them.</summary>
        public int[] Sources(int people) => _sources.Length < people ? _sources = new int[people] : _sources;
    }
}
