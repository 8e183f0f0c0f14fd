using System.Runtime.CompilerServices;

namespace EpiPS.Randomness;

// Every draw comes from the RandomStream of a key, which is derived from a seed by indices. A Distribution is parsed from its
// text by DistributionFamilies, and is a ContinuousLaw or a DiscreteLaw.

/// <summary>
/// The address of a random stream: a seed, narrowed by indices such as run and node. A draw depends on its address alone,
/// never on threads or on the order of work.
/// </summary>
internal readonly record struct RandomKey(ulong Value)
{
    public static RandomKey FromSeed(long seed) => new(RandomStream.Mix((ulong)seed + RandomStream.Increment));

    /// <summary>A seed for callers that gave none: short enough to retype, and exact in JSON and spreadsheets.</summary>
    public static long DrawSeed() => Random.Shared.Next(1, int.MaxValue);

    // The multiplier differs from the stream's increment, so that a child is not one of its parent's draws.
    public RandomKey this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(RandomStream.Mix(Value + ((ulong)index + 1) * 0xD1342543DE82EF95));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomStream Stream() => new(Value);
}
