using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// The best of <see cref="FastMatcher"/> and of <see cref="SoftMatching"/> under several settings. It stops at the first matching
/// that none can beat.
/// </summary>
internal static class AutoMatcher
{
    /// <summary>Graphs whose linked people have fewer contacts than this are nearly forests, where Fast does better.</summary>
    private const double SparseDegree = 2.6;

    /// <summary>Up to this order a relaxation costs next to nothing, and is tried on those too.</summary>
    private const int SmallOrder = 100;

    /// <summary>From this mean degree on, Fast takes longer than one relaxation.</summary>
    private const double DenseDegree = 12;

    /// <summary>Above this order a relaxation takes seconds, and gains little on sparse graphs of different people.</summary>
    private const int LargeOrder = 1000;

    /// <summary>A relaxation takes 12 bytes for each pair of people: 770 MB here.</summary>
    private const int MostOrder = 8000;
    private const int KicksPerNode = 2;

    /// <summary>
    /// Each is tried up to an order. They differ in how far they trust the profiles, and in how soon they harden.
    /// </summary>
    private static readonly (Annealing Annealing, int MostOrder)[] s_annealings =
    [
        (new(ProfileWeight: 1, Sharpness: 2, Stages: 4, StepsPerStage: 8), MostOrder),
        (new(ProfileWeight: 0.3f, Sharpness: 3, Stages: 8, StepsPerStage: 8), 2000),
        (new(ProfileWeight: 1, Sharpness: 1, Stages: 8, StepsPerStage: 8), 1000),
        (new(ProfileWeight: 0.6f, Sharpness: 2, Stages: 15, StepsPerStage: 10), 500),
        (new(ProfileWeight: 2, Sharpness: 1, Stages: 8, StepsPerStage: 8), 500),
    ];

    public static int[] Solve(MatchProblem problem)
    {
        double degree = Math.Max(LinkedDegree(problem.Small), LinkedDegree(problem.Large));
        int order = problem.Large.NodeCount;
        bool isNearForest = degree < SparseDegree && order > SmallOrder;
        bool isUnrelated = degree < DenseDegree && order > LargeOrder && HaveOtherPeople(problem);
        if (problem.EdgeGain == 0 || problem.Small.EdgeCount == 0 || order > MostOrder || isNearForest || isUnrelated)
        {
            return FastMatcher.Solve(problem);
        }

        IEnumerable<int[]> fast = Enumerable.Repeat(problem, 1).Select(same => FastMatcher.Solve(same));
        double bound = problem.LowerBound().Objective;
        int[] best = [];
        double least = double.PositiveInfinity;
        foreach (int[] images in degree < DenseDegree ? fast.Concat(Relaxed(problem)) : Relaxed(problem).Concat(fast))
        {
            double objective = problem.Score(images).Objective;
            if (objective < least)
            {
                best = images;
                least = objective;
            }

            if (least <= bound)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Whether, in some label, most of the small graph's people have a value that nobody in the large one has.</summary>
    private static bool HaveOtherPeople(MatchProblem problem) => problem.Labels.Small
        .Zip(problem.Labels.Large, (small, large) => small.Count(large.ToHashSet().Contains))
        .Any(shared => 2 * shared < problem.Small.NodeCount);

    private static double LinkedDegree(Adjacency graph) =>
        2.0 * graph.EdgeCount / Math.Max(1, Enumerable.Range(0, graph.NodeCount).Count(node => graph.Degree(node) > 0));

    /// <summary>
    /// The matching of each stage, and of each annealing's last after swaps. It ends once two agree on the best value.
    /// </summary>
    private static IEnumerable<int[]> Relaxed(MatchProblem problem)
    {
        var space = new SearchSpace(problem);
        var soft = new SoftMatching(space);
        int[] nodes = [.. Enumerable.Range(0, problem.Small.NodeCount)];
        double least = double.PositiveInfinity;
        foreach ((Annealing annealing, _) in s_annealings.Where(one => problem.Large.NodeCount <= one.MostOrder))
        {
            int[] last = [];
            foreach (int[] images in soft.Anneal(annealing))
            {
                yield return last = images;
            }

            int[] polished = [.. last];
            new SwapSearch(space, polished).Improve(nodes, KicksPerNode * nodes.Length);
            yield return polished;

            double objective = problem.Score(polished).Objective;
            if (objective == least && nodes.Length > SmallOrder)
            {
                yield break;
            }

            least = Math.Min(least, objective);
        }
    }
}
