using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// A first matching, grown along edges. The node with the most matched neighbours goes next, and takes the free node that keeps
/// the most edges, has the nearest labels and promises the most for its unmatched neighbours. Components with an isomorphic twin
/// go first, so that nothing else takes their nodes.
/// </summary>
internal sealed class GreedyMatching
{
    // What is promised or wasted, in edges. These only steer the search; the reported value is always exact.
    private const float MissingNeighbor = 0.6f;
    private const float SpareNeighbor = 0.2f;
    private const float LowerReach = 0.2f;
    private const float HigherReach = 0.1f;
    private const float OtherComponent = 0.1f;
    private const float SameNearColor = 0.2f;
    private const float SameFarColor = 0.7f;
    private const float Taken = -1e30f;

    private readonly SearchSpace _space;
    private readonly Adjacency _small;
    private readonly Adjacency _large;
    private readonly NodeShapes _smallShapes;
    private readonly NodeShapes _largeShapes;
    private readonly int[] _images;
    private readonly int[] _matchedNeighbors;

    /// <summary>
    /// For each large node: its unmatched neighbours, whether it is taken, and what taking it costs in padding.
    /// </summary>
    private readonly float[] _freeDegrees;
    private readonly float[] _availability;
    private readonly float[] _paddingCosts;
    private readonly PriorityQueue<int, float> _frontier = new();

    /// <param name="images">The pairs to begin with, and −1 for each node that is to be placed.</param>
    public GreedyMatching(SearchSpace space, int[] images)
    {
        _space = space;
        _small = space.Problem.Small;
        _large = space.Problem.Large;
        _smallShapes = new(_small, space.Row);
        _largeShapes = new(_large, space.Row);
        _images = images;
        _matchedNeighbors = new int[_small.NodeCount];
        _freeDegrees = space.Row.NewRow<float>();
        _availability = space.Row.NewRow<float>();
        _paddingCosts = space.Row.NewRow<float>();
        for (int node = 0; node < _large.NodeCount; node++)
        {
            _freeDegrees[node] = _large.Degree(node);
        }

        for (int node = 0; node < images.Length; node++)
        {
            if (images[node] >= 0)
            {
                Take(node, images[node]);
            }
        }
    }

    /// <summary>Fills in the images of the open nodes, which are all that lack one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow(int[] open)
    {
        HashSet<int> twins = [.. _largeShapes.FarColor.AsSpan(0, _large.NodeCount)];
        (float Priority, int Node)[] order = Array.ConvertAll(open, node =>
            (_small.Degree(node) > 0 && twins.Contains(_smallShapes.FarColor[node]) ? -1e6f - Size(node) : -Size(node), node));
        Array.Sort(order);
        foreach ((_, int seed) in order)
        {
            while (_frontier.TryDequeue(out int node, out _))
            {
                if (_images[node] < 0)
                {
                    Place(node, isSeed: false);
                }
            }

            if (_images[seed] < 0)
            {
                Place(seed, isSeed: true);
            }
        }
    }

    private float Size(int node) => _small.Degree(node) + _smallShapes.Reach[node] / 2 + _smallShapes.Component[node] / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int node, bool isSeed)
    {
        _space.Problem.Cancellation.ThrowIfCancellationRequested();
        ScoreRow row = _space.Row;
        float edge = _space.EdgeGain;

        // A node that can keep no edge waits to be a seed, so that it takes nothing from one that can.
        if (!isSeed && !CanKeepAnEdge(node))
        {
            return;
        }

        row.Fill(0, _availability, _paddingCosts);
        row.SubtractDistances(_space.LargeLabels, _space.SmallLabels, node, _space.Ones);
        row.SubtractGap(
            _freeDegrees, _small.Degree(node) - _matchedNeighbors[node], MissingNeighbor * edge, SpareNeighbor * edge);
        row.SubtractGap(_largeShapes.Reach, _smallShapes.Reach[node], LowerReach * edge, HigherReach * edge);
        row.AddWhereEqual(_largeShapes.NearColor, _smallShapes.NearColor[node], SameNearColor * edge);
        row.AddWhereEqual(_largeShapes.FarColor, _smallShapes.FarColor[node], SameFarColor * edge);
        if (isSeed)
        {
            row.SubtractGap(_largeShapes.Component, _smallShapes.Component[node], OtherComponent * edge, OtherComponent * edge);
        }

        _space.AddKeptEdges(node, _images);
        Take(node, _images[node] = row.Best());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int node, int image)
    {
        _availability[image] = Taken;
        foreach (int other in _large[image])
        {
            _freeDegrees[other]--;
            _paddingCosts[other] += _space.PaddingCost;
        }

        foreach (int other in _small[node])
        {
            if (_images[other] < 0)
            {
                _frontier.Enqueue(other, -100 * ++_matchedNeighbors[other] - Size(other));
            }
        }
    }

    private bool CanKeepAnEdge(int node)
    {
        foreach (int other in _small[node])
        {
            if (_images[other] >= 0 && _freeDegrees[_images[other]] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
