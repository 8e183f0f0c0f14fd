using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// A value for each person, by default all zeros. It grows with the places. Clearing and copying cost only what was set.
/// </summary>
internal sealed class PersonMap<T>
{
    private readonly List<int> _set = [];
    private T[] _values = [];

    /// <summary>Whether more was set than is listed.</summary>
    private bool _isFull;

    public T this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)node < (uint)_values.Length ? _values[node] : default!;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (node >= _values.Length)
            {
                Array.Resize(ref _values, node + node / 2 + 1);
            }

            // People can be set again and again. Once the list is as long as the array, the array is what is cleared.
            if (_set.Count < _values.Length)
            {
                _set.Add(node);
            }
            else
            {
                _isFull = true;
            }

            _values[node] = value;
        }
    }

    /// <summary>For fetching ahead.</summary>
    public T[] Values => _values;

    public void Clear(int people)
    {
        if (_values.Length < people)
        {
            _values = new T[people];
        }
        else if (_isFull || _set.Count > _values.Length / 16)
        {
            Array.Clear(_values);
        }
        else
        {
            _set.ForEach(node => _values[node] = default!);
        }

        _set.Clear();
        _isFull = false;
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
        foreach (int node in other._isFull ? Enumerable.Range(0, other._values.Length) : other._set)
        {
            this[node] = other[node];
        }
    }
}
