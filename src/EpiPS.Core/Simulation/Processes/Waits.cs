using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// What a process has put off, each until a fixed or drawn time has passed. A fork draws the rest of each wait anew.
/// </summary>
internal sealed class Waits<T>(Process owner)
{
    /// <summary>The Target of the events that end a wait.</summary>
    public const int Mark = -1;

    private readonly Dictionary<int, Wait> _pending = [];
    private int _count;

    /// <param name="earlier">In a fork, the parent's.</param>
    public void Begin(Waits<T>? earlier)
    {
        _pending.Clear();
        _count = earlier?._count ?? 0;
        foreach ((int number, Wait wait) in earlier?._pending ?? [])
        {
            RandomStream random = KeyOf(wait).Stream();
            Queue(number, wait, wait.Law?.DrawEnd(wait.Since, owner.Outbreak.Time, ref random) ?? wait.Since + wait.Length);
        }
    }

    /// <param name="law">Of the wait's length, in place of the fixed one.</param>
    public void Add(T item, int node, double now, double length, Distribution? law)
    {
        var wait = new Wait(item, node, owner.Outbreak.Census.PersonAt(node), now, length, law);
        RandomStream random = KeyOf(wait).Stream();
        Queue(_count++, wait, now + (law?.Draw(ref random) ?? length));
    }

    /// <summary>What was put off until this event, and since when; null if someone else has the person's place by now.</summary>
    public (T Item, double Since)? Take(in Event due)
    {
        _pending.Remove(due.Stamp, out Wait wait);
        return wait.Person == owner.Outbreak.Census.PersonAt(wait.Node) ? (wait.Item, wait.Since) : null;
    }

    /// <summary>By person and time, which paired runs share.</summary>
    private RandomKey KeyOf(in Wait wait) =>
        owner.Outbreak.Key[RunStreams.Waits][RunStreams.Stay(wait.Node, owner.Place)][BitConverter.DoubleToInt64Bits(wait.Since)];

    private void Queue(int number, in Wait wait, double end)
    {
        _pending[number] = wait;
        owner.Outbreak.Schedule(owner, end, wait.Node, Mark, number);
    }

    private readonly record struct Wait(T Item, int Node, int Person, double Since, double Length, Distribution? Law);
}
