using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>
/// Finds which of a person's equal edges transmit. Lay the edges end to end, each as long as the infectious period, and run one
/// Poisson process along them: a single exponential draw then says both how many edges to skip and when the next one transmits.
/// </summary>
/// <param name="first">The edges are numbered from this one until before the end.</param>
internal struct Exposure(int first, int end, double rate, double duration)
{
    /// <summary>Stands in for an endless period, whose product with a fraction would be NaN.</summary>
    private const double Endless = 1e150;

    private readonly double _duration = Hardware.Min(duration, Endless);
    private readonly double _edgesPerDraw = 1 / (rate * Hardware.Min(duration, Endless));

    /// <summary>Which edge transmits.</summary>
    public int Edge { get; private set; } = first - 1;

    /// <summary>How long after the onset.</summary>
    public double Delay { get; private set; }

    /// <summary>After false, Edge and Delay mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext(ref RandomStream random) => MoveBy(random.NextExponential());

    /// <summary>The same, for a draw that is already made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveBy(double exponentialDraw)
    {
        double ahead = exponentialDraw * _edgesPerDraw;
        bool transmits = ahead < end - 1 - Edge;
        int skipped = Hardware.Truncate(ahead);
        Edge += skipped + 1;
        Delay = (ahead - skipped) * _duration;
        return transmits;
    }
}
