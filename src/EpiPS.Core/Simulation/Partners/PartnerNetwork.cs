using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

// Networks that change during a run. PartnerSwaps keeps degrees, and Coupling lets partnerships form and end. The process
// Partners holds a run's networks, and a MovingRoute asks them who is at the other end when an attempt is due.

/// <summary>
/// Who is whose partner. It changes by draws of its own, so that paired runs share it, and is brought up to date only when asked.
/// </summary>
internal abstract class PartnerNetwork
{
    /// <summary>Set where tracing looks back: each person's former partners, the latest first.</summary>
    private readonly PersonMap<Former?>? _former;
    private readonly double _memory;
    private RandomStream _random;

    protected PartnerNetwork(PersonOutbreak outbreak, int layer, PartnerNetwork? earlier)
    {
        Outbreak = outbreak;
        _random = outbreak.Key[RunStreams.Partners][layer].Stream();
        _memory = outbreak.Plan.Measures.OfType<ContactTracing>().SingleOrDefault()?.LookBack ?? 0;
        _former = _memory > 0 ? new() : null;
        _former?.Begin(outbreak.Places, earlier?._former);
    }

    /// <summary>Whether it links the sites that people hold, as a given graph does, and not the people themselves.</summary>
    public abstract bool LinksSites { get; }

    protected PersonOutbreak Outbreak { get; }

    protected ref RandomStream Random => ref _random;

    /// <summary>When it next changes.</summary>
    protected double Next { get; set; }

    /// <summary>The most partners that the person can have at once.</summary>
    public abstract int Slots(int node);

    /// <summary>Who fills one of the person's slots now; −1 if nobody does.</summary>
    public abstract int Partner(int node, int slot);

    public void AdvanceTo(double time)
    {
        while (Next <= time)
        {
            Outbreak.Workspace.Cancellation.ThrowIfCancellationRequested();
            Step(Next);
        }
    }

    /// <summary>The partners at this time, and then those who were within the time that tracing looks back.</summary>
    public void ListRecent(int node, double time, List<int> partners)
    {
        AdvanceTo(time);
        partners.AddRange(
            Enumerable.Range(0, Slots(node)).Select(slot => Partner(node, slot)).Where(other => other >= 0 && other != node));
        for (Former? former = _former?[node]; former?.End >= time - _memory; former = former.Earlier)
        {
            if (former.Person == PersonAt(former.Node) && former.Node != node)
            {
                partners.Add(former.Node);
            }
        }
    }

    /// <summary>Makes the change that is due, and draws <see cref="Next"/>.</summary>
    protected abstract void Step(double time);

    protected void Remember(int node, int other, double time)
    {
        if (_former is not null && (node | other) >= 0)
        {
            _former[node] = new(other, PersonAt(other), time, Since(_former[node], time - _memory));
            _former[other] = new(node, PersonAt(node), time, Since(_former[other], time - _memory));
        }
    }

    protected void Forget(int node) => _former?[node] = null;

    /// <summary>
    /// The list without those who left before the time. It is copied only once half of its span is out of date.
    /// </summary>
    private Former? Since(Former? latest, double time)
    {
        if (latest is null || latest.Oldest >= time - _memory)
        {
            return latest;
        }

        Stack<Former> kept = [];
        for (; latest?.End >= time; latest = latest.Earlier)
        {
            kept.Push(latest);
        }

        return kept.Aggregate((Former?)null, (earlier, one) => new(one.Node, one.Person, one.End, earlier));
    }

    private int PersonAt(int node) => LinksSites ? node : Outbreak.Census.PersonAt(node);

    /// <summary>A link of a list that is never changed, so that forks can share it.</summary>
    private sealed record Former(int Node, int Person, double End, Former? Earlier)
    {
        public double Oldest { get; } = Earlier?.Oldest ?? End;
    }
}
