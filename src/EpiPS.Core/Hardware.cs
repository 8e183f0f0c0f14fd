using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EpiPS;

/// <summary>Processor-specific shortcuts for hot loops. Each gives the same result where the instruction is missing.</summary>
internal static class Hardware
{
    /// <summary>Starts to fetch the memory. The address is only a hint, so it needs no pinning.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(T[] array, int index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(
                (T*)Unsafe.AsPointer(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(array)) + index);
        }
    }

    // The library's own Min and Max pay for the rules on NaN and on the sign of 0, which times do not need.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double one, double other) => Sse2.IsSupported
        ? Sse2.MinScalar(Vector128.CreateScalarUnsafe(one), Vector128.CreateScalarUnsafe(other)).ToScalar()
        : one < other ? one : other;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double one, double other) => Sse2.IsSupported
        ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(one), Vector128.CreateScalarUnsafe(other)).ToScalar()
        : one > other ? one : other;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Min(Vector256<double> one, Vector256<double> other) =>
        Avx.IsSupported ? Avx.Min(one, other) : Vector256.ConditionalSelect(Vector256.LessThan(one, other), one, other);

    /// <summary>
    /// What to add to a time, so that it is never if it fails. It is looked up, where a branch would be a coin toss.
    /// </summary>
    /// <param name="happens">1 or 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lateness(int happens) => ((ReadOnlySpan<double>)[double.PositiveInfinity, 0])[happens];

    /// <summary>The whole part of a value that is known to fit. A plain cast pays for saturation since .NET 9.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Truncate(double value) =>
        Sse2.IsSupported ? Sse2.ConvertToInt32WithTruncation(Vector128.CreateScalarUnsafe(value)) : (int)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TruncateLong(double value) =>
        Sse2.X64.IsSupported ? Sse2.X64.ConvertToInt64WithTruncation(Vector128.CreateScalarUnsafe(value)) : (long)value;
}
