using System.Runtime.InteropServices;

namespace EpiPS.Graphs;

/// <summary>
/// Collects timed contacts in any order and builds a temporal graph. Loops and repeated instants are dropped. A pair's
/// intervals that touch or overlap become one.
/// </summary>
internal sealed class ContactList(bool hasDurations, CancellationToken cancellation = default)
{
    private readonly List<Contact> _contacts = [];

    /// <summary>How many self-contacts were dropped.</summary>
    public int Loops { get; private set; }

    /// <summary>How many contacts repeated or overlapped another of the same pair. Known after <see cref="Build"/>.</summary>
    public int Repeats { get; private set; }

    /// <summary>The earliest start, or 0 without contacts.</summary>
    public double Earliest => _contacts.Count == 0 ? 0 : _contacts.Min(contact => contact.Start);

    /// <param name="end">For an instant, the same as its start.</param>
    public void Add(int source, int target, double start, double end)
    {
        cancellation.ThrowIfCancellationRequested();
        if (source == target)
        {
            Loops++;
            return;
        }

        _contacts.Add(new(Math.Min(source, target), Math.Max(source, target), start, end));
    }

    /// <param name="toTime">
    /// Maps the times as added to the graph's, from 0. Merging comes first, so rounding splits nothing.
    /// </param>
    /// <param name="span">The length of the recording, if it runs on after the last contact.</param>
    public (Adjacency Adjacency, ContactTimes Times) Build(int nodeCount, Func<double, double>? toTime = null, double span = 0)
    {
        Sort(nodeCount);
        var edges = new EdgeList(cancellation: cancellation);
        List<int> first = [];
        List<double> starts = [];
        List<double> ends = [];
        Repeats = 0;
        for (int i = 0; i < _contacts.Count; i++)
        {
            Contact contact = _contacts[i];
            if (i == 0 || (contact.Source, contact.Target) != (_contacts[i - 1].Source, _contacts[i - 1].Target))
            {
                edges.Add(contact.Source, contact.Target);
                first.Add(starts.Count);
            }
            else if (contact.Start <= ends[^1])
            {
                Repeats += !hasDurations || contact.Start < ends[^1] ? 1 : 0;
                ends[^1] = Math.Max(ends[^1], contact.End);
                continue;
            }

            starts.Add(contact.Start);
            ends.Add(contact.End);
        }

        toTime ??= time => time;
        span = Math.Max(span, ends.Count == 0 ? 0 : toTime(ends.Max()));
        return (
            edges.Build(nodeCount),
            new([.. first, starts.Count], [.. starts.Select(toTime)], hasDurations ? [.. ends.Select(toTime)] : null, span));
    }

    /// <summary>Deals the contacts to their sources, and sorts each source's few. That halves the time of one sort.</summary>
    private void Sort(int nodeCount)
    {
        Contact[] unsorted = [.. _contacts];
        var next = new int[nodeCount + 1];
        foreach (Contact contact in unsorted)
        {
            next[contact.Source + 1]++;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            next[node + 1] += next[node];
        }

        Span<Contact> sorted = CollectionsMarshal.AsSpan(_contacts);
        foreach (Contact contact in unsorted)
        {
            sorted[next[contact.Source]++] = contact;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            sorted[(node == 0 ? 0 : next[node - 1])..next[node]].Sort();
        }
    }
}
