using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Events in exact order, at a cost that does not grow with their number. A ring of equal buckets holds the near future, each
/// bucket a chain of blocks in one array. A bucket is sorted when its turn comes, and the caller can then fetch ahead the memory
/// that its events will need. A heap takes what falls outside the ring. The width of the buckets changes no result.
/// </summary>
internal sealed class EventQueue
{
    private const int RingSize = 2048;
    private const int BlockSize = 16;

    /// <summary>A bucket with more events than this is spread over finer ones before it is sorted by insertion.</summary>
    private const int FewEvents = 12;

    /// <summary>For each bucket, where its next event goes; 0 if it has none. Block 0 is never used.</summary>
    private readonly int[] _ends = new int[RingSize];
    private readonly ulong[] _filled = new ulong[RingSize / 64];

    /// <summary>Those that fall into the present bucket. Each is its own priority, and is not copied a second time.</summary>
    private readonly PriorityQueue<ValueTuple, Event> _late = new(new EventOrder());

    private readonly PriorityQueue<Event, double> _beyond = new();
    private readonly PriorityQueue<Event, Moment> _heap = new();
    private Event[] _blocks = new Event[8 * BlockSize];
    private int[] _previousBlock = new int[8];
    private Event[] _unsorted = new Event[2 * BlockSize];
    private Event[] _sorted = new Event[2 * BlockSize];
    private int[] _counts = [];
    private int _freeBlock;
    private int _usedBlocks;
    private int _inRing;
    private int _sortedCount;
    private int _next;
    private long _bucket;
    private double _origin;
    private double _perTime;
    private bool _isHeap;

    /// <summary>Whether <see cref="TryTake"/> has begun another bucket since <see cref="Upcoming"/> was last read.</summary>
    public bool HasNewBucket { get; private set; }

    /// <param name="asHeap">
    /// Keep everything in one heap, as the first release did. Simultaneous events then come in its order, on which its seeded
    /// runs depend, and not in that of <see cref="Event.IsBefore"/>.
    /// </param>
    public void Begin(double origin, double bucketWidth, bool asHeap)
    {
        if (_inRing > 0)
        {
            Array.Clear(_ends);
            Array.Clear(_filled);
        }

        _late.Clear();
        _beyond.Clear();
        _heap.Clear();
        _freeBlock = _inRing = _sortedCount = _next = 0;
        _usedBlocks = 1;
        _bucket = -1;
        _origin = origin;
        _perTime = 1 / bucketWidth is var perTime && double.IsFinite(perTime) ? perTime : 0;
        _isHeap = asHeap;
    }

    /// <summary>The rest of the present bucket, in order.</summary>
    public ReadOnlySpan<Event> Upcoming()
    {
        HasNewBucket = false;
        return _sorted.AsSpan(_next.._sortedCount);
    }

    /// <summary>The event must not be earlier than the last one taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, double until, int source, int target, int stamp, int index, EventKind kind)
    {
        double place = (time - _origin) * _perTime;
        if (place >= _bucket + 1 && place < _bucket + RingSize && !_isHeap)
        {
            // Written in place: copying an event that was just put together would wait for each of its parts.
            ref Event due = ref PlaceInRing((int)Hardware.TruncateLong(place) & (RingSize - 1));
            due.Time = time;
            due.Until = until;
            due.Source = source;
            due.Target = target;
            due.Stamp = stamp;
            due.Index = (ushort)index;
            due.Kind = kind;
        }
        else
        {
            AddToHeap(new(time, until, source, target, stamp, (ushort)index, kind), isLate: place < _bucket + 1);
        }
    }

