using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Matching;

/// <summary>
/// Improves a matching in place by <see cref="Exchanges"/>. Its draws come from a fixed stream, so the result depends on the
/// graphs alone.
/// </summary>
internal sealed class SwapSearch(SearchSpace space, int[] images)
{
    // The temperatures at which wandering begins and ends, in edges.
    private const double Hottest = 0.3;
    private const double Coldest = 0.1;

    private readonly Adjacency _small = space.Problem.Small;
    private readonly Adjacency _large = space.Problem.Large;
    private readonly Exchanges _exchanges = new(space, images);
    private readonly Queue<int> _pending = new();
    private readonly bool[] _isPending = new bool[images.Length];
    private readonly List<(int, int)> _swaps = [];

    /// <summary>Improves with every node open.</summary>
    public void Improve(int kicks) => Improve([.. Enumerable.Range(0, images.Length)], kicks);

    /// <summary>
    /// Descends from the open nodes; others are looked at once a move comes near them. From that local optimum, kicks force a
    /// lost edge into place and are kept if the search then does no worse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(int[] open, int kicks)
    {
        Array.ForEach(open, Wake);
        Descend(locked: -1);
        RandomStream random = RandomKey.FromSeed(0).Stream();
        for (int kick = 0; kick < kicks; kick++)
        {
            int node = random.NextIndex(images.Length);
            int place = KickTarget(node, ref random);
            if (place < 0 || place == images[node])
            {
                continue;
            }

            _swaps.Clear();
            float gain = _exchanges.Gain(node, place);
            Move(node, place);
            if (gain + Descend(locked: place) < -Exchanges.Noise)
            {
                for (int i = _swaps.Count - 1; i >= 0; i--)
                {
                    _exchanges.Swap(_swaps[i].Item1, _swaps[i].Item2);
                }
            }
        }
    }

    /// <summary>
    /// Moves random nodes to their best other place, even at a loss, by Metropolis's rule at a falling temperature. Between
    /// unrelated graphs most exchanges gain nothing, and this crosses those plateaus far more cheaply than kicks do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wander(int sweeps)
    {
        RandomStream random = RandomKey.FromSeed(0).Stream();
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            space.Problem.Cancellation.ThrowIfCancellationRequested();
            double temperature = space.EdgeGain * (Hottest + (Coldest - Hottest) * sweep / sweeps);
            for (int i = 0; i < images.Length; i++)
            {
                int node = random.NextIndex(images.Length);
                int place = _exchanges.BestNearby(node, locked: -1, least: (float)(-temperature * random.NextExponential()));
                if (place >= 0)
                {
                    _exchanges.Swap(images[node], place);
                }
            }
        }

        Improve(kicks: 0);
    }

    /// <summary>A place next to the image of a neighbour whose edge is lost; on tiny graphs, any place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KickTarget(int node, ref RandomStream random)
    {
        if (_small.Degree(node) > 0 && images[_small[node][random.NextIndex(_small.Degree(node))]] is var anchor
            && _large.Degree(anchor) > 0 && !_large.HasEdge(anchor, images[node]))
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
            space.Problem.Cancellation.ThrowIfCancellationRequested();
            _isPending[node] = false;
            if (images[node] != locked
                && _exchanges.Best(node, locked) is >= 0 and var place
                && _exchanges.Gain(node, place) is > Exchanges.Noise and var gain)
            {
                total += gain;
                Move(node, place);
            }
        }

        return total;
    }

    /// <summary>Makes an exchange, and wakes all whose own it may have changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int node, int target)
    {
        int home = images[node];
        _exchanges.Swap(home, target);
        _swaps.Add((home, target));
        int[] occupants = _exchanges.Occupants;
        foreach (int place in (ReadOnlySpan<int>)[home, target])
        {
            Wake(occupants[place]);
            foreach (int next in _large[place])
            {
                Wake(occupants[next]);
            }

            foreach (int neighbor in occupants[place] >= 0 ? _small[occupants[place]] : [])
            {
                Wake(neighbor);
            }
        }
    }

    /// <param name="node">Or −1 for nobody.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake(int node)
    {
        if (node >= 0 && !_isPending[node])
        {
            _isPending[node] = true;
            _pending.Enqueue(node);
        }
    }
}
