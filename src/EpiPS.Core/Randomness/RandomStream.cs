using System.Runtime.CompilerServices;

namespace EpiPS.Randomness;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood). Written by hand because engines open a stream for every infected node: the state is
/// one word, it needs no warm-up, and draws inline. It is a mutable struct, so pass it by reference.
/// </summary>
internal struct RandomStream(ulong state)
{
    public const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state = state;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_state += Increment);

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on (0, 1), for logarithms and quantiles.</summary>
    public double NextOpenDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 .. count − 1. Scaling 64 bits leaves a bias below count / 2⁶⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Exponential with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextExponential() => Ziggurat.Exponential(NextBits());

    /// <summary>Normal with mean 0 and standard deviation 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal() => Ziggurat.Normal(NextBits());

    /// <summary>Gamma with scale 1, by Marsaglia and Tsang's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextGamma(double shape)
    {
        double boost = shape < 1 ? Math.Exp(-NextExponential() / shape) : 1;
        double centre = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        double spread = 1 / Math.Sqrt(9 * centre);
        while (true)
        {
            double normal = NextNormal();
            double root = 1 + spread * normal;
            double cube = root * root * root;
            double square = normal * normal;
            double uniform = NextDouble();
            if (root > 0 && (uniform < 1 - 0.0331 * square * square
                || Math.Log(uniform) < square / 2 + centre * (1 - cube + Math.Log(cube))))
            {
                return boost * centre * cube;
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = NextIndex(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