    /// <summary>Takes the earliest event, unless it is after the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(double limit, out Event next)
    {
        if (_next < _sortedCount && _late.Count == 0)
        {
            return TryTakeSorted(limit, out next);
        }

        return TryTakeAny(limit, out next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool TryTakeAny(double limit, out Event next)
    {
        if (_isHeap)
        {
            return _heap.TryPeek(out next, out _) && next.Time <= limit && _heap.TryDequeue(out _, out _);
        }

        bool hasLate = _late.TryPeek(out _, out next);
        if (hasLate && (_next == _sortedCount || next.IsBefore(_sorted[_next])))
        {
            return next.Time <= limit && _late.TryDequeue(out _, out _);
        }

        return (_next < _sortedCount || OpenNextBucket()) && TryTakeSorted(limit, out next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTakeSorted(double limit, out Event next)
    {
        next = _sorted[_next];
        if (next.Time > limit)
        {
            return false;
        }

        _next++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddToHeap(in Event due, bool isLate)
    {
        if (_isHeap)
        {
            _heap.Enqueue(due, new(due.Time, due.Kind));
        }
        else if (isLate)
        {
            _late.Enqueue(default, due);
        }
        else
        {
            _beyond.Enqueue(due, due.Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Event PlaceInRing(int slot)
    {
        int end = _ends[slot];
        if ((end & (BlockSize - 1)) == 0)
        {
            end = OpenBlock(slot);
        }

        _ends[slot] = end + 1;
        _inRing++;
        return ref _blocks[end];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int OpenBlock(int slot)
    {
        int block = _freeBlock;
        if (block != 0)
        {
            _freeBlock = _previousBlock[block];
        }
        else if ((block = _usedBlocks++) == _previousBlock.Length)
        {
            Array.Resize(ref _previousBlock, 2 * block);
            Array.Resize(ref _blocks, 2 * block * BlockSize);
        }

        _previousBlock[block] = Math.Max(0, _ends[slot] / BlockSize - 1);
        _filled[slot / 64] |= 1UL << slot;

        // The next block that will be handed out is most likely no longer in the cache.
        for (int line = 0; line < BlockSize; line += 2)
        {
            Hardware.Prefetch(_blocks, (_freeBlock != 0 ? _freeBlock : _usedBlocks) * BlockSize + line);
        }

        return block * BlockSize;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool OpenNextBucket()
    {
        if (_inRing == 0)
        {
            // With nothing in the ring, it can start anew at the next event.
            if (!_beyond.TryPeek(out _, out double first))
            {
                return false;
            }

            _origin = first;
            _bucket = -1;
        }

        TakeInFromBeyond();
        int slot = NextFilled((int)(_bucket + 1) & (RingSize - 1));
        _bucket += (slot - _bucket) & (RingSize - 1);
        _sortedCount = Unchain(slot);
        _next = 0;
        Sort();
        HasNewBucket = true;
        return true;
    }

    private void TakeInFromBeyond()
    {
        while (_beyond.TryPeek(out _, out double time) && Math.Floor((time - _origin) * _perTime) - _bucket < RingSize)
        {
            Event due = _beyond.Dequeue();
            Add(time, due.Until, due.Source, due.Target, due.Stamp, due.Index, due.Kind);
        }
    }

    private int NextFilled(int from)
    {
        ulong bits = _filled[from / 64] & (ulong.MaxValue << from);
        int word = from / 64;
        while (bits == 0)
        {
            word = (word + 1) % _filled.Length;
            bits = _filled[word];
        }

        return 64 * word + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>Empties the bucket into _unsorted, and gives the number of its events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Unchain(int slot)
    {
        int count = 0;
        int block = (_ends[slot] - 1) / BlockSize;
        for (int length = _ends[slot] - block * BlockSize; block != 0; length = BlockSize)
        {
            if (count + BlockSize > _unsorted.Length)
            {
                Array.Resize(ref _unsorted, 2 * _unsorted.Length);
                _sorted = new Event[_unsorted.Length];
            }

            int previous = _previousBlock[block];
            Unsafe.As<Event, Block>(ref _unsorted[count]) = Unsafe.As<Event, Block>(ref _blocks[block * BlockSize]);
            count += length;
            _previousBlock[block] = _freeBlock;
            _freeBlock = block;
            block = previous;
        }

        _ends[slot] = 0;
        _filled[slot / 64] &= ~(1UL << slot);
        _inRing -= count;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort()
    {
        if (_sortedCount <= FewEvents)
        {
            (_sorted, _unsorted) = (_unsorted, _sorted);
        }
        else if (Spread() > FewEvents)
        {
            _sorted.AsSpan(0, _sortedCount).Sort(new EventOrder());
        }

        Span<Event> events = _sorted.AsSpan(0, _sortedCount);
        for (int done = 1; done < events.Length; done++)
        {
            if (events[done].IsBefore(events[done - 1]))
            {
                Event moved = events[done];
                int place = done;
                do
                {
                    events[place] = events[place - 1];
                }
                while (--place > 0 && moved.IsBefore(events[place - 1]));
                events[place] = moved;
            }
        }
    }

    /// <summary>A counting sort into finer buckets. Gives the size of the fullest, which is large where times coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Spread()
    {
        ReadOnlySpan<Event> events = _unsorted.AsSpan(0, _sortedCount);
        int parts = 4 * events.Length;
        _counts = _counts.Length <= parts ? new int[2 * parts] : _counts;
        Span<int> counts = _counts.AsSpan(0, parts + 1);
        counts.Clear();
        double origin = _origin;
        double perTime = _perTime;
        double bucket = _bucket;
        int fullest = 0;
        foreach (ref readonly Event due in events)
        {
            fullest = Math.Max(fullest, ++counts[Hardware.Truncate(((due.Time - origin) * perTime - bucket) * parts)]);
        }

        int sum = 0;
        foreach (ref int count in counts)
        {
            count = sum += count;
        }

        Event[] sorted = _sorted;
        foreach (ref readonly Event due in events)
        {
            sorted[--counts[Hardware.Truncate(((due.Time - origin) * perTime - bucket) * parts)]] = due;
        }

        return fullest;
    }

    /// <summary>A whole block is copied in a few instructions, whatever part of it is in use.</summary>
    [InlineArray(BlockSize)]
    private struct Block
    {
        private Event _first;
    }

    private readonly record struct Moment(double Time, EventKind Kind) : IComparable<Moment>
    {
        public int CompareTo(Moment other) => Time < other.Time ? -1 : Time > other.Time ? 1 : (int)Kind - (int)other.Kind;
    }

    private sealed class EventOrder : IComparer<Event>
    {
        public int Compare(Event one, Event other) => one.IsBefore(other) ? -1 : other.IsBefore(one) ? 1 : 0;
    }
}
