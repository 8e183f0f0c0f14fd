using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiPS;

internal static class Search
{
    /// <summary>
    /// The first place in an ascending list whose item exceeds the value, or the length. The library's binary search does not
    /// say which of several equal items it finds, and its branches mispredict; this one has none that depend on the data.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstAbove<T>(ReadOnlySpan<T> sorted, T value)
        where T : struct, IComparisonOperators<T, T, bool>
    {
        int low = 0;
        int length = sorted.Length;
        while (length > 1)
        {
            int half = length >> 1;
            low += half & -(sorted[low + half - 1] > value ? 0 : 1);
            length -= half;
        }

        return length == 0 ? 0 : low + (sorted[low] > value ? 0 : 1);
    }

    /// <summary>The same for a list of times of 0 or more. Their bits sort as they do, and compare in half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstLater(ReadOnlySpan<double> times, double time) =>
        FirstAbove(MemoryMarshal.Cast<double, long>(times), BitConverter.DoubleToInt64Bits(time + 0.0));
}
