using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiPS.Simulation;

/// <summary>Consecutive spans of time in which events are counted. The first also has everything before it.</summary>
internal interface ITimeBins
{
    int Count { get; }

    /// <summary>Count for a time after the last bin.</summary>
    int BinOf(double time);

    /// <summary>The last time that belongs to a bin.</summary>
    double EndOf(int bin);

    /// <summary>For each transition, its changes in each bin, and then those after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    int[][] Tabulate(List<Change> changes, int transitions)
    {
        int[][] moves = [.. Enumerable.Range(0, transitions).Select(_ => new int[Count + 1])];
        foreach (ref readonly Change change in CollectionsMarshal.AsSpan(changes))
        {
            moves[change.Transition][BinOf(change.Time)]++;
        }

        return moves;
    }
}
