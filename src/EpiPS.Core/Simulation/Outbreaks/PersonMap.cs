using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>A value for each person, by default all zeros. Clearing and copying cost only what was set.</summary>
internal sealed class PersonMap<T>
    where T : unmanaged
{
    private readonly List<int> _set = [];
    private T[] _values = [];

    public T this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values[node];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            // People can be set again and again. Once the list is as long as the array, the array is what is cleared.
            if (_set.Count < _values.Length)
            {
                _set.Add(node);
            }

            _values[node] = value;
        }
    }

    private bool IsFull => _set.Count == _values.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node) => Hardware.Prefetch(_values, node);

    public void Clear(int people)
    {
        if (_values.Length < people)
        {
            _values = new T[people];
        }
        else if (_set.Count > _values.Length / 16)
        {
            Array.Clear(_values);
        }
        else
        {
            _set.ForEach(node => _values[node] = default);
        }

        _set.Clear();
    }

    /// <summary>Empty for a run, or as the parent's for a fork.</summary>
    public void Begin(int people, PersonMap<T>? earlier)
    {
        if (earlier is null)
        {
            Clear(people);
        }
        else
        {
            CopyFrom(earlier, people);
        }
    }

    public void CopyFrom(PersonMap<T> other, int people)
    {
        Clear(people);
        foreach (int node in other.IsFull ? Enumerable.Range(0, people) : other._set)
        {
            this[node] = other[node];
        }
    }
}
