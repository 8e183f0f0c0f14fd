using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// A queue with one time for each person, as a tree in which every entry is the earliest of sixteen below it. A heap's branches
/// are coin tosses to the processor; here none depends on the times. Of equal times, the lowest person's comes first.
/// </summary>
internal sealed class Tournament
{
    private const int Shift = 4;
    private const int Width = 1 << Shift;

    /// <summary>Zeros around one infinity. A window on them, added to a block, hides one of its entries.</summary>
    private readonly double[] _masks = [.. new double[Width], double.PositiveInfinity, .. new double[Width - 1]];

    // The people's own times come first, and the earliest of all last. All are infinite while the queue is empty.
    private double[][] _levels = [Empty(Width), Empty(1)];
    private int _count;

    /// <summary>Empties the queue, at the cost of what a run left in it.</summary>
    public void Clear()
    {
        while (_count > 0)
        {
            Take();
        }
    }

    /// <summary>Queues the person for this finite time, unless they are queued for an earlier one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int person, double time)
    {
        if (person >= _levels[0].Length)
        {
            Grow(person + 1);
        }

        _count += _levels[0][person] > double.MaxValue ? 1 : 0;
        foreach (double[] level in _levels)
        {
            level[person] = Hardware.Min(level[person], time);
            person >>= Shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int person, out double time)
    {
        bool isAny = _count > 0;
        (person, time) = isAny ? Take() : default;
        return isAny;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Person, double Time) Take()
    {
        // On the way down, each entry becomes the earliest of the other fifteen. On the way up, the sixteenth joins them.
        double[][] levels = _levels;
        double time = levels[^1][0];
        double rest = double.PositiveInfinity;
        int person = 0;
        for (int level = levels.Length - 2; level >= 0; level--)
        {
            ReadOnlySpan<Vector256<double>> block = Block(levels[level], person);
            int place = PlaceOf(block, Vector256.Create(time));
            levels[level + 1][person] = Least(block, place);
            person = (person << Shift) + place;
        }

        levels[0][person] = rest;
        for (int level = 1, entry = person >> Shift; level < levels.Length; level++, entry >>= Shift)
        {
            levels[level][entry] = rest = Hardware.Min(levels[level][entry], rest);
        }

        _count--;
        return (person, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<double>> Block(double[] level, int block) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<double, Vector256<double>>(ref level[block << Shift]), Width / 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Least(ReadOnlySpan<Vector256<double>> block, int except)
    {
        ref Vector256<double> mask = ref Unsafe.As<double, Vector256<double>>(ref _masks[Width - except]);
        Vector256<double> least = Hardware.Min(
            Hardware.Min(block[0] + mask, block[1] + Unsafe.Add(ref mask, 1)),
            Hardware.Min(block[2] + Unsafe.Add(ref mask, 2), block[3] + Unsafe.Add(ref mask, 3)));
        least = Hardware.Min(least, Vector256.Shuffle(least, Vector256.Create(2L, 3, 0, 1)));
        return Hardware.Min(least[0], least[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlaceOf(ReadOnlySpan<Vector256<double>> block, Vector256<double> time) => BitOperations.TrailingZeroCount(
        Vector256.Equals(block[0], time).ExtractMostSignificantBits()
        | Vector256.Equals(block[1], time).ExtractMostSignificantBits() << 4
        | Vector256.Equals(block[2], time).ExtractMostSignificantBits() << 8
        | Vector256.Equals(block[3], time).ExtractMostSignificantBits() << 12);

    private static double[] Empty(int length) => [.. Enumerable.Repeat(double.PositiveInfinity, (length + Width - 1) & -Width)];

    private void Grow(int people)
    {
        double[] times = _levels[0];
        _levels = [Empty((int)BitOperations.RoundUpToPowerOf2((uint)people))];
        _count = 0;
        for (int entries = _levels[0].Length; entries > 1;)
        {
            _levels = [.. _levels, Empty(entries = (entries + Width - 1) >> Shift)];
        }

        foreach (int person in Enumerable.Range(0, times.Length).Where(person => double.IsFinite(times[person])))
        {
            Offer(person, times[person]);
        }
    }
}
