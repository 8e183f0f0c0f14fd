namespace EpiPS.Matching;

/// <summary>The default algorithm: <see cref="GreedyMatching"/>, then <see cref="SwapSearch"/>.</summary>
internal static class FastMatcher
{
    /// <summary>Up to this order, a problem of labels alone is solved exactly, in about a second.</summary>
    private const int MostForAssignment = 1500;

    private const int MostRoundsOfKicks = 16;

    /// <param name="later">The match of a later snapshot, if the search is to cover only what differs from it.</param>
    public static int[] Solve(MatchProblem problem, Match? later = null)
    {
        int count = problem.Small.NodeCount;
        if (problem.EdgeGain == 0 && problem.Large.NodeCount <= MostForAssignment)
        {
            int[] places = [.. Enumerable.Range(0, problem.Large.NodeCount)];
            return Assignment.Solve(
                [.. places[..count].Select(node => Array.ConvertAll(places, place => -problem.Labels[node, place]))],
                problem.Cancellation);
        }

        var space = new SearchSpace(problem);
        int[] images = later?.CarryTo(problem) ?? [.. Enumerable.Repeat(-1, count)];
        int[] open = [.. Enumerable.Range(0, count).Where(node => images[node] < 0)];
        new GreedyMatching(space, images).Grow(open);

        // Colours cannot tell the nodes of a regular graph apart, so two records of the same people also try their ids.
        if (SameIds(problem) is { } sameIds && problem.Score(sameIds).Objective <= problem.Score(images).Objective)
        {
            images = sameIds;
        }

        // Without labels a kick seldom needs a scan of all places, and costs about the square of the degree.
        double degree = 2.0 * problem.Large.EdgeCount / problem.Large.NodeCount;
        int rounds = problem.LabelGain > 0 ? 1 : (int)Math.Clamp(128 / (degree * degree), 1, MostRoundsOfKicks);
        new SwapSearch(space, images).Improve(open, kicks: Math.Max(rounds * open.Length, 60));
        return images;
    }

    private static int[]? SameIds(MatchProblem problem)
    {
        var images = new int[problem.Small.NodeCount];
        for (int node = 0; node < images.Length; node++)
        {
            if ((images[node] = problem.LargeGraph.Ids.IndexOf(problem.SmallGraph.Ids[node])) < 0)
            {
                return null;
            }
        }

        return images;
    }
}
