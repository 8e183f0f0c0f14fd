using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Simulation.Engines;

namespace EpiPS.Inference;

/// <summary>One outbreak of a filter, with the running totals of what the series count.</summary>
internal sealed class Particle
{
    private readonly Workspace _workspace = new();

    /// <summary>The changes that are not yet in the totals. An outbreak on counts lists none.</summary>
    private readonly List<Change> _changes = [];
    private Outbreak _outbreak = null!;

    /// <summary>For each series, the total at the end of each bin so far.</summary>
    public long[][] Totals { get; private set; } = [];

    /// <summary>The people in each compartment now.</summary>
    public int[] Counts => _outbreak.Summarize().Counts;

    public void Begin(Simulator simulator, SeriesObserver observer, RandomKey key, CancellationToken cancellation)
    {
        if (Totals.Length != observer.Series.Length || Totals[0].Length != observer.Grid.Count)
        {
            Totals = Array.ConvertAll(observer.Series, _ => new long[observer.Grid.Count]);
        }

        _workspace.Cancellation = cancellation;
        _changes.Clear();
        _outbreak = simulator.Begin(key, _workspace, simulator is CountSimulator ? null : _changes);
    }

    /// <param name="bins">How many of the other's totals are filled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForkFrom(Particle other, int bins, RandomKey key)
    {
        for (int series = 0; series < Totals.Length; series++)
        {
            other.Totals[series].AsSpan(0, bins).CopyTo(Totals[series]);
        }

        _changes.Clear();
        _changes.AddRange(other._changes);
        _outbreak = other._outbreak.Fork(key, _workspace, other._outbreak is CountOutbreak ? null : _changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(double time, int bin, EventSelection[] selections)
    {
        // An outbreak can begin after the first counts.
        bool hasBegun = _outbreak.Time <= time;
        _outbreak.AdvanceTo(time);
        int due = hasBegun ? _changes.Count : CountUntil(time);
        for (int series = 0; series < selections.Length; series++)
        {
            EventSelection selection = selections[series];
            long total = bin == 0 || _outbreak is CountOutbreak ? selection.Start : Totals[series][bin - 1];
            if (hasBegun && _outbreak is CountOutbreak { Moves: var moves })
            {
                for (int transition = 0; transition < moves.Length; transition++)
                {
                    total += selection.Effects[transition] * moves[transition];
                }
            }

            for (int index = 0; index < due; index++)
            {
                total += selection.EffectOf(_changes[index]);
            }

            Totals[series][bin] = total;
        }

        _changes.RemoveRange(0, due);
    }

    private int CountUntil(double time) => _changes.TakeWhile(change => change.Time <= time).Count();
}
