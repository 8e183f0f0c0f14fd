using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Matching;

/// <summary>
/// Improves a matching by exchanging the occupants of two large nodes, one of which may be vacant. One vector scan prices every
/// exchange of a node. From a local optimum, kicks force a lost edge into place and are kept if the search then does no worse.
/// </summary>
internal sealed class SwapSearch
{
    private const float Noise = 1e-5f;

    private readonly SearchSpace _space;
    private readonly Adjacency _small;
    private readonly Adjacency _large;
    private readonly int[] _images;
    private readonly int[] _occupants;

    // For each large node: 1 if occupied, its occupant's labels, the gain that the occupant has there, its occupied neighbours,
    // and, while it is vacant, the (negative) gain of filling it.
    private readonly float[] _occupied;
    private readonly float[][] _occupantLabels;
    private readonly float[] _held;
    private readonly int[] _occupiedNeighbors;
    private readonly float[] _fillGains;

    // All zeros but while one node's exchanges are priced.
    private readonly float[] _bonuses;
    private readonly List<int> _bonusPlaces = [];

    private readonly Queue<int> _pending = new();
    private readonly bool[] _isPending;
    private readonly List<(int, int)> _swaps = [];

    public SwapSearch(SearchSpace space, int[] images)
    {
        _space = space;
        _small = space.Problem.Small;
        _large = space.Problem.Large;
        _images = images;
        _occupied = space.Row.NewRow<float>();
        _held = space.Row.NewRow<float>();
        _fillGains = space.Row.NewRow<float>();
        _occupants = new int[_large.NodeCount];
        _occupiedNeighbors = new int[_large.NodeCount];
        _isPending = new bool[images.Length];
        _occupantLabels = Array.ConvertAll(space.SmallLabels, _ => space.Row.NewRow<float>());
        _bonuses = new float[_large.NodeCount];
        Array.Fill(_occupants, -1);
        for (int node = 0; node < images.Length; node++)
        {
            Occupy(images[node], node);
        }

        for (int place = 0; place < _large.NodeCount; place++)
        {
            Reprice(place);
        }
    }

    /// <summary>
    /// Improves the images in place, starting from the open nodes; others are looked at once a move or a kick comes near them.
    /// The kicks come from a fixed stream, so the result depends on the graphs alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(int[] open, int kicks)
    {
        Array.ForEach(open, Wake);
        Descend(locked: -1);
        RandomStream random = RandomKey.FromSeed(0).Stream();
        for (int kick = 0; kick < kicks; kick++)
        {
            int node = random.NextIndex(_images.Length);
            int place = KickTarget(node, ref random);
            if (place < 0 || place == _images[node])
            {
                continue;
            }

            _swaps.Clear();
            float gain = Gain(node, place);
            Swap(_images[node], place, wake: true);
            if (gain + Descend(locked: place) < -Noise)
            {
                for (int i = _swaps.Count - 1; i >= 0; i--)
                {
                    Swap(_swaps[i].Item1, _swaps[i].Item2, wake: false);
                }
            }
        }
    }

    /// <summary>A place next to the image of a neighbour whose edge is lost; on tiny graphs, any place.</summary>
    private int KickTarget(int node, ref RandomStream random)
    {
        if (_small.Degree(node) > 0 && _images[_small[node][random.NextIndex(_small.Degree(node))]] is var anchor
            && _large.Degree(anchor) > 0 && !_large.HasEdge(anchor, _images[node]))
        {
            return _large[anchor][random.NextIndex(_large.Degree(anchor))];
        }

        return _large.NodeCount <= ExactMatcher.MostNodes ? random.NextIndex(_large.NodeCount) : -1;
    }

    /// <param name="locked">A place whose occupant stays, since undoing a kick would be the first thing found.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Descend(int locked)
    {
        float total = 0;
        while (_pending.TryDequeue(out int node))
        {
            _space.Problem.Cancellation.ThrowIfCancellationRequested();
            _isPending[node] = false;
            if (_images[node] != locked
                && BestPlace(node, locked) is >= 0 and var place
                && Gain(node, place) is > Noise and var gain)
            {
                total += gain;
                Swap(_images[node], place, wake: true);
            }
        }

        return total;
    }

