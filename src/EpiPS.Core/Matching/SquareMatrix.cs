using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiPS.Matching;

/// <summary>
/// Single-precision rows, padded with zeros to whole vectors. As in <see cref="LabelFitness"/>, the vectors have a fixed width
/// and order of summation, so every processor gives the same bits, which a library's do not.
/// </summary>
internal sealed class SquareMatrix
{
    public const int VectorWidth = 8;

    private readonly float[] _values;

    public SquareMatrix(int order)
    {
        Stride = (order + VectorWidth - 1) / VectorWidth * VectorWidth;
        _values = new float[Stride * Stride];
    }

    public int Stride { get; }

    public Span<float> this[int row] => Rows(row, 1);

    public Span<float> Rows(int first, int count) => _values.AsSpan(first * Stride, count * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<float>> Vectors(Span<float> row) => MemoryMarshal.Cast<float, Vector256<float>>(row);

    /// <summary>target = keep · target + scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blend(Span<float> target, float keep, Span<float> source, float scale)
    {
        Span<Vector256<float>> targets = Vectors(target);
        Span<Vector256<float>> sources = Vectors(source)[..targets.Length];
        for (int place = 0; place < targets.Length; place++)
        {
            targets[place] = keep * targets[place] + scale * sources[place];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(Span<float> first, Span<float> second)
    {
        Span<Vector256<float>> firsts = Vectors(first);
        Span<Vector256<float>> seconds = Vectors(second)[..firsts.Length];
        Vector256<float> even = default;
        Vector256<float> odd = firsts.Length % 2 == 1 ? firsts[^1] * seconds[^1] : default;
        for (int place = 1; place < firsts.Length; place += 2)
        {
            even += firsts[place - 1] * seconds[place - 1];
            odd += firsts[place] * seconds[place];
        }

        even += odd;
        return even[0] + even[1] + (even[2] + even[3]) + (even[4] + even[5] + (even[6] + even[7]));
    }

    /// <summary>
    /// Turns scores into weights: e to the power of each, less the largest. The padding must be far below them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exponentiate(Span<float> row)
    {
        // Lower weights would make subnormal products, which are slow.
        const float leastPower = -50;
        const float log2OfE = 1.442695f;
        const int exponentBias = 127;
        const int mantissaBits = 23;

        Span<Vector256<float>> values = Vectors(row);
        Vector256<float> highs = values[0];
        foreach (Vector256<float> value in values)
        {
            highs = Larger(highs, value);
        }

        float highest = highs[0];
        for (int lane = 1; lane < VectorWidth; lane++)
        {
            highest = Math.Max(highest, highs[lane]);
        }

        foreach (ref Vector256<float> value in values)
        {
            // 2 to a whole power goes into the exponent's bits. A parabola gives the rest to 0.3%.
            Vector256<float> power = Larger((value - Vector256.Create(highest)) * log2OfE, Vector256.Create(leastPower));
            Vector256<float> whole = Vector256.Floor(power);
            Vector256<float> rest = power - whole;
            Vector256<int> bits = (Vector256.ConvertToInt32(whole) + Vector256.Create(exponentBias)) << mantissaBits;
            value = bits.AsSingle() * (Vector256<float>.One + rest * (Vector256.Create(0.6565f) + 0.3435f * rest));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Larger(Vector256<float> one, Vector256<float> other) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(one, other), one, other);
}
