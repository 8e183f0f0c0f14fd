namespace EpiPS.Simulation.Engines;

/// <summary>
/// The people whose latest infection has been detected. That lasts until they are susceptible or infected again.
/// </summary>
internal sealed class DetectedCases
{
    /// <summary>One more than the number of the infection that was detected.</summary>
    private readonly PersonMap<int> _stamps = new();
    private Census _census = null!;

    /// <param name="earlier">In a fork, the parent's.</param>
    public void Begin(PersonOutbreak outbreak, DetectedCases? earlier = null)
    {
        _census = outbreak.Census;
        _stamps.Begin(outbreak.Simulator.People, earlier?._stamps);
    }

    public bool Contains(int node) => _stamps[node] == _census.Infections(node) + 1 && _census[node] != 0;

    /// <returns>Whether the case is new.</returns>
    public bool Add(int node)
    {
        bool isNew = !Contains(node);
        _stamps[node] = _census.Infections(node) + 1;
        return isNew;
    }
}
