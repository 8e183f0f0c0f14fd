using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// Looks for a noisy copy of one graph in another. Pairs with alike surroundings are the seeds of a <see cref="Percolation"/>,
/// and what outlasts its pruning is the core that later ones build on. Work that adds nothing to the core has a budget, so
/// unrelated graphs are soon given up. A forest has no cycles to tell a true seed by, and each lost edge cuts it in two, so there
/// every seed is grown, the likeliest first.
/// </summary>
internal sealed class CopySearch
{
    // Budgets of work for each edge: for each depth of a batch of seeds, for a batch's failed seeds, and for the whole search.
    private const int DepthBudget = 150;
    private const int FailureBudget = 100;
    private const int SearchBudget = 600;

    /// <summary>For one percolation. It cuts short those among hubs and in dense graphs.</summary>
    private const int GrowthBudget = 3000;

    /// <summary>The work of copying and pruning a matching, for each edge.</summary>
    private const int PruningWork = 8;

    /// <summary>Budgets count these edges more, which costs a small graph a few milliseconds.</summary>
    private const int SpareEdges = 300;

    /// <summary>
    /// A forest's budgets are this many times smaller, since its seeds are cheap and <see cref="FastMatcher"/> is quick.
    /// </summary>
    private const int ForestThrift = 4;

    /// <summary>A seed's degrees must have this likelihood ratio.</summary>
    private const double LeastDegreeRatio = 1;

    /// <summary>A percolation that enlarges the core by less than this factor has failed.</summary>
    private const double LeastGrowth = 1.05;

    private readonly MatchProblem _problem;
    private readonly PartialMatching _matching;
    private readonly PartialMatching _core;
    private readonly NeighborhoodLikelihood _likelihood;
    private readonly Percolation _percolation;
    private readonly bool _isForest;

    /// <summary>The edges that budgets count.</summary>
    private readonly long _edges;

    /// <summary>The nodes that have not yet been tried as seeds, by falling degree.</summary>
    private readonly Queue<int> _roots;
    private long _spent;

    private CopySearch(SearchSpace space, bool isForest)
    {
        _isForest = isForest;
        _problem = space.Problem;
        _matching = new(_problem);
        _core = new(_problem);
        _likelihood = new(space, _matching);
        _percolation = new(_problem, _matching, _likelihood, depth: isForest ? 3 : 2);
        Adjacency small = _problem.Small;
        _edges = isForest ? small.EdgeCount / ForestThrift + 1 : small.EdgeCount + SpareEdges;
        _roots = new(Enumerable.Range(0, small.NodeCount).Where(node => small.Degree(node) > 1).OrderByDescending(small.Degree));
    }

    /// <returns>A whole matching, or null if nothing grew.</returns>
    public static int[]? Solve(SearchSpace space, bool isForest)
    {
        int[]? images = new CopySearch(space, isForest).Search();
        if (images is not null)
        {
            new GreedyMatching(space, images).Grow([.. Enumerable.Range(0, images.Length).Where(node => images[node] < 0)]);
            new SwapSearch(space, images).Improve(kicks: 0);
        }

        return images;
    }

    private int[]? Search()
    {
        while (_spent < SearchBudget * _edges && _roots.Count > 0)
        {
            List<Seed> seeds = NextSeeds();
            if (_isForest)
            {
                TrustSeeds(seeds);
            }
            else
            {
                TrySeeds(seeds);
            }
        }

        if (_matching.Count == 0)
        {
            return null;
        }

        Allow(GrowthBudget);
        _percolation.Grow();
        return _matching.Images;
    }

    /// <summary>
    /// Pairs of the next roots with every free place. At each depth the best are looked at again, and ranked anew.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Seed> NextSeeds()
    {
        List<Seed> seeds = [];
        Allow(DepthBudget);
        while (!_likelihood.IsSpent && _roots.TryDequeue(out int node))
        {
            for (int place = 0; _matching.Images[node] < 0 && place < _problem.Large.NodeCount; place++)
            {
                _likelihood.Work++;
                if (_matching.AreFree(node, place) && _likelihood.OfDegrees(node, place) > LeastDegreeRatio)
                {
                    seeds.Add(new(node, place, _likelihood.LogRatio(node, place, depth: 2)));
                }
            }
        }

        _spent += _likelihood.Work;
        seeds.Sort();
        for (int depth = 3; depth <= NeighborhoodLikelihood.MostDepth; depth++)
        {
            Allow(DepthBudget);
            int count = 0;
            for (; count < seeds.Count && !_likelihood.IsSpent; count++)
            {
                Seed seed = seeds[count];
                seeds[count] = seed with { LogRatio = _likelihood.LogRatio(seed.Node, seed.Place, depth) };
            }

            _spent += _likelihood.Work;
            seeds.Sort(0, count, null);
        }

        return seeds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrustSeeds(List<Seed> seeds)
    {
        Allow(GrowthBudget);
        foreach ((int node, int place, _) in seeds)
        {
            if (_matching.AreFree(node, place))
            {
                _percolation.GrowFrom(node, place);
            }
        }
    }

    private void TrySeeds(List<Seed> seeds)
    {
        long limit = _spent + FailureBudget * _edges;
        foreach ((int node, int place, _) in seeds.TakeWhile(_ => _spent < limit))
        {
            if (!_matching.AreFree(node, place))
            {
                continue;
            }

            Allow(GrowthBudget);
            _percolation.GrowFrom(node, place);
            while (EnlargeCore())
            {
                Allow(GrowthBudget);
                _percolation.Grow();
            }

            _spent += _likelihood.Work + PruningWork * _edges;
        }
    }

    /// <summary>Prunes the matching, and keeps the larger of it and the core as both.</summary>
    /// <returns>Whether it is worth growing again.</returns>
    private bool EnlargeCore()
    {
        _percolation.Prune();
        bool hasGrown = _matching.Count > LeastGrowth * _core.Count;
        if (_matching.Count > _core.Count)
        {
            _matching.CopyTo(_core);
        }
        else
        {
            _core.CopyTo(_matching);
        }

        return hasGrown;
    }

    private void Allow(int budget) => _likelihood.Allow(budget * _edges);

    private readonly record struct Seed(int Node, int Place, double LogRatio) : IComparable<Seed>
    {
        /// <summary>The likeliest first. Ties are broken, so that no sort's own order shows.</summary>
        public int CompareTo(Seed other) =>
            LogRatio != other.LogRatio ? other.LogRatio.CompareTo(LogRatio) : (Node, Place).CompareTo((other.Node, other.Place));
    }
}
