using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiPS.Graphs;
using static EpiPS.Matching.SquareMatrix;

namespace EpiPS.Matching;

/// <summary>
/// A whole matching, kept so that every exchange of one node can be priced at once. An exchange swaps the occupants of two
/// places, that is large nodes, one of which may be vacant.
/// </summary>
internal sealed class Exchanges
{
    /// <summary>A gain below this is rounding.</summary>
    public const float Noise = 1e-5f;

    private readonly SearchSpace _space;
    private readonly Adjacency _small;
    private readonly Adjacency _large;
    private readonly int[] _images;

    // For each place: 1 if occupied; its occupant's labels, their cost, the edges kept and the gain of both; its occupied
    // neighbours; and, while it is vacant, the (negative) gain of filling it.
    private readonly float[] _occupied;
    private readonly float[][] _occupantLabels;
    private readonly float[] _labelCosts;
    private readonly int[] _kept;
    private readonly float[] _held;
    private readonly int[] _occupiedNeighbors;
    private readonly float[] _fillGains;

    // Each graph's rows of neighbours, as places. They are padded, so that a row can be copied in whole vectors.
    private readonly int[] _largeRows;
    private readonly int[] _smallRows;

    /// <summary>For each slot of the small graph, the slot of the same edge in its other end's row.</summary>
    private readonly int[] _twinSlots;

    /// <summary>All zeros but at the neighbours of a place: 1 while a node comes there, and −1 while one goes.</summary>
    private readonly int[] _isNext;

    // The places where an exchange gains on edges, some more than once, and each entry's gain. Their sums by place are all zeros
    // but while one node's exchanges are priced.
    private readonly int[] _bonusPlaces;
    private readonly float[] _bonusAmounts;
    private readonly float[] _bonuses;

    /// <param name="images">Changed in place by each swap.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Exchanges(SearchSpace space, int[] images)
    {
        _space = space;
        _small = space.Problem.Small;
        _large = space.Problem.Large;
        _images = images;
        Occupants = new int[_large.NodeCount];
        _occupied = space.Row.NewRow<float>();
        _occupantLabels = Array.ConvertAll(space.SmallLabels, _ => space.Row.NewRow<float>());
        _labelCosts = new float[_large.NodeCount];
        _kept = new int[_large.NodeCount + 1];
        _held = space.Row.NewRow<float>();
        _occupiedNeighbors = new int[_large.NodeCount];
        _fillGains = space.Row.NewRow<float>();
        _largeRows = new int[_large.Neighbors.Length + VectorWidth];
        _smallRows = new int[_small.Neighbors.Length + VectorWidth];
        _twinSlots = new int[_small.Neighbors.Length];
        _isNext = new int[_large.NodeCount + 1];
        _bonusPlaces = new int[_largeRows.Length + _smallRows.Length + _large.NodeCount];
        _bonusAmounts = new float[_bonusPlaces.Length];
        _bonuses = new float[_large.NodeCount];
        _large.Neighbors.CopyTo(_largeRows, 0);
        Array.Fill(_smallRows, Nowhere);
        Array.Fill(Occupants, -1);

        // Rows ascend, so each node is met in its neighbours' rows in the order of its own.
        int[] next = [.. _small.Offsets];
        for (int slot = 0; slot < _twinSlots.Length; slot++)
        {
            _twinSlots[slot] = next[_small.Neighbors[slot]]++;
        }

        for (int node = 0; node < images.Length; node++)
        {
            Enter(node, images[node]);
        }

        for (int place = 0; place < _large.NodeCount; place++)
        {
            Reprice(place);
        }
    }

    /// <summary>The small node at each place, or −1.</summary>
    public int[] Occupants { get; }

    /// <summary>The place of a node that is between two.</summary>
    private int Nowhere => _large.NodeCount;

    /// <summary>The place whose occupant this node had best be exchanged with, or −1 if no exchange gains.</summary>
    /// <param name="locked">A place to leave out, or −1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Best(int node, int locked) =>
        // Without a bonus, the other occupant gains at most the largest label cost, which seldom makes up for a lost edge.
        Leaving(_images[node]) + _space.MostLabelCost > Noise ? Scan(node, locked) : BestNearby(node, locked, Noise);

