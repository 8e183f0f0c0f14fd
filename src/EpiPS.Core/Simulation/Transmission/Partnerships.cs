using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiPS.Graphs;

namespace EpiPS.Simulation.Transmission;

/// <summary>All the contacts of two people, seen from one of them.</summary>
/// <param name="End">One past their last in the graph's <see cref="ContactTimes"/>.</param>
internal readonly record struct Partnership(int Partner, int End);

/// <summary>
/// Each person's partnerships by falling time of last contact, so that a loop can stop at the first that is over, and an index
/// that finds the next contact of them all with one short search. It divides the person's contacts, in the order in which they
/// end, into stretches as long as the list of partners. A stretch holds each pair's next contact as it begins, and then each
/// of its contacts with the pair whose turn it is.
/// </summary>
internal sealed class Partnerships
{
    private readonly double[] _ends;
    private readonly Person[] _people;
    private readonly Partnership[] _pairs;
    private readonly double[] _stretchEnds;
    private readonly int[] _stretches;

    private Partnerships(ContactGraph graph)
    {
        Adjacency network = graph.Adjacency;
        PairContacts contacts = PairContacts.Of(graph);
        _ends = graph.Contacts!.Ends ?? graph.Contacts.Starts;
        _people = new Person[graph.NodeCount];
        _pairs = new Partnership[network.Neighbors.Length];
        List<double> stretchEnds = [];
        List<int> stretches = [];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            int first = network.Offsets[node];
            int degree = network.Degree(node);
            int before = stretchEnds.Count;
            int place = stretches.Count;
            int[] slots = [.. Enumerable.Range(first, degree).OrderBy(slot => -_ends[contacts[slot].End.Value - 1])];
            int[] next = Array.ConvertAll(slots, slot => contacts[slot].Start.Value);
            List<(double End, int Pair)> turns = [];
            for (int pair = 0; pair < degree; pair++)
            {
                _pairs[first + pair] = new(network.Neighbors[slots[pair]], contacts[slots[pair]].End.Value);
                turns.AddRange(_ends[contacts[slots[pair]]].Select(end => (end, pair)));
            }

            turns.Sort();
            foreach ((double End, int Pair)[] stretch in turns.Chunk(Math.Max(degree, 1)))
            {
                stretchEnds.Add(stretch[^1].End);
                stretches.AddRange(next);
                foreach ((_, int pair) in stretch)
                {
                    stretches.Add(next[pair]++);
                    stretches.Add(pair);
                }
            }

            _people[node] = new(first, degree, before, stretchEnds.Count - before, place);
        }

        _stretchEnds = [.. stretchEnds];
        _stretches = [.. stretches];
    }

    public ReadOnlySpan<Partnership> this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _pairs.AsSpan(_people[node].FirstPair, _people[node].Pairs);
    }

    public static Partnerships Of(ContactGraph graph) => graph.Derived(graph => new Partnerships(graph));

    /// <summary>Finds each of a person's pairs' first contact that ends after the time, or else the pair's End.</summary>
    /// <returns>False, with nothing written, if no pair has one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool FindNext(int node, double time, Span<int> next)
    {
        ref readonly Person person = ref _people[node];

        // On a large graph these miss the cache, and need not wait for the search. Most people's stretches fill a few lines.
        Hardware.Prefetch(_pairs, person.FirstPair);
        for (int line = 0; line < 8; line++)
        {
            Hardware.Prefetch(_stretches, person.Place + 16 * line);
        }

        int over = Search.FirstLater(_stretchEnds.AsSpan(person.FirstStretch, person.Stretches), time);
        if (over == person.Stretches)
        {
            return false;
        }

        ReadOnlySpan<int> stretch = _stretches.AsSpan(person.Place + 3 * over * person.Pairs);
        stretch[..person.Pairs].CopyTo(next);
        TakeTurns(MemoryMarshal.Cast<int, Turn>(stretch[person.Pairs..]), _ends, time, next);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TakeTurns(ReadOnlySpan<Turn> turns, double[] ends, double time, Span<int> next)
    {
        foreach (Turn turn in turns)
        {
            if (ends[turn.Contact] > time)
            {
                return;
            }

            next[turn.Pair] = turn.Contact + 1;
        }
    }

    private readonly record struct Turn(int Contact, int Pair);

    /// <param name="Place">Where the person's stretches begin.</param>
    private readonly record struct Person(int FirstPair, int Pairs, int FirstStretch, int Stretches, int Place);
}
