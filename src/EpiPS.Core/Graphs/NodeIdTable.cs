using System.Globalization;
using System.Runtime.CompilerServices;

namespace EpiPS.Graphs;

/// <summary>
/// Numbers ids in order of first appearance. Written by hand because .NET 8's Dictionary cannot look up a span, and a string
/// for every cell would cost more than all the rest of reading a file.
/// </summary>
internal sealed class NodeIdTable
{
    private const int MostDirectDigits = 7;

    private char[] _text = new char[256];
    private int[] _ends = new int[64];

    // Both hold a node plus 1, so that 0 is free. Short whole numbers, the commonest ids, index an array that stays in the cache.
    private int[] _direct = [];
    private (int Hash, int Entry)[] _slots = new (int, int)[64];
    private int _hashed;

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int node] => _text.AsSpan(_ends[node].._ends[node + 1]);

    public int Intern(ReadOnlySpan<char> id) => ShortNumber(id) is >= 0 and int number ? Intern(number) : InternHashed(id);

    /// <param name="number">An id's <see cref="ShortNumber"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(int number) =>
        (number < _direct.Length && _direct[number] is > 0 and int entry ? entry : Append(number)) - 1;

    public NodeIds ToIds()
    {
        char[] text = _text;
        int[] ends = _ends;
        return new(Count, node => new(text.AsSpan(ends[node]..ends[node + 1])));
    }

    /// <summary>The id's value if it is the usual spelling of a short whole number, else −1. So 7 and 007 stay apart.</summary>
    public static int ShortNumber(ReadOnlySpan<char> id)
    {
        if (id.Length is 0 or > MostDirectDigits || id is ['0', _, ..])
        {
            return -1;
        }

        int number = 0;
        foreach (char digit in id)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            number = 10 * number + digit - '0';
        }

        return number;
    }

    private static void Reserve<T>(ref T[] items, int length)
    {
        if (length > items.Length)
        {
            Array.Resize(ref items, (int)Math.Clamp(2L * items.Length, length, Array.MaxLength));
        }
    }

    private int InternHashed(ReadOnlySpan<char> id)
    {
        int hash = string.GetHashCode(id);
        int mask = _slots.Length - 1;
        int slot = hash & mask;
        for (; _slots[slot].Entry != 0; slot = (slot + 1) & mask)
        {
            if (_slots[slot].Hash == hash && id.SequenceEqual(this[_slots[slot].Entry - 1]))
            {
                return _slots[slot].Entry - 1;
            }
        }

        _slots[slot] = (hash, Append(id));
        if (++_hashed > _slots.Length / 2)
        {
            Rehash();
        }

        return Count - 1;
    }

    private int Append(int number)
    {
        Span<char> id = stackalloc char[MostDirectDigits];
        number.TryFormat(id, out int length, provider: CultureInfo.InvariantCulture);
        Reserve(ref _direct, number + 1);
        return _direct[number] = Append(id[..length]);
    }

    private int Append(ReadOnlySpan<char> id)
    {
        int start = _ends[Count];
        Reserve(ref _text, start + id.Length);
        Reserve(ref _ends, Count + 2);
        id.CopyTo(_text.AsSpan(start));
        _ends[++Count] = start + id.Length;
        return Count;
    }

    private void Rehash()
    {
        var slots = new (int Hash, int Entry)[2 * _slots.Length];
        foreach ((int hash, int entry) in _slots)
        {
            if (entry != 0)
            {
                int slot = hash & (slots.Length - 1);
                while (slots[slot].Entry != 0)
                {
                    slot = (slot + 1) & (slots.Length - 1);
                }

                slots[slot] = (hash, entry);
            }
        }

        _slots = slots;
    }
}
