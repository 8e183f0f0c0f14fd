using System.Numerics;
using System.Runtime.CompilerServices;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Attempts in rough order of time: a window of equal buckets, and a heap for those beyond it. Adding and taking are O(1), and
/// whole buckets come out at once, which lets the caller overlap its cache misses.
/// </summary>
internal sealed class BucketQueue
{
    private const int Window = 512;

    private readonly AttemptList?[] _buckets = new AttemptList?[Window];
    private readonly ulong[] _filled = new ulong[Window / 64];
    private readonly Stack<AttemptList> _spare = new();
    private readonly PriorityQueue<Attempt, double> _beyond = new();
    private AttemptList? _taken;
    private double _origin;
    private double _perTime;

    public void Begin(double origin, double bucketWidth)
    {
        _origin = origin;
        _perTime = 1 / bucketWidth is var perTime && double.IsFinite(perTime) ? perTime : 0;
    }

    /// <summary>The attempt must not be earlier than those last taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Attempt attempt)
    {
        double place = (attempt.Time - _origin) * _perTime;
        if (place < Window)
        {
            int bucket = Hardware.Truncate(place);
            (_buckets[bucket] ?? Open(bucket)).Add(attempt);
        }
        else
        {
            _beyond.Enqueue(attempt, attempt.Time);
        }
    }

    /// <summary>The earliest bucket, which the caller may overwrite until the next call; empty when the queue is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Attempt> Take()
    {
        if (_taken is not null)
        {
            _taken.Count = 0;
            _spare.Push(_taken);
            _taken = null;
        }

        do
        {
            for (int word = 0; word < _filled.Length; word++)
            {
                if (_filled[word] != 0)
                {
                    int bucket = 64 * word + BitOperations.TrailingZeroCount(_filled[word]);
                    _filled[word] &= _filled[word] - 1;
                    _taken = _buckets[bucket];
                    _buckets[bucket] = null;
                    return _taken!.Items;
                }
            }
        }
        while (MoveWindow());
        return [];
    }

    private AttemptList Open(int bucket)
    {
        _filled[bucket / 64] |= 1UL << bucket;
        return _buckets[bucket] = _spare.TryPop(out AttemptList? spare) ? spare : new();
    }

    private bool MoveWindow()
    {
        if (!_beyond.TryPeek(out _, out _origin))
        {
            return false;
        }

        while (_beyond.TryPeek(out _, out double time) && (time - _origin) * _perTime < Window)
        {
            Add(_beyond.Dequeue());
        }

        return true;
    }
}
