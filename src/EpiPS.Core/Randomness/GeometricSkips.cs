using System.Runtime.CompilerServices;

namespace EpiPS.Randomness;

/// <summary>Picks each of so many numbered things with one probability, by geometric gaps (Batagelj and Brandes).</summary>
internal struct GeometricSkips(long count, double probability)
{
    private readonly double _scale = probability == 1 ? 0 : 1 / Math.Abs(NearZero.Log1p(-probability));

    public long Current { get; private set; } = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext(ref RandomStream random)
    {
        double gap = random.NextExponential() * _scale;
        bool isAny = gap < count - 1 - Current;
        Current += isAny ? 1 + (long)gap : 0;
        return isAny;
    }
}