    /// <summary>The best of the exchanges that make an edge, or −1 if none gains more than the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestNearby(int node, int locked, float least)
    {
        int home = _images[node];
        float leaving = Leaving(home);
        int best = -1;
        float most = least;
        int count = Shortlist(SumBonuses(node, home), least - leaving - Noise);
        for (int entry = 0; entry < count; entry++)
        {
            (int place, float bonus) = (_bonusPlaces[entry], _bonusAmounts[entry]);
            float score = bonus + _fillGains[place] - _held[place] + (Occupants[place] < 0 ? leaving : -_held[home]);
            if (score > most && place != home && place != locked)
            {
                score -= _space.LabelCost(node, place) + (Occupants[place] < 0 ? 0 : _space.LabelCost(Occupants[place], home));
                if (score > most)
                {
                    best = place;
                    most = score;
                }
            }
        }

        return best;
    }

    /// <summary>
    /// Clears the bonuses, and keeps the entries whose sum exceeds what their occupant holds by more than the least. A place that
    /// is listed again has given up its bonus by then.
    /// </summary>
    /// <returns>How many entries are left, each now with its sum.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Shortlist(ReadOnlySpan<int> listed, float least)
    {
        ref float bonuses = ref _bonuses[0];
        ref float held = ref _held[0];
        int count = 0;
        foreach (int place in listed)
        {
            float bonus = Unsafe.Add(ref bonuses, place);
            Unsafe.Add(ref bonuses, place) = 0;
            if (bonus - Unsafe.Add(ref held, place) > least)
            {
                _bonusPlaces[count] = place;
                _bonusAmounts[count++] = bonus;
            }
        }

        return count;
    }

