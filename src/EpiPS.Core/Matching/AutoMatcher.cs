using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// The best of <see cref="FastMatcher"/>, of a <see cref="CopySearch"/> and, on dense graphs, of <see cref="SoftMatching"/>,
/// after a last search by swaps. It stops at the first matching that none can beat.
/// </summary>
internal static class AutoMatcher
{
    /// <summary>A graph with fewer cycles than this for each edge counts as a forest.</summary>
    private const double ForestCycles = 0.2;

    /// <summary>From this mean degree on, Fast takes longer than one relaxation.</summary>
    private const double DenseDegree = 12;

    /// <summary>
    /// Sparse graphs get one relaxation if a person has contact with this share of the others. It is then quick, and finds
    /// copies among close-knit groups, whose neighbourhoods are far from trees.
    /// </summary>
    private const double CloseKnitShare = 0.025;

    /// <summary>Up to this order a search costs next to nothing, and is not cut short.</summary>
    private const int SmallOrder = 100;

    /// <summary>A relaxation takes 12 bytes for each pair of people: 770 MB here.</summary>
    private const int MostOrder = 8000;
    private const int KicksPerNode = 2;
    private const int Sweeps = 40;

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
        if (problem.EdgeGain == 0 || problem.Small.EdgeCount == 0)
        {
            return FastMatcher.Solve(problem);
        }

        var space = new SearchSpace(problem);
        bool isForest = IsForest(problem);
        double bound = problem.LowerBound().Objective;
        Candidate best = new([], double.PositiveInfinity);
        foreach (Candidate candidate in Candidates(space, isForest))
        {
            best = Better(best, candidate);
            if (best.Objective <= bound)
            {
                return best.Images;
            }
        }

        if (isForest)
        {
            return best.Images;
        }

        int[] wandered = [.. best.Images];
        new SwapSearch(space, wandered).Wander(Sweeps);
        return Better(best, Scored(problem, wandered)).Images;
    }

    private static bool IsForest(MatchProblem problem)
    {
        static bool HasFewCycles(Adjacency graph) =>
            graph.EdgeCount - graph.NodeCount + graph.Components().Count <= ForestCycles * graph.EdgeCount;

        return HasFewCycles(problem.Small) || HasFewCycles(problem.Large);
    }

    /// <summary>
    /// Whether most of the small graph's people have a label or a time of detection that none in the large one has. Then
    /// neither is a copy of the other.
    /// </summary>
    public static bool HaveOtherPeople(MatchProblem problem)
    {
        static bool AreOthers(double[] small, double[] large) => 2 * small.Count(large.ToHashSet().Contains) < small.Length;

        return problem.Labels.Small.Zip(problem.Labels.Large, AreOthers).Contains(true)
            || (problem.SmallGraph.FindColumn(NodeColumn.DetectionTime) is { } smallTimes
                && problem.LargeGraph.FindColumn(NodeColumn.DetectionTime) is { } largeTimes
                && AreOthers(smallTimes.Values, largeTimes.Values));
    }

    private static double LinkedDegree(Adjacency graph) =>
        2.0 * graph.EdgeCount / Math.Max(1, Enumerable.Range(0, graph.NodeCount).Count(node => graph.Degree(node) > 0));

    /// <summary>The quickest come first.</summary>
    private static IEnumerable<Candidate> Candidates(SearchSpace space, bool isForest)
    {
        MatchProblem problem = space.Problem;
        int order = problem.Large.NodeCount;
        double degree = Math.Max(LinkedDegree(problem.Small), LinkedDegree(problem.Large));
        IEnumerable<Annealing> annealings = s_annealings.Where(one => order <= one.MostOrder).Select(one => one.Annealing);
        IEnumerable<Candidate> grown = Grown(space, isForest);
        if (degree >= DenseDegree)
        {
            return order <= MostOrder ? Relaxed(space, annealings).Concat(grown) : grown;
        }

        if (order > SmallOrder && HaveOtherPeople(problem))
        {
            return [Scored(problem, FastMatcher.Solve(problem))];
        }

        return degree >= CloseKnitShare * order ? grown.Concat(Relaxed(space, annealings.Take(1))) : grown;
    }

    private static IEnumerable<Candidate> Grown(SearchSpace space, bool isForest)
    {
        yield return Scored(space.Problem, FastMatcher.Solve(space.Problem));
        if (CopySearch.Solve(space, isForest) is { } images)
        {
            yield return Scored(space.Problem, images);
        }
    }

    /// <summary>
    /// The matching of each stage, and of each annealing's last after swaps. It ends once two agree on the best value.
    /// </summary>
    private static IEnumerable<Candidate> Relaxed(SearchSpace space, IEnumerable<Annealing> annealings)
    {
        MatchProblem problem = space.Problem;
        var soft = new SoftMatching(space);
        double least = double.PositiveInfinity;
        foreach (Annealing annealing in annealings)
        {
            int[] last = [];
            foreach (int[] images in soft.Anneal(annealing))
            {
                last = images;
                yield return Scored(problem, images);
            }

            int[] swapped = [.. last];
            new SwapSearch(space, swapped).Improve(KicksPerNode * swapped.Length);
            Candidate polished = Scored(problem, swapped);
            yield return polished;

            if (polished.Objective == least && problem.Small.NodeCount > SmallOrder)
            {
                yield break;
            }

            least = Math.Min(least, polished.Objective);
        }
    }

    private static Candidate Scored(MatchProblem problem, int[] images) => new(images, problem.Score(images).Objective);

    private static Candidate Better(Candidate one, Candidate other) => other.Objective < one.Objective ? other : one;

    private sealed record Candidate(int[] Images, double Objective);
}
