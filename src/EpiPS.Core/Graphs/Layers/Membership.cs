namespace EpiPS.Graphs;

/// <summary>People in groups, by the attribute values that they share. Someone who lacks a value is in no group.</summary>
internal sealed class Membership
{
    private const int NoGroup = -1;

    private readonly int[] _groupOf;

    /// <summary>Group g's members are _members[_first[g] .. _first[g + 1]], ascending.</summary>
    private readonly int[] _first;
    private readonly int[] _members;

    public Membership(NodeColumn[] columns)
    {
        Attributes = Array.ConvertAll(columns, column => column.Name);
        _groupOf = new int[columns[0].Values.Length];
        int count = 0;
        foreach (NodeColumn column in columns)
        {
            count = Split(column.Values);
        }

        _first = new int[count + 1];
        foreach (int group in _groupOf.Where(group => group != NoGroup))
        {
            _first[group + 1]++;
        }

        for (int group = 0; group < count; group++)
        {
            _first[group + 1] += _first[group];
        }

        _members = new int[_first[^1]];
        int[] next = _first[..^1];
        for (int node = 0; node < _groupOf.Length; node++)
        {
            if (_groupOf[node] != NoGroup)
            {
                _members[next[_groupOf[node]]++] = node;
            }
        }

        PairCount = Enumerable.Range(0, count).Select(group => (long)_first[group + 1] - _first[group])
            .Sum(size => size * (size - 1) / 2);
    }

    public string[] Attributes { get; }

    public int Count => _first.Length - 1;

    public long PairCount { get; }

    /// <summary>The members of a person's group, that person included; empty for someone in none.</summary>
    public ReadOnlySpan<int> GroupOf(int node) =>
        _groupOf[node] is not NoGroup and var group ? _members.AsSpan(_first[group].._first[group + 1]) : [];

    public int Others(int node) => Math.Max(0, GroupOf(node).Length - 1);

    public int Other(int node, int index)
    {
        ReadOnlySpan<int> group = GroupOf(node);
        return group[index] < node ? group[index] : group[index + 1];
    }

    /// <summary>Divides the groups so far by one more attribute, and gives their new number.</summary>
    private int Split(double[] values)
    {
        Dictionary<(int Group, double Value), int> numbers = [];
        for (int node = 0; node < values.Length; node++)
        {
            (int, double) key = (_groupOf[node], values[node]);
            if (_groupOf[node] == NoGroup || double.IsNaN(values[node]))
            {
                _groupOf[node] = NoGroup;
                continue;
            }

            numbers.TryAdd(key, numbers.Count);
            _groupOf[node] = numbers[key];
        }

        return numbers.Count;
    }
}
