using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Growth;

/// <summary>
/// The growing graph, and the draw of a new partner with weight (1 − τ)·degree + τ·hidden degree in O(1). Each class has two
/// lists of stubs, one per unit of hidden degree and one per edge end. Exact counts of the stubs that may be drawn choose a list;
/// within it, a stub of someone detected is deleted when it comes up, and one of the two excluded people is drawn again.
/// </summary>
internal sealed partial class PartnerPool
{
    private const int Lists = 2 * GrowthPopulation.ClassCount;

    private readonly int[] _undetectedStubs = new int[Lists];

    /// <summary>For each class of seeker, the weight of a stub in each list.</summary>
    private readonly double[] _weights = new double[GrowthPopulation.ClassCount * Lists];

    /// <summary>Edge ends in linked lists, one for each person. Ends 2e and 2e + 1 make edge e.</summary>
    private readonly List<(int Other, int Next)> _ends = [];
    private readonly List<int> _detected = [];
    private readonly Stack<(int List, int Place, int Node)> _deleted = [];
    private Person[] _people = [];
    private List<int>[] _stubs = [];
    private GrowthPopulation _population = null!;

    public int EdgeCount => _ends.Count / 2;

    public (int Node, int Other) Edge(int edge) => (_ends[2 * edge].Other, _ends[2 * edge + 1].Other);

    /// <summary>A person's newest edge end, or −1. <see cref="End"/> leads to the others.</summary>
    public int FirstEnd(int node) => _people[node].Degree == 0 ? -1 : _people[node].NewestEnd;

    public (int Other, int Next) End(int end) => _ends[end];

    public bool IsDetected(int node) => DetectionRank(node) >= 0;

    /// <summary>How many people were detected before this one; −1 for someone undetected.</summary>
    /// <param name="node">Also an edge's end that leads to someone who has died.</param>
    public int DetectionRank(int node) => node >= 0 ? _people[node].DetectionRankPlusOne - 1 : Departed - node;

    /// <summary>The place of the person who was detected at this rank, whoever has it now.</summary>
    public int PlaceOf(int rank) => _detected[rank];

    /// <summary>The last partner, if there is one and they are undetected; otherwise −1.</summary>
    public int Partner(int node) =>
        _people[node].PartnerPlusOne - 1 is >= 0 and int partner && !IsDetected(partner) ? partner : -1;

    /// <summary>On the same population, it only undoes what the last run did.</summary>
    public void Begin(GrowthPopulation population, double hiddenWeight, bool isOpen)
    {
        bool wasOpen = _isOpen;
        _isOpen = isOpen;
        if (population != _population || wasOpen)
        {
            _population = population;
            _people = new Person[population.Classes.Length];
            _stubs =
            [
                .. population.HiddenStubs.Select(Enumerable.ToList),
                .. population.HiddenStubs.Select(_ => new List<int>()),
            ];
        }
        else
        {
            Undo();
        }

        _ends.Clear();
        _detected.Clear();
        _deleted.Clear();
        for (int list = 0; list < Lists; list++)
        {
            _undetectedStubs[list] = _stubs[list].Count;
            for (int kind = 0; kind < GrowthPopulation.ClassCount; kind++)
            {
                _weights[kind * Lists + list] = !GrowthPopulation.AreCompatible(kind, list % GrowthPopulation.ClassCount) ? 0
                    : list < GrowthPopulation.ClassCount ? hiddenWeight
                    : 1 - hiddenWeight;
            }
        }

        foreach ((int node, int other) in population.InitialEdges)
        {
            Link(node, other);
        }
    }

    /// <summary>
    /// Takes over the other's edges, partners and detections, at the cost of their number and not the population's.
    /// </summary>
    public void CopyFrom(PartnerPool other, double hiddenWeight)
    {
        Begin(other._population, hiddenWeight, other._isOpen);
        if (_isOpen)
        {
            CopyWhole(other);
            return;
        }

        for (int edge = EdgeCount; edge < other.EdgeCount; edge++)
        {
            (int second, int first) = other.Edge(edge);
            Link(first, second);
        }

        other._ends.ForEach(end => _people[end.Other].PartnerPlusOne = other._people[end.Other].PartnerPlusOne);
        other._detected.ForEach(Detect);
    }

