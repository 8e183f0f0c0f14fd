namespace EpiPS.Matching;

/// <summary>Some pairs of a small node and its place in the large graph. A node or a place that is free has −1.</summary>
internal sealed class PartialMatching
{
    public PartialMatching(MatchProblem problem)
    {
        Images = new int[problem.Small.NodeCount];
        Occupants = new int[problem.Large.NodeCount];
        Array.Fill(Images, -1);
        Array.Fill(Occupants, -1);
    }

    public int[] Images { get; }

    public int[] Occupants { get; }

    public int Count { get; private set; }

    public bool AreFree(int node, int place) => Images[node] < 0 && Occupants[place] < 0;

    public void Add(int node, int place)
    {
        Images[node] = place;
        Occupants[place] = node;
        Count++;
    }

    public void Remove(int node)
    {
        Occupants[Images[node]] = -1;
        Images[node] = -1;
        Count--;
    }

    public void CopyTo(PartialMatching other)
    {
        Images.CopyTo(other.Images, 0);
        Occupants.CopyTo(other.Occupants, 0);
        other.Count = Count;
    }
}
