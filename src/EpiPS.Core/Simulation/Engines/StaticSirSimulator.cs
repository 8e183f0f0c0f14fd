using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Event-driven SI, SIR and SEIR on a static network. A person's delays do not depend on when they are infected, so infection
/// times are shortest paths, and cases may be handled in batches that are only roughly in order: in the rare event that someone
/// turns out to be infected earlier, they are handled again with the same draws. The result is exact.
/// </summary>
internal sealed class StaticSirSimulator(PreparedModel prepared) : SingleWaveSimulator(prepared)
{
    /// <summary>
    /// Enough cases for their cache misses to overlap, few enough for what they fetch to stay in the first cache.
    /// </summary>
    private const int Batch = 96;

    /// <summary>
    /// Without MaxTime, who is infected does not depend on when, so a search without times finds the same people.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override int FinalSize(RandomKey key, Workspace workspace)
    {
        if (double.IsFinite(Start.MaxTime))
        {
            return base.FinalSize(key, workspace);
        }

        AttemptList attempts = workspace.Get<AttemptList>();
        Span<Infective> infectives = stackalloc Infective[Batch];
        (bool[] isInfected, int[] infected) = workspace.Get<Reached>().For(People);
        ReadOnlySpan<int> seeds = Start.Draw(key, workspace).Infected;
        int count = 0;
        foreach (int seed in seeds)
        {
            isInfected[infected[count++] = seed] = true;
        }

        for (int done = 0; done < count;)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            Span<Infective> batch = infectives[..Math.Min(Batch, count - done)];
            for (int i = 0; i < batch.Length; i++, done++)
            {
                Course(key, new(0, infected[done], done < seeds.Length ? -1 : 0), out batch[i]);
            }

            attempts.Count = 0;
            Route.Schedule(batch, attempts);
            foreach (ref readonly Attempt attempt in attempts.Items)
            {
                infected[count] = attempt.Target;
                count += isInfected[attempt.Target] ? 0 : 1;
                isInfected[attempt.Target] = true;
            }
        }

        foreach (int node in infected.AsSpan(0, count))
        {
            isInfected[node] = false;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    protected override void Spread(RandomKey key, in OutbreakStart.Drawn start, CaseList cases, Workspace workspace)
    {
        BucketQueue queue = workspace.Get<BucketQueue>();
        AttemptList attempts = workspace.Get<AttemptList>();
        Span<Infective> infectives = stackalloc Infective[Batch];
        cases.Begin(People);

        // Narrow enough that few cases infect anyone within their own bucket.
        queue.Begin(start.Time, Route.Pace / 4 + MeanLatentPeriod / 32);
        foreach (int seed in start.Infected)
        {
            cases.Earliest[seed] = start.Time;
            queue.Add(new(start.Time, seed, -1));
        }

        for (Span<Attempt> bucket; !(bucket = queue.Take()).IsEmpty;)
        {
            for (int done = 0; done < bucket.Length; done += Batch)
            {
                workspace.Cancellation.ThrowIfCancellationRequested();
                Span<Attempt> batch = KeepEarliest(bucket.Slice(done, Math.Min(Batch, bucket.Length - done)), cases.Earliest);
                for (int i = 0; i < batch.Length; i++)
                {
                    cases.Add(Course(key, batch[i], out infectives[i]));
                }

                attempts.Count = 0;
                Route.Schedule(infectives[..batch.Length], attempts);
                foreach (ref readonly Attempt attempt in KeepImprovements(attempts.Items, cases.Earliest, Start.MaxTime))
                {
                    queue.Add(attempt);
                }
            }
        }

        cases.Finish();
    }

    // The two filters write every item and advance by 0 or 1, since a branch here would be a coin toss for the predictor.
    // Each comparison becomes a number before they are joined: the compiler branches on a joined condition.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Attempt> KeepEarliest(Span<Attempt> attempts, double[] earliest)
    {
        int kept = 0;
        foreach (Attempt attempt in attempts)
        {
            attempts[kept] = attempt;
            kept += attempt.Time <= earliest[attempt.Target] ? 1 : 0;
        }

        return attempts[..kept];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<Attempt> KeepImprovements(Span<Attempt> attempts, double[] earliest, double maxTime)
    {
        int kept = 0;
        foreach (Attempt attempt in attempts)
        {
            attempts[kept] = attempt;
            kept += (attempt.Time < earliest[attempt.Target] ? 1 : 0) & (attempt.Time <= maxTime ? 1 : 0);
        }

        // Two attempts of one batch seldom share a target, so this branch is predictable.
        int improved = 0;
        foreach (Attempt attempt in attempts[..kept])
        {
            if (attempt.Time < earliest[attempt.Target])
            {
                earliest[attempt.Target] = attempt.Time;
                attempts[improved++] = attempt;
            }
        }

        return attempts[..improved];
    }

    private sealed class Reached
    {
        private bool[] _isInfected = [];
        private int[] _infected = [];

        public (bool[] IsInfected, int[] Infected) For(int people) =>
            _isInfected.Length < people
                ? (_isInfected = new bool[people], _infected = new int[people + 1])
                : (_isInfected, _infected);
    }
}
