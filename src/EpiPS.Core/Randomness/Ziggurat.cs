using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiPS.Randomness;

/// <summary>
/// Marsaglia and Tsang's ziggurat: exact exponential and normal draws, tails included. Each draw is a function of one 64-bit
/// word. The rare one that falls outside its layer's core continues on a stream seeded by that word, so that callers can keep
/// their own stream in a register.
/// </summary>
internal static unsafe class Ziggurat
{
    private const int Layers = 256;
    private const int Floors = Layers + 1;
    private const double ExponentialTail = 7.69711747013104972;
    private const double NormalTail = 3.6541528853610088;
    private const double Unit = 1.0 / (1L << 53);

    private static readonly double* s_exponentialEdges =
        Edges(ExponentialTail, 3.949659822581572e-3, x => Math.Exp(-x), y => -Math.Log(y));

    private static readonly double* s_normalEdges =
        Edges(NormalTail, 4.928673233974655e-3, x => Math.Exp(-x * x / 2), y => Math.Sqrt(-2 * Math.Log(y)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exponential(ulong bits)
    {
        double* edge = s_exponentialEdges + (byte)bits;
        double x = (long)(bits >> 11) * Unit * edge[0];
        return x < edge[1] ? x : ExponentialFringe(bits, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normal(ulong bits)
    {
        double* edge = s_normalEdges + (byte)bits;
        double x = ((long)bits >> 10) * Unit * edge[0];
        return Math.Abs(x) < edge[1] ? x : NormalFringe(bits, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ExponentialFringe(ulong bits, double x)
    {
        var random = new RandomStream(bits);
        int layer = (byte)bits;
        if (layer == 0)
        {
            return ExponentialTail + random.NextExponential();
        }

        double* floor = s_exponentialEdges + Floors + layer;
        return floor[0] + random.NextDouble() * (floor[1] - floor[0]) < Math.Exp(-x) ? x : random.NextExponential();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double NormalFringe(ulong bits, double x)
    {
        var random = new RandomStream(bits);
        int layer = (byte)bits;
        while (layer == 0)
        {
            double excess = random.NextExponential() / NormalTail;
            if (2 * random.NextExponential() > excess * excess)
            {
                return Math.CopySign(NormalTail + excess, x);
            }
        }

        double* floor = s_normalEdges + Floors + layer;
        return floor[0] + random.NextDouble() * (floor[1] - floor[0]) < Math.Exp(-x * x / 2) ? x : random.NextNormal();
    }

    /// <summary>
    /// The right edges of layers of equal area, widest first, and from Floors on the density at each. The table lives as long as
    /// the process.
    /// </summary>
    private static double* Edges(double tail, double area, Func<double, double> density, Func<double, double> inverse)
    {
        var edges = (double*)NativeMemory.AllocZeroed(2 * Floors, sizeof(double));
        edges[0] = area / density(tail);
        edges[1] = tail;
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = inverse(area / edges[layer - 1] + density(edges[layer - 1]));
        }

        for (int layer = 0; layer <= Layers; layer++)
        {
            edges[Floors + layer] = density(edges[layer]);
        }

        return edges;
    }
}
