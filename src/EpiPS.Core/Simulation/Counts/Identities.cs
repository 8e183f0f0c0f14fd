using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Says who it was at each event of a run on counts. The members of a compartment are alike, so a uniform draw among them gives
/// the events the distribution that following each person would. It has a stream of its own, and so leaves the counts as they
/// are.
/// </summary>
internal sealed class Identities
{
    /// <summary>A place in a pool, and a few changes.</summary>
    private const int BytesPerPerson = 32;

    /// <summary>For compartment c: at 2c those who were never infected, and at 2c + 1 the others.</summary>
    private readonly List<int>[] _pools;
    private readonly List<Change> _changes;
    private readonly bool _tellsNewApart;
    private RandomStream _random;

    public Identities(CountSimulator simulator, RandomKey key, List<Change> changes)
        : this([.. Enumerable.Range(0, 2 * simulator.Disease.Compartments.Length).Select(_ => new List<int>())],
            simulator.CanReinfect, key, changes)
    {
        Require.Memory(
            (double)BytesPerPerson * simulator.People, () =>
                Message.Invariant($"Listing the events of {simulator.People:N0} people"));
        _pools[0].AddRange(Enumerable.Range(0, simulator.People));
    }

    private Identities(List<int>[] pools, bool tellsNewApart, RandomKey key, List<Change> changes)
    {
        _pools = pools;
        _tellsNewApart = tellsNewApart;
        _changes = changes;
        _random = key[RunStreams.Identities].Stream();
    }

    public Identities Fork(RandomKey key, List<Change> changes) =>
        new(Array.ConvertAll(_pools, pool => pool.ToList()), _tellsNewApart, key, changes);

    /// <param name="isNew">Whether the person who moves was never infected.</param>
    public void Record(in CountSimulator.Reaction reaction, double time, bool isNew, bool isContact)
    {
        List<int> pool = _pools[2 * reaction.From + (isNew ? 0 : 1)];
        int place = _random.NextIndex(pool.Count);
        int node = pool[place];
        pool[place] = pool[^1];
        pool.RemoveAt(pool.Count - 1);

        int source = -1;
        if (isContact)
        {
            List<int> first = _pools[2 * reaction.By];
            List<int> second = _pools[2 * reaction.By + 1];
            int drawn = _random.NextIndex(first.Count + second.Count);
            source = drawn < first.Count ? first[drawn] : second[drawn - first.Count];
        }

        bool staysNew = isNew && (reaction.Infected <= 0 || !_tellsNewApart);
        _pools[2 * reaction.To + (staysNew ? 0 : 1)].Add(node);
        _changes.Add(new(time, node, reaction.Transition, source));
    }
}
