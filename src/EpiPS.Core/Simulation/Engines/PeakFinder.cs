using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Finds the exact peak of prevalence without sorting every event. Counting onsets and recoveries in time bins bounds the
/// prevalence within each bin, and only the few bins whose bound reaches the best bin-end value are sorted.
/// </summary>
internal sealed class PeakFinder
{
    private const int MostBins = 32_768;

    private readonly List<double> _onsets = [];
    private readonly List<double> _recoveries = [];
    private (int Onsets, int Recoveries)[] _bins = [];

    /// <returns>The highest number infectious once all changes at a time are in, and the first time that it is reached.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Peak, double Time) Find(ReadOnlySpan<Case> cases, double start, double lastOnset)
    {
        int binCount = Math.Clamp(cases.Length / 4, 1, MostBins);
        _bins = _bins.Length <= binCount ? new (int, int)[2 * binCount] : _bins;
        Span<(int Onsets, int Recoveries)> bins = _bins.AsSpan(0, binCount + 1);
        bins.Clear();

        // Whatever comes after the last onset goes to one more bin, which is never read.
        double scale = (binCount - 1) / (lastOnset - start) is var perTime && double.IsFinite(perTime) ? perTime : 0;
        int Bin(double time) => time <= lastOnset ? Hardware.Truncate((time - start) * scale) : binCount;
        foreach (ref readonly Case infected in cases)
        {
            bins[Bin(infected.Onset)].Onsets++;
            bins[Bin(infected.Recovery)].Recoveries++;
        }

        (int first, int last, int level) = Candidates(bins[..^1]);
        _onsets.Clear();
        _recoveries.Clear();
        foreach (ref readonly Case infected in cases)
        {
            if ((uint)(Bin(infected.Onset) - first) <= (uint)(last - first))
            {
                _onsets.Add(infected.Onset);
            }

            if ((uint)(Bin(infected.Recovery) - first) <= (uint)(last - first))
            {
                _recoveries.Add(infected.Recovery);
            }
        }

        return Sweep(CollectionsMarshal.AsSpan(_onsets), CollectionsMarshal.AsSpan(_recoveries), level, start);
    }

    /// <summary>The range of bins that can hold the peak, and the prevalence before it.</summary>
    private static (int First, int Last, int Level) Candidates(ReadOnlySpan<(int Onsets, int Recoveries)> bins)
    {
        int reached = 0;
        int level = 0;
        foreach ((int onsets, int recoveries) in bins)
        {
            reached = Math.Max(reached, level += onsets - recoveries);
        }

        int first = -1;
        int last = 0;
        int before = level = 0;
        for (int bin = 0; bin < bins.Length; bin++)
        {
            if (level + bins[bin].Onsets >= reached)
            {
                (first, last, before) = first < 0 ? (bin, bin, level) : (first, bin, before);
            }

            level += bins[bin].Onsets - bins[bin].Recoveries;
        }

        return (first, last, before);
    }

    private static (int Peak, double Time) Sweep(Span<double> onsets, Span<double> recoveries, int level, double start)
    {
        onsets.Sort();
        recoveries.Sort();
        int peak = 0;
        double time = start;
        for (int begun = 1, recovered = 0; begun <= onsets.Length; begun++)
        {
            while (recovered < recoveries.Length && recoveries[recovered] <= onsets[begun - 1])
            {
                recovered++;
            }

            if (level + begun - recovered > peak)
            {
                peak = level + begun - recovered;
                time = onsets[begun - 1];
            }
        }

        return (peak, time);
    }
}
