using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// People in groups, each with a few more slots than members. Every slot fires at its group's rate, and an empty one changes
/// nothing. So the law of the next firings holds while people come and go, until a group needs another capacity, and many
/// firings can be drawn ahead. It resets only the people whom the last run left seated.
/// </summary>
internal sealed class RateGroups
{
    /// <summary>A group is given one spare slot for so many members, and keeps up to twice that.</summary>
    private const int MembersPerSpare = 32;

    private readonly List<Group> _groups = [];
    private (int GroupPlusOne, int Index)[] _where = [];
    private double[] _sums = [];

    /// <summary>
    /// Whether the capacity have changed since <see cref="Settle"/>, which voids the firings that were drawn ahead.
    /// </summary>
    public bool IsUnsettled { get; private set; }

    public double TotalRate { get; private set; }

    public int Capacity { get; private set; }

    public void Begin(int people)
    {
        foreach (Group group in _groups)
        {
            Array.ForEach(group.Members[..group.Count], member => _where[member.Node] = default);
        }

        _groups.Clear();
        _where = _where.Length < people ? new (int, int)[people] : _where;
        IsUnsettled = true;
    }

    /// <returns>The new group's number, from 1.</returns>
    public int Add(int compartment, double rate)
    {
        _groups.Add(new(compartment, rate));
        return _groups.Count;
    }

    /// <param name="number">0 for no group.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(in Member member, int number)
    {
        (int old, int index) = _where[member.Node];
        if (old > 0)
        {
            Group left = _groups[old - 1];
            _where[(left.Members[index] = left.Members[--left.Count]).Node].Index = index;
            IsUnsettled |= left.Count < left.Capacity - left.Capacity / (MembersPerSpare / 2) && left.Resize();
        }

        _where[member.Node] = default;
        if (number > 0)
        {
            Group joined = _groups[number - 1];
            _where[member.Node] = (number, joined.Count);
            IsUnsettled |= ++joined.Count > joined.Capacity && joined.Resize();
            joined.Members[joined.Count - 1] = member;
        }
    }

    /// <summary>Rates are summed afresh, so that rounding never builds up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle()
    {
        // Whole vectors, for Draw: counting over them makes a run about 15% faster than Search.FirstLater does.
        int padded = (_groups.Count + 3) & ~3;
        _sums = _sums.Length == padded ? _sums : new double[padded];
        double total = 0;
        int capacity = 0;
        for (int place = 0; place < _groups.Count; place++)
        {
            _sums[place] = total += _groups[place].Capacity * _groups[place].Rate;
            capacity += _groups[place].Capacity;
        }

        _sums.AsSpan(_groups.Count).Fill(total);
        TotalRate = total;
        Capacity = capacity;
        IsUnsettled = false;
    }

    /// <summary>Capacity in proportion to their rates, each with a uniform point below that rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Span<Firing> firings, ref RandomStream stream)
    {
        RandomStream random = stream;
        double total = TotalRate;
        ReadOnlySpan<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(_sums);
        ReadOnlySpan<Group> groups = CollectionsMarshal.AsSpan(_groups);
        foreach (ref Firing firing in firings)
        {
            var point = Vector256.Create(random.NextDouble() * total);
            int chosen = 0;
            foreach (Vector256<double> sum in sums)
            {
                chosen += BitOperations.PopCount(Vector256.LessThanOrEqual(sum, point).ExtractMostSignificantBits());
            }

            Group group = groups[chosen];
            firing = new(chosen, random.NextIndex(group.Capacity), random.NextDouble() * group.Rate);
            Hardware.Prefetch(group.Members, firing.Index);
        }

        stream = random;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Group GroupOf(in Firing firing) => _groups[firing.Group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node) => Hardware.Prefetch(_where, node);

    /// <summary>A person with the place of their edges, which saves looking that up.</summary>
    public readonly record struct Member(int Node, int FirstSlot, int Degree);

    public readonly record struct Firing(int Group, int Index, double Point);

    /// <summary>Its members fill the first slots. What the others hold is out of date.</summary>
    public sealed class Group(int compartment, double rate)
    {
        private Member[] _members = [];

        public int Compartment => compartment;

        public double Rate => rate;

        public Member[] Members => _members;

        public int Count { get; set; }

        public int Capacity { get; private set; }

        public bool Resize()
        {
            if ((Capacity = Count + Count / MembersPerSpare) > _members.Length)
            {
                Array.Resize(ref _members, 2 * Capacity);
            }

            return true;
        }
    }
}
