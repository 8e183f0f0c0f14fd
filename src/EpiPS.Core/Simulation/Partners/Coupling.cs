using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>One partnership between the holders of two places.</summary>
internal readonly record struct Couple(int One, int Other, double Start);

/// <summary>
/// Partnerships that form and end. Each ends at one rate. People seek a partner at a rate that depends on how many they have, and
/// are found in proportion to that same rate. So they are kept in bins by group and degree, and a draw takes constant time.
/// </summary>
internal sealed class Coupling : PartnerNetwork
{
    /// <summary>
    /// The start is paired to the wanted degrees. So many mean durations before the run even out what that leaves.
    /// </summary>
    private const double WarmUp = 2;

    private readonly CouplingRule _rule;
    private readonly List<Couple> _couples;

    /// <summary>By group and then by degree.</summary>
    private readonly List<int>[] _bins;

    /// <summary>For each group, the sum of its people's rates of seeking.</summary>
    private readonly double[] _seeking;
    private readonly double _endingRate;
    private (int Degree, int PlaceInBin)[] _people;

    /// <summary>For each person and slot, the number of the couple.</summary>
    private int[] _slots;

    public Coupling(PersonOutbreak outbreak, int layer, CouplingRule rule, Coupling? earlier)
        : base(outbreak, layer, earlier)
    {
        _rule = rule;
        _couples = [.. earlier?._couples ?? []];
        _bins = [.. Enumerable.Range(0, rule.GroupCount * rule.Shares.Length).Select(bin => earlier?._bins[bin].ToList() ?? [])];
        _seeking = earlier?._seeking.ToArray() ?? new double[rule.GroupCount];
        _people = earlier?._people.ToArray() ?? new (int, int)[outbreak.Places];
        _slots = earlier?._slots.ToArray() ?? new int[outbreak.Places * rule.MostPartners];
        if (earlier is null)
        {
            // Before the run nobody dies, so partnerships end at their whole rate.
            double start = outbreak.Time - WarmUp * rule.Partnership.MeanDuration;
            _endingRate = 1 / rule.Partnership.MeanDuration;
            PairEveryone(start);
            DrawNext(start);
            AdvanceTo(outbreak.Time);
        }

        _endingRate = rule.EndingRate;
        DrawNext(outbreak.Time);
    }

    public override bool LinksSites => false;

    public IReadOnlyList<Couple> Couples => _couples;

    /// <summary>Told of each partnership that ends, and when.</summary>
    public Action<Couple, double>? Ended { get; set; }

    public int Degree(int node) => _people[node].Degree;

    public override int Slots(int node) => _rule.MostPartners;

    public override int Partner(int node, int slot) =>
        slot < Degree(node) && _couples[SlotsOf(node)[slot]] is var couple ? couple.One + couple.Other - node : -1;

    /// <summary>A newcomer has no partner yet.</summary>
    public void Add(int node, double time)
    {
        AdvanceTo(time);
        if (node >= _people.Length)
        {
            Array.Resize(ref _people, Outbreak.Places);
            Array.Resize(ref _slots, checked(Outbreak.Places * _rule.MostPartners));
        }

        Enter(node, 0);
        DrawNext(time);
    }