    /// <summary>The place whose occupant this node had best be exchanged with, or −1 if no exchange gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestPlace(int node, int locked)
    {
        int home = _images[node];
        float leaving = _space.PaddingCost * _occupiedNeighbors[home] - _held[home];
        ListBonuses(node, home);

        // Without a bonus, the other occupant gains at most the largest label cost, which seldom makes up for a lost edge.
        if (leaving + _space.MostLabelCost > Noise)
        {
            return Scan(node, locked);
        }

        int best = -1;
        float most = Noise;
        foreach (int place in CollectionsMarshal.AsSpan(_bonusPlaces))
        {
            // A place that is listed again has given up its bonus by then.
            float score = _bonuses[place] + _fillGains[place] - _held[place] + (_occupants[place] < 0 ? leaving : -_held[home]);
            _bonuses[place] = 0;
            if (score > most && place != home && place != locked)
            {
                score -= _space.LabelCost(node, place) + (_occupants[place] < 0 ? 0 : _space.LabelCost(_occupants[place], home));
                (best, most) = score > most ? (place, score) : (best, most);
            }
        }

        return best;
    }

    /// <summary>Scores the exchange with every place.</summary>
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
        foreach (int place in CollectionsMarshal.AsSpan(_bonusPlaces))
        {
            scores[place] = scores[place] + _bonuses[place];
            _bonuses[place] = 0;
        }

        scores[home] = scores[locked < 0 ? home : locked] = 0;
        return row.Best() is var best && scores[best] > Noise ? best : -1;
    }

    /// <summary>Finds the few places where an exchange gains on edges, and by how much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListBonuses(int node, int home)
    {
        float edge = _space.EdgeGain;
        _bonusPlaces.Clear();
        foreach (int other in _small[node])
        {
            foreach (int place in _large[_images[other]])
            {
                AddBonus(place, edge);
            }
        }

        foreach (int next in _large[home])
        {
            int neighbor = _occupants[next];
            if (neighbor < 0)
            {
                // Home is one of this place's occupied neighbours, but will not be.
                AddBonus(next, _space.PaddingCost);
                continue;
            }

            // Whoever is linked to this neighbour would keep that edge at home. An edge between the two who swap survives,
            // though both held values count it as lost.
            foreach (int other in _small[neighbor])
            {
                AddBonus(other == node ? next : _images[other], other == node ? 2 * edge : edge);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddBonus(int place, float bonus)
    {
        _bonuses[place] += bonus;
        _bonusPlaces.Add(place);
    }

    /// <summary>The gain of one exchange, worked out on its own.</summary>
    private float Gain(int node, int place)
    {
        int home = _images[node];
        int other = _occupants[place];
        float gain = _space.EdgeGain * Kept(node, place) - _space.LabelCost(node, place) - _held[home];
        bool areAdjacent = _large.HasEdge(home, place);
        return other < 0
            ? gain + _space.PaddingCost * (_occupiedNeighbors[home] - _occupiedNeighbors[place] + (areAdjacent ? 1 : 0))
            : gain
                + _space.EdgeGain * (Kept(other, home) + (areAdjacent && _small.HasEdge(node, other) ? 2 : 0))
                - _space.LabelCost(other, home)
                - _held[place];
    }

    private int Kept(int node, int place) => _space.Problem.EdgesKept(node, place, _images);

    private void Swap(int first, int second, bool wake)
    {
        int one = _occupants[first];
        int other = _occupants[second];
        Occupy(first, other);
        Occupy(second, one);
        if (wake)
        {
            _swaps.Add((first, second));
        }

        foreach (int place in (ReadOnlySpan<int>)[first, second])
        {
            Reprice(place, wake);
            foreach (int next in _large[place])
            {
                Reprice(next, wake);
            }

            foreach (int neighbor in wake && _occupants[place] >= 0 ? _small[_occupants[place]] : [])
            {
                Wake(neighbor);
            }
        }
    }

    private void Occupy(int place, int node)
    {
        int change = (node >= 0 ? 1 : 0) - (_occupants[place] >= 0 ? 1 : 0);
        foreach (int next in change == 0 ? [] : _large[place])
        {
            _occupiedNeighbors[next] += change;
        }

        _occupants[place] = node;
        _occupied[place] = node >= 0 ? 1 : 0;
        if (node >= 0)
        {
            _images[node] = place;
            for (int label = 0; label < _occupantLabels.Length; label++)
            {
                _occupantLabels[label][place] = _space.SmallLabels[label][node];
            }
        }
    }

    private void Reprice(int place, bool wake = false)
    {
        int node = _occupants[place];
        _held[place] = node < 0 ? 0 : _space.EdgeGain * Kept(node, place) - _space.LabelCost(node, place);
        _fillGains[place] = node < 0 ? -_space.PaddingCost * _occupiedNeighbors[place] : 0;
        if (wake && node >= 0)
        {
            Wake(node);
        }
    }

    private void Wake(int node)
    {
        if (!_isPending[node])
        {
            _isPending[node] = true;
            _pending.Enqueue(node);
        }
    }
}
