using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation;

/// <summary>
/// The clocks of a growth run's infectives, and the queue of each one's next event. They are numbered in order of infection,
/// which keeps them close together in memory and the queue shallow.
/// </summary>
internal sealed class Infectives
{
    private readonly List<Clocks> _clocks = [];
    private readonly Tournament _queue = new();
    private int[] _numbers = [];
    private double _maxTime;

    public List<Change> Detections { get; } = [];

    public ref Clocks this[int node] => ref CollectionsMarshal.AsSpan(_clocks)[_numbers[node]];

    public void Begin(int people, double maxTime)
    {
        _numbers = _numbers.Length < people ? new int[people] : _numbers;
        _maxTime = Math.Min(maxTime, double.MaxValue);
        Detections.Clear();
        _clocks.Clear();
        _queue.Clear();
    }

    /// <summary>The person has died, and their clocks no longer ring.</summary>
    public void Remove(int node) => this[node].Node = -1;

    public ref Clocks Add(int node, RandomStream random)
    {
        if (node >= _numbers.Length)
        {
            Array.Resize(ref _numbers, 2 * node);
        }

        _clocks.Add(new() { Node = node, Number = _numbers[node] = _clocks.Count, Random = random });
        return ref this[node];
    }

    /// <summary>The next event is at this time, unless the person is detected or queued sooner, or the run is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(in Clocks clocks, double time)
    {
        if ((time = Hardware.Min(time, clocks.Detection)) <= _maxTime)
        {
            _queue.Offer(clocks.Number, time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(double limit, out int node, out double time)
    {
        bool isAny = _queue.TryTake(out int number, out time);
        while (isAny && CollectionsMarshal.AsSpan(_clocks)[number].Node < 0)
        {
            isAny = _queue.TryTake(out number, out time);
        }

        if (isAny && time > limit)
        {
            _queue.Offer(number, time);
            isAny = false;
        }

        node = isAny ? CollectionsMarshal.AsSpan(_clocks)[number].Node : -1;
        return isAny;
    }

    /// <summary>A reference to these lasts until the next <see cref="Add"/>.</summary>
    public struct Clocks
    {
        public int Node;
        public int Number;

        /// <summary>The person's own draws, which keep scenarios paired for as long as that person's contacts agree.</summary>
        public RandomStream Random;

        /// <summary>
        /// The earliest of the detection clocks, and the rank of the detected partner whose clock it is, or −1.
        /// </summary>
        public double Detection;
        public int Tracer;

        /// <summary>The factor on the contact rate.</summary>
        public double Activity;
    }
}
