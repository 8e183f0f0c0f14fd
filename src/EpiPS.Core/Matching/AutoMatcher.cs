using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// The best of <see cref="FastMatcher"/> and of <see cref="SoftMatching"/> under several settings. It stops at the first matching
/// that none can beat.
/// </summary>
internal static class AutoMatcher
{
    /// <summary>Graphs whose linked people have fewer contacts than this are nearly forests, where Fast does better.</summary>
    private const double ForestDegree = 2.6;

    /// <summary>Below this, a relaxation gains only where one graph is a noisy copy of the other.</summary>
    private const double SparseDegree = 5;

    /// <summary>Up to this order a relaxation costs next to nothing, and is tried on those too.</summary>
    private const int SmallOrder = 100;

    /// <summary>From this mean degree on, Fast takes longer than one relaxation.</summary>
    private const double DenseDegree = 12;

    /// <summary>Above this order a relaxation takes seconds, and graphs count as sparse up to the dense degree.</summary>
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
        if (IsLeftToFast(problem, degree))
        {
            return FastMatcher.Solve(problem);
        }

        double bound = problem.LowerBound().Objective;
        Candidate best = new([], double.PositiveInfinity);
        foreach (Candidate candidate in Candidates(problem, isFastFirst: degree < DenseDegree))
        {
            best = candidate.Objective < best.Objective ? candidate : best;
            if (best.Objective <= bound)
            {
                break;
            }
        }

        return best.Images;
    }

    private static bool IsLeftToFast(MatchProblem problem, double degree)
    {
        int order = problem.Large.NodeCount;
        if (problem.EdgeGain == 0 || problem.Small.EdgeCount == 0 || order > MostOrder)
        {
            return true;
        }

        bool isSparse = degree < (order > LargeOrder ? DenseDegree : SparseDegree);
        return order > SmallOrder && (degree < ForestDegree || (isSparse && HaveOtherPeople(problem)));
    }

    /// <summary>
    /// Whether most of the small graph's people have a label or a time of detection that none in the large one has.
    /// </summary>
    private static bool HaveOtherPeople(MatchProblem problem)
    {
        static bool AreOthers(double[] small, double[] large) => 2 * small.Count(large.ToHashSet().Contains) < small.Length;

        return problem.Labels.Small.Zip(problem.Labels.Large, AreOthers).Contains(true)
            || (problem.SmallGraph.FindColumn(NodeColumn.DetectionTime) is { } smallTimes
                && problem.LargeGraph.FindColumn(NodeColumn.DetectionTime) is { } largeTimes
                && AreOthers(smallTimes.Values, largeTimes.Values));
    }

    private static double LinkedDegree(Adjacency graph) =>
        2.0 * graph.EdgeCount / Math.Max(1, Enumerable.Range(0, graph.NodeCount).Count(node => graph.Degree(node) > 0));

    private static IEnumerable<Candidate> Candidates(MatchProblem problem, bool isFastFirst)
    {
        if (isFastFirst)
        {
            yield return Scored(problem, FastMatcher.Solve(problem));
        }

        foreach (Candidate candidate in Relaxed(problem))
        {
            yield return candidate;
        }

        if (!isFastFirst)
        {
            yield return Scored(problem, FastMatcher.Solve(problem));
        }
    }

    /// <summary>
    /// The matching of each stage, and of each annealing's last after swaps. It ends once two agree on the best value.
    /// </summary>
    private static IEnumerable<Candidate> Relaxed(MatchProblem problem)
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
                last = [.. images];
                yield return Scored(problem, images);
            }

            new SwapSearch(space, last).Improve(nodes, KicksPerNode * nodes.Length);
            Candidate polished = Scored(problem, last);
            yield return polished;

            if (polished.Objective == least && nodes.Length > SmallOrder)
            {
                yield break;
            }

            least = Math.Min(least, polished.Objective);
        }
    }

    private static Candidate Scored(MatchProblem problem, int[] images) => new(images, problem.Score(images).Objective);

    private sealed record Candidate(int[] Images, double Objective);
}