    /// <summary>The gain of one exchange, worked out on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Gain(int node, int place)
    {
        int home = _images[node];
        int other = Occupants[place];
        float gain = _space.EdgeGain * Kept(node, place) - _space.LabelCost(node, place) - _held[home];
        bool areAdjacent = _large.HasEdge(home, place);
        return other < 0
            ? gain + _space.PaddingCost * (_occupiedNeighbors[home] - _occupiedNeighbors[place] + (areAdjacent ? 1 : 0))
            : gain
                + _space.EdgeGain * (Kept(other, home) + (areAdjacent && _small.HasEdge(node, other) ? 2 : 0))
                - _space.LabelCost(other, home)
                - _held[place];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Swap(int first, int second)
    {
        int one = Leave(first);
        int other = Leave(second);
        Enter(other, first);
        Enter(one, second);
        foreach (int place in (ReadOnlySpan<int>)[first, second])
        {
            Reprice(place);
            foreach (int next in _large[place])
            {
                Reprice(next);
            }
        }
    }

    /// <summary>The gain of leaving a place vacant.</summary>
    private float Leaving(int home) => _space.PaddingCost * _occupiedNeighbors[home] - _held[home];

    private int Kept(int node, int place) => _space.Problem.EdgesKept(node, place, _images);

    /// <summary>Scores the exchange with every place, in one vector scan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(int node, int locked)
    {
        ScoreRow row = _space.Row;
        int home = _images[node];
        float[] scores = row.Scores;
        float vacating = _space.PaddingCost * _occupiedNeighbors[home];
        row.Fill(vacating - _held[home], _fillGains, _held);
        if (vacating > 0)
        {
            row.Add(_occupied, -vacating);
        }

        row.SubtractDistances(_space.LargeLabels, _space.SmallLabels, node, _space.Ones);
        row.SubtractDistances(_occupantLabels, _space.LargeLabels, home, _occupied);
        foreach (int place in SumBonuses(node, home))
        {
            scores[place] += _bonuses[place];
            _bonuses[place] = 0;
        }

        scores[home] = scores[locked < 0 ? home : locked] = 0;
        return row.Best() is var best && scores[best] > Noise ? best : -1;
    }

    /// <summary>
    /// Finds the few places where an exchange gains on edges, and by how much. Rows are short and of every length, so a loop over
    /// each would mostly wait on its last branch; they are strung together in vectors, and summed in one loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> SumBonuses(int node, int home)
    {
        Vector256<float> edge = Vector256.Create(_space.EdgeGain);
        ref int places = ref _bonusPlaces[0];
        ref float amounts = ref _bonusAmounts[0];
        int count = 0;
        foreach (int image in _smallRows.AsSpan(_small.Offsets[node], _small.Degree(node)))
        {
            int start = _large.Offsets[image];
            int length = _large.Offsets[image + 1] - start;
            for (int done = 0; done < length; done += VectorWidth)
            {
                Vector256.LoadUnsafe(ref _largeRows[start + done]).StoreUnsafe(ref places, (nuint)(count + done));
                edge.StoreUnsafe(ref amounts, (nuint)(count + done));
            }

            count += length;
        }

        foreach (int next in _large[home])
        {
            int neighbor = Occupants[next];
            if (neighbor < 0)
            {
                // Home is one of this place's occupied neighbours, but will not be.
                _bonusPlaces[count] = next;
                _bonusAmounts[count++] = _space.PaddingCost;
                continue;
            }

            // Whoever is linked to this neighbour would keep that edge at home. An edge between the two who swap survives,
            // though both held values count it as lost.
            int start = _small.Offsets[neighbor];
            int length = _small.Offsets[neighbor + 1] - start;
            for (int done = 0; done < length; done += VectorWidth)
            {
                Vector256<int> images = Vector256.LoadUnsafe(ref _smallRows[start + done]);
                Vector256<int> isHome = Vector256.Equals(images, Vector256.Create(home));
                Vector256.ConditionalSelect(isHome, Vector256.Create(next), images)
                    .StoreUnsafe(ref places, (nuint)(count + done));
                (edge + (edge & isHome.AsSingle())).StoreUnsafe(ref amounts, (nuint)(count + done));
            }

            count += length;
        }

        ReadOnlySpan<int> listed = _bonusPlaces.AsSpan(0, count);
        ref float bonuses = ref _bonuses[0];
        for (int entry = 0; entry < listed.Length; entry++)
        {
            Unsafe.Add(ref bonuses, listed[entry]) += Unsafe.Add(ref amounts, entry);
        }

        return listed;
    }

    /// <returns>The node that was there, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Leave(int place)
    {
        int node = Occupants[place];
        if (node >= 0)
        {
            Occupants[place] = -1;
            _occupied[place] = 0;
            _labelCosts[place] = 0;
            TellNeighbors(node, place, change: -1);
        }

        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int node, int place)
    {
        if (node < 0)
        {
            return;
        }

        _images[node] = place;
        Occupants[place] = node;
        _occupied[place] = 1;
        _labelCosts[place] = _space.LabelCost(node, place);
        for (int label = 0; label < _occupantLabels.Length; label++)
        {
            _occupantLabels[label][place] = _space.SmallLabels[label][node];
        }

        TellNeighbors(node, place, change: 1);
    }

    /// <param name="change">1 as the node comes, and −1 as it goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TellNeighbors(int node, int place, int change)
    {
        ReadOnlySpan<int> around = _large[place];
        foreach (int next in around)
        {
            _occupiedNeighbors[next] += change;
            _isNext[next] = change;
        }

        int shown = change > 0 ? place : Nowhere;
        int kept = 0;
        for (int slot = _small.Offsets[node]; slot < _small.Offsets[node + 1]; slot++)
        {
            int image = _smallRows[slot];
            _kept[image] += _isNext[image];
            kept += _isNext[image];
            _smallRows[_twinSlots[slot]] = shown;
        }

        _kept[place] += kept;
        foreach (int next in around)
        {
            _isNext[next] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reprice(int place)
    {
        _held[place] = _space.EdgeGain * _kept[place] - _labelCosts[place];
        _fillGains[place] = (_occupied[place] - 1) * _space.PaddingCost * _occupiedNeighbors[place];
    }
}
