using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Transmission;

/// <summary>A moment at which the source would infect the target, if the target is susceptible then.</summary>
internal readonly record struct Attempt(double Time, int Target, int Source);

/// <summary>
/// A growing array of attempts. Unlike List, it lets a hot loop reserve room once and then write without checks.
/// </summary>
internal sealed class AttemptList
{
    private Attempt[] _items = new Attempt[16];
    private int[] _scratch = [];

    public int Count { get; set; }

    /// <summary>For each person, a time from which attempts on them are of no use. A route may leave those out.</summary>
    public double[]? Deadlines { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Deadline(int person) => Deadlines?[person] ?? double.PositiveInfinity;

    public Span<Attempt> Items => _items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Attempt attempt)
    {
        int count = Count;
        if (count == _items.Length)
        {
            Grow(1);
        }

        _items[count] = attempt;
        Count = count + 1;
    }

    /// <summary>Drops the attempts that are not from one time until before another.</summary>
    public void KeepWithin(double from, double before)
    {
        int kept = 0;
        foreach (Attempt attempt in Items)
        {
            _items[kept] = attempt;
            kept += (attempt.Time >= from ? 1 : 0) & (attempt.Time < before ? 1 : 0);
        }

        Count = kept;
    }

    /// <summary>Room for this many more. The caller adds to <see cref="Count"/> what it wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Attempt> Reserve(int room)
    {
        if (_items.Length - Count < room)
        {
            Grow(room);
        }

        return _items.AsSpan(Count);
    }

    /// <summary>Room for a route's own notes while it schedules one person.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Scratch(int length) =>
        (_scratch.Length < length ? _scratch = new int[2 * length] : _scratch).AsSpan(0, length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int room) => Array.Resize(ref _items, Math.Max(Count + room, 2 * _items.Length));
}
