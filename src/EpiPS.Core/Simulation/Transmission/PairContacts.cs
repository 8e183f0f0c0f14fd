using EpiPS.Graphs;

namespace EpiPS.Simulation.Transmission;

/// <summary>A temporal graph's contacts, found from either end of an edge by its slot in the adjacency.</summary>
internal sealed class PairContacts
{
    private readonly ContactTimes _times;
    private readonly int[] _edgeOf;

    private PairContacts(ContactGraph graph)
    {
        _times = graph.Contacts!;
        _edgeOf = new int[graph.Adjacency.Neighbors.Length];
        int edge = 0;
        foreach ((int source, int target, int slot) in graph.Adjacency.Edges())
        {
            _edgeOf[slot] = _edgeOf[graph.Adjacency.Slot(target, source)] = edge++;
        }
    }

    public Range this[int slot] => _times.First[_edgeOf[slot]].._times.First[_edgeOf[slot] + 1];

    public static PairContacts Of(ContactGraph graph) => graph.Derived(graph => new PairContacts(graph));

    public ReadOnlySpan<double> Starts(int slot) => _times.Starts.AsSpan(this[slot]);

    public ReadOnlySpan<double> Ends(int slot) => _times.Ends.AsSpan(this[slot]);

    /// <summary>An instant ends when it starts.</summary>
    public ReadOnlySpan<double> EndsOrStarts(int slot) => _times.HasDurations ? Ends(slot) : Starts(slot);
}
