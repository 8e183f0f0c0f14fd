namespace EpiPS.Graphs;

/// <summary>Union–find on a flat array. Written by hand because every proposal of a fit counts components.</summary>
internal sealed class DisjointSets
{
    /// <summary>A node's parent or, at a root, minus the size of its set.</summary>
    private readonly int[] _parent;

    public DisjointSets(int count)
    {
        _parent = new int[count];
        Array.Fill(_parent, -1);
        Count = count;
        Largest = Math.Min(count, 1);
    }

    /// <summary>The number of sets.</summary>
    public int Count { get; private set; }

    /// <summary>The size of the largest set.</summary>
    public int Largest { get; private set; }

    public int SizeOf(int node) => -_parent[Root(node)];

    public int Root(int node)
    {
        while (_parent[node] is >= 0 and int parent)
        {
            if (_parent[parent] >= 0)
            {
                _parent[node] = _parent[parent];
            }

            node = parent;
        }

        return node;
    }

    public void Join(int node, int other)
    {
        int kept = Root(node);
        int joined = Root(other);
        if (kept == joined)
        {
            return;
        }

        if (_parent[kept] > _parent[joined])
        {
            (kept, joined) = (joined, kept);
        }

        _parent[kept] += _parent[joined];
        _parent[joined] = kept;
        Largest = Math.Max(Largest, -_parent[kept]);
        Count--;
    }
}
