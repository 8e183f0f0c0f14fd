using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// Spreads a partial matching along edges, the surest pair first. From one true pair it covers most of a noisy copy, and closes
/// many cycles. From a false one it grows little but trees, which pruning takes away.
/// </summary>
/// <param name="depth">How far a pair's surroundings are compared.</param>
internal sealed class Percolation(MatchProblem problem, PartialMatching matching, NeighborhoodLikelihood likelihood, int depth)
{
    private const double LeastOdds = 0.01;

    /// <summary>A pair is not looked at if its degrees have a lower likelihood ratio.</summary>
    private const double LeastDegreeRatio = 0.01;

    /// <summary>A matched pair of hubs proposes no pairs if it would be more than these.</summary>
    private const int MostProposals = 40_000;

    /// <summary>A pair outlasts pruning if it keeps this share of the edges that it could.</summary>
    private const double LeastKept = 0.65;

    private readonly Adjacency _small = problem.Small;
    private readonly Adjacency _large = problem.Large;
    private readonly PriorityQueue<int, double> _frontier = new();

    /// <summary>For each node in the frontier, its best place and that place's priority.</summary>
    private readonly (int Place, double Priority)[] _offers = new (int, double)[problem.Small.NodeCount];

    /// <summary>For each place, the edges that one node would keep there. All zeros between offers.</summary>
    private readonly int[] _witnesses = new int[problem.Large.NodeCount];
    private readonly List<int> _places = [];

    /// <summary>Grows from every matched pair, until no pair is likely enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow()
    {
        for (int node = 0; node < _small.NodeCount; node++)
        {
            Offer(node);
        }

        Spread();
    }

    /// <summary>Adds a pair, and grows from that alone.</summary>
    public void GrowFrom(int node, int place)
    {
        Take(node, place);
        Spread();
    }

    /// <summary>Leaves the pairs that keep most of their edges, and of those the ones that lie on or between cycles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prune()
    {
        int[] images = matching.Images;
        var doomed = new Stack<int>();
        for (int node = 0; node < images.Length; node++)
        {
            if (images[node] >= 0
                && Kept(node) < Math.Max(2, LeastKept * Math.Min(_small.Degree(node), _large.Degree(images[node]))))
            {
                doomed.Push(node);
            }
        }

        while (doomed.TryPop(out int node))
        {
            if (images[node] < 0)
            {
                continue;
            }

            matching.Remove(node);
            foreach (int other in _small[node])
            {
                if (images[other] >= 0 && Kept(other) < 2)
                {
                    doomed.Push(other);
                }
            }
        }
    }

    private int Kept(int node) => problem.EdgesKept(node, matching.Images[node], matching.Images);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread()
    {
        while (!likelihood.IsSpent && _frontier.TryDequeue(out int node, out double priority))
        {
            (int place, double latest) = _offers[node];
            if (priority != latest)
            {
                continue;
            }

            if (matching.AreFree(node, place))
            {
                Take(node, place);
            }
            else
            {
                Offer(node);
            }
        }

        _frontier.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int node, int place)
    {
        matching.Add(node, place);
        foreach (int other in _small[node])
        {
            Offer(other);
        }
    }

    /// <summary>Queues a free node by the odds of its best place, against its other places and against being elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int node)
    {
        if (matching.Images[node] >= 0 || likelihood.IsSpent)
        {
            return;
        }

        int mostWitnesses = ListPlaces(node);
        int best = -1;
        double logBest = double.NegativeInfinity;
        double logRest = Math.Log(_large.NodeCount);
        foreach (int place in CollectionsMarshal.AsSpan(_places))
        {
            if (_witnesses[place] == mostWitnesses)
            {
                double logRatio = likelihood.LogRatio(node, place, depth);
                logRest = LogSum(logRest, Math.Min(logRatio, logBest));
                if (logRatio > logBest)
                {
                    best = place;
                    logBest = logRatio;
                }
            }

            _witnesses[place] = 0;
        }

        _offers[node] = (best, logRest - logBest);
        if (logBest - logRest > Math.Log(LeastOdds))
        {
            _frontier.Enqueue(node, _offers[node].Priority);
        }
    }

    /// <summary>Lists the free places where the node would keep an edge, and gives the most that it would keep at one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListPlaces(int node)
    {
        int most = 0;
        _places.Clear();
        foreach (int other in _small[node])
        {
            int image = matching.Images[other];
            if (image < 0 || (long)_small.Degree(other) * _large.Degree(image) > MostProposals)
            {
                continue;
            }

            likelihood.Work += _large.Degree(image);
            foreach (int place in _large[image])
            {
                if (matching.Occupants[place] < 0 && likelihood.OfDegrees(node, place) >= LeastDegreeRatio)
                {
                    if (_witnesses[place]++ == 0)
                    {
                        _places.Add(place);
                    }

                    most = Math.Max(most, _witnesses[place]);
                }
            }
        }

        return most;
    }

    private static double LogSum(double one, double other)
    {
        const double NegligibleGap = 5;
        double gap = Math.Abs(one - other);
        return Hardware.Max(one, other) + (gap < NegligibleGap ? Math.Log(1 + Math.Exp(-gap)) : 0);
    }
}