    /// <summary>A compatible, undetected person other than these two, or −1 if nobody has any weight.</summary>
    /// <param name="partner">An undetected person, or −1.</param>
    public int Draw(int node, int partner, ref RandomStream random)
    {
        Vector256<int> counts = Vector256.Create(_undetectedStubs) - StubsOf(node) - (partner < 0 ? default : StubsOf(partner));
        ReadOnlySpan<double> weights = _weights.AsSpan(Lists * _population.Classes.AtSiteOf(node), Lists);
        Span<double> sums = stackalloc double[Lists];
        double total = 0;
        for (int list = 0; list < Lists; list++)
        {
            sums[list] = total += weights[list] * counts[list];
        }

        if (total == 0)
        {
            return -1;
        }

        double point = random.NextDouble() * total;
        int chosen = 0;
        foreach (double sum in sums)
        {
            chosen += sum <= point ? 1 : 0;
        }

        List<int> stubs = _stubs[chosen];
        while (true)
        {
            int place = random.NextIndex(stubs.Count);
            int drawn = stubs[place];
            if (_isOpen)
            {
                if (IsOnOffer(chosen, place, ref random) && drawn != node && drawn != partner)
                {
                    return drawn;
                }
            }
            else if (IsDetected(drawn))
            {
                _deleted.Push((chosen, place, drawn));
                stubs[place] = stubs[^1];
                stubs.RemoveAt(stubs.Count - 1);
            }
            else if (drawn != node && drawn != partner)
            {
                return drawn;
            }
        }
    }

    /// <summary>Adds the edge if it is new, and makes the two each other's last partner.</summary>
    public void Meet(int node, int other)
    {
        if (_people[node].PartnerPlusOne != other + 1 && !AreLinked(node, other))
        {
            Link(node, other);
        }

        _people[node].PartnerPlusOne = other + 1;
        _people[other].PartnerPlusOne = node + 1;
    }

    public void Detect(int node)
    {
        (Vector256.Create(_undetectedStubs) - StubsOf(node)).CopyTo(_undetectedStubs);
        _detected.Add(node);
        _people[node].DetectionRankPlusOne = _detected.Count;
    }

    private void Undo()
    {
        _ends.ForEach(end => _people[end.Other] = default);
        _detected.ForEach(node => _people[node] = default);
        Array.ForEach(_stubs[GrowthPopulation.ClassCount..], stubs => stubs.Clear());
        foreach ((int list, int place, int node) in _deleted.Where(stub => stub.List < GrowthPopulation.ClassCount))
        {
            _stubs[list].Add(node);
            (_stubs[list][place], _stubs[list][^1]) = (node, _stubs[list][place]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> StubsOf(int node) =>
        Vector256.Equals(Vector256.Create(0, 1, 2, 3, 0, 1, 2, 3), Vector256.Create((int)_population.Classes.AtSiteOf(node)))
        & Vector256.Create(Vector128.Create(_population.HiddenDegrees.AtSiteOf(node)), Vector128.Create(_people[node].Degree));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreLinked(int node, int other)
    {
        (int fewer, int more) = _people[node].Degree < _people[other].Degree ? (node, other) : (other, node);
        int end = FirstEnd(fewer);
        while (end >= 0 && _ends[end].Other != more)
        {
            end = _ends[end].Next;
        }

        return end >= 0;
    }

    private void Link(int node, int other)
    {
        AddEnd(node, other);
        AddEnd(other, node);
    }

    private void AddEnd(int node, int other)
    {
        int list = _population.Classes.AtSiteOf(node) + GrowthPopulation.ClassCount;
        _ends.Add((other, FirstEnd(node)));
        _people[node].NewestEnd = _ends.Count - 1;
        _people[node].Degree++;
        _stubs[list].Add(node);
        _undetectedStubs[list]++;
    }

    /// <summary>All zeros at the start of a run.</summary>
    private struct Person
    {
        public int Degree;
        public int NewestEnd;
        public int PartnerPlusOne;
        public int DetectionRankPlusOne;

        /// <summary>The stubs of earlier holders' edges that are still listed under this place.</summary>
        public int StaleStubs;
        public bool IsAbsent;
    }
}