    public void Remove(int node, double time)
    {
        AdvanceTo(time);
        while (Degree(node) > 0)
        {
            End(SlotsOf(node)[0], time);
        }

        Leave(node);
        Forget(node);
        DrawNext(time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Step(double time)
    {
        double ending = _couples.Count * _endingRate;
        if (Random.NextDouble() * (ending + TotalSeeking() / 2) < ending)
        {
            End(Random.NextIndex(_couples.Count), time);
        }
        else if (Pick(_seeking, -1) is >= 0 and int group && DrawPartnersGroup(_seeking, group) is >= 0 and int other)
        {
            TryToJoin(DrawPerson(group), DrawPerson(other), time);
        }

        DrawNext(time);
    }

    private void DrawNext(double time) =>
        Next = time + Random.NextExponential() / (_couples.Count * _endingRate + TotalSeeking() / 2);

    private double TotalSeeking()
    {
        double total = 0;
        foreach (double own in _seeking)
        {
            total += own;
        }

        return total;
    }

    /// <summary>Draws everyone's degree, and pairs those ends at random under the rule of mixing.</summary>
    private void PairEveryone(double time)
    {
        List<int>[] ends = Array.ConvertAll(_seeking, _ => new List<int>());
        for (int node = 0; node < Outbreak.Places; node++)
        {
            Enter(node, 0);
            int degree = Pick(_rule.Shares, -1);
            ends[_rule.GroupOf(node)].AddRange(Enumerable.Repeat(node, degree));
        }

        double[] counts = Array.ConvertAll(ends, own => (double)own.Count);
        int Take(int group)
        {
            int place = Random.NextIndex(ends[group].Count);
            int node = ends[group][place];
            ends[group][place] = ends[group][^1];
            ends[group].RemoveAt((int)--counts[group]);
            return node;
        }

        while (Pick(counts, -1) is >= 0 and int group)
        {
            int node = Take(group);
            if (DrawPartnersGroup(counts, group) is >= 0 and int other)
            {
                TryToJoin(node, Take(other), time);
            }
        }
    }

    /// <summary>−1 if the groups that were drawn have nobody.</summary>
    private int DrawPartnersGroup(double[] weights, int own)
    {
        double chance = _rule.GroupCount > 1 ? Random.NextDouble() : 0;
        return chance < _rule.Within ? (weights[own] > 0 ? own : -1) : Pick(weights, chance < _rule.Across ? own : -1);
    }

    /// <summary>A place by its weight, other than the one left out; −1 if none has any.</summary>
    private int Pick(ReadOnlySpan<double> weights, int leftOut)
    {
        double total = 0;
        for (int place = 0; place < weights.Length; place++)
        {
            total += place == leftOut ? 0 : weights[place];
        }

        double point = Random.NextDouble() * total;
        int chosen = -1;
        for (int place = 0; place < weights.Length && point >= 0; place++)
        {
            if (place != leftOut && weights[place] > 0)
            {
                chosen = place;
                point -= weights[place];
            }
        }

        return chosen;
    }

    private int DrawPerson(int group)
    {
        Span<double> weights = stackalloc double[_rule.MostPartners];
        for (int degree = 0; degree < weights.Length; degree++)
        {
            weights[degree] = Bin(group, degree).Count * _rule.Seeking[degree];
        }

        List<int> bin = Bin(group, Pick(weights, -1));
        return bin[Random.NextIndex(bin.Count)];
    }

    private void TryToJoin(int node, int other, double time)
    {
        bool isNew = node != other;
        for (int slot = 0; slot < Degree(node); slot++)
        {
            isNew &= Partner(node, slot) != other;
        }

        if (isNew)
        {
            foreach (int one in (ReadOnlySpan<int>)[node, other])
            {
                SlotsOf(one)[Degree(one)] = _couples.Count;
                ChangeDegree(one, 1);
            }

            _couples.Add(new(node, other, time));
        }
    }

    /// <summary>The last couple takes the number of the one that ends.</summary>
    private void End(int number, double time)
    {
        Couple couple = _couples[number];
        Ended?.Invoke(couple, time);
        Remember(couple.One, couple.Other, time);
        foreach (int node in (ReadOnlySpan<int>)[couple.One, couple.Other])
        {
            Renumber(node, number, SlotsOf(node)[Degree(node) - 1]);
            ChangeDegree(node, -1);
        }

        int last = _couples.Count - 1;
        if (number != last)
        {
            _couples[number] = _couples[last];
            Renumber(_couples[last].One, last, number);
            Renumber(_couples[last].Other, last, number);
        }

        _couples.RemoveAt(last);
    }

    private void Renumber(int node, int from, int to) => SlotsOf(node)[SlotsOf(node).IndexOf(from)] = to;

    private void ChangeDegree(int node, int change)
    {
        Leave(node);
        Enter(node, Degree(node) + change);
    }

    private void Enter(int node, int degree)
    {
        int group = _rule.GroupOf(node);
        _people[node] = (degree, Bin(group, degree).Count);
        Bin(group, degree).Add(node);
        AddUpSeeking(group);
    }

    private void Leave(int node)
    {
        int group = _rule.GroupOf(node);
        List<int> bin = Bin(group, Degree(node));
        bin[_people[node].PlaceInBin] = bin[^1];
        _people[bin[^1]].PlaceInBin = _people[node].PlaceInBin;
        bin.RemoveAt(bin.Count - 1);
        AddUpSeeking(group);
    }

    /// <summary>Afresh each time: a running sum would not come back to exactly 0 where nobody is left to seek.</summary>
    private void AddUpSeeking(int group)
    {
        double total = 0;
        for (int degree = 0; degree < _rule.MostPartners; degree++)
        {
            total += Bin(group, degree).Count * _rule.Seeking[degree];
        }

        _seeking[group] = total;
    }

    private List<int> Bin(int group, int degree) => _bins[group * _rule.Shares.Length + degree];

    private Span<int> SlotsOf(int node) => _slots.AsSpan(node * _rule.MostPartners, _rule.MostPartners);
}
