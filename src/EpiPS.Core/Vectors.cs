using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiPS;

/// <summary>
/// The vector loops of regressions and surrogates. The width and the order of summation are fixed, so every processor gives the
/// same bits.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector256<double>> left = MemoryMarshal.Cast<double, Vector256<double>>(first);
        ReadOnlySpan<Vector256<double>> right = MemoryMarshal.Cast<double, Vector256<double>>(second);
        Vector256<double> sums = default;
        for (int i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (int i = 4 * left.Length; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double[] Difference(double[] first, double[] second)
    {
        double[] difference = [.. first];
        AddScaled(difference, second, -1);
        return difference;
    }

    public static double Distance(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += (first[i] - second[i]) * (first[i] - second[i]);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>Adds scale · v · vᵀ to the lower triangle of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuter(double[][] rows, double[] vector, double scale)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            AddScaled(rows[row].AsSpan(0, row + 1), vector, scale * vector[row]);
        }
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double scale)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(target);
        ReadOnlySpan<Vector256<double>> terms = MemoryMarshal.Cast<double, Vector256<double>>(source);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += terms[i] * scale;
        }

        for (int i = 4 * sums.Length; i < target.Length; i++)
        {
            target[i] += source[i] * scale;
        }
    }
}
