using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Growth;

// Where people come and go. A place's hidden stubs serve each of its holders, so none is ever deleted. The edges of the dead
// stay, since they count in their partners' degrees and in the observed graph.
internal sealed partial class PartnerPool
{
    /// <summary>
    /// An end that leads to someone who has died holds this less their rank of detection, which is −1 for none.
    /// </summary>
    private const int Departed = -2;

    private bool _isOpen;

    /// <summary>Takes in the free places of a new sheet.</summary>
    private void AddSheet()
    {
        int first = _people.Length;
        Array.Resize(ref _people, first + _population.Classes.Length);
        _people.AsSpan(first).Fill(new() { IsAbsent = true });
        for (int kind = 0; kind < GrowthPopulation.ClassCount; kind++)
        {
            _stubs[kind].AddRange(_population.HiddenStubs[kind].Select(site => first + site));
        }
    }

    public void Admit(int node)
    {
        if (node >= _people.Length)
        {
            AddSheet();
        }

        _people[node].IsAbsent = false;
        (Vector256.Create(_undetectedStubs) + StubsOf(node)).CopyTo(_undetectedStubs);
    }

    public void Bury(int node)
    {
        if (!IsDetected(node))
        {
            (Vector256.Create(_undetectedStubs) - StubsOf(node)).CopyTo(_undetectedStubs);
        }

        for (int end = FirstEnd(node); end >= 0; end = _ends[end].Next)
        {
            CollectionsMarshal.AsSpan(_ends)[end ^ 1].Other = Departed - DetectionRank(node);
            if (_ends[end].Other is >= 0 and int other && _people[other].PartnerPlusOne == node + 1)
            {
                _people[other].PartnerPlusOne = 0;
            }
        }

        _people[node] = new() { IsAbsent = true, StaleStubs = _people[node].StaleStubs + _people[node].Degree };
    }

    /// <summary>Whether a stub that was drawn is of someone living and undetected. A stale one is deleted.</summary>
    private bool IsOnOffer(int list, int place, ref RandomStream random)
    {
        List<int> stubs = _stubs[list];
        ref Person person = ref _people[stubs[place]];
        if (list >= GrowthPopulation.ClassCount && random.NextIndex(person.StaleStubs + person.Degree) < person.StaleStubs)
        {
            person.StaleStubs--;
            stubs[place] = stubs[^1];
            stubs.RemoveAt(stubs.Count - 1);
            return false;
        }

        return person is { IsAbsent: false, DetectionRankPlusOne: 0 };
    }

    private void CopyWhole(PartnerPool other)
    {
        _people = [.. other._people];
        _stubs = Array.ConvertAll(other._stubs, stubs => stubs.ToList());
        other._undetectedStubs.CopyTo(_undetectedStubs, 0);
        _ends.Clear();
        _ends.AddRange(other._ends);
        _detected.AddRange(other._detected);
    }
}
