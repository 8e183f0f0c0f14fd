using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Analysis;

/// <summary>Steps between the people of the largest component. When sampled, the diameter is a lower bound.</summary>
internal sealed record PathLengths(int Diameter, double? Mean, bool IsSampled)
{
    /// <summary>How many nodes and edge ends the searches may visit in all: a few seconds' work.</summary>
    private const double Budget = 2e8;

    private const int FewestSources = 8;

    public static PathLengths Of(Adjacency graph, bool exact, long seed, WorkOptions work)
    {
        int[] nodes = Selection.LargestComponent(graph);
        if (nodes.Length < 2)
        {
            return new(0, null, false);
        }

        double affordable = exact ? nodes.Length : Math.Max(FewestSources, Budget / nodes.Sum(node => 20.0 + graph.Degree(node)));
        int sources = (int)Math.Min(nodes.Length, affordable);
        int diameter = 0;
        int farthest = 0;
        RandomKey.FromSeed(seed).Stream().Shuffle(nodes.AsSpan());
        var search = new BreadthFirst(graph);
        double total = 0;
        for (int i = 0; i < sources; i++)
        {
            work.Step("Path lengths", i, sources);
            int last = search.From(nodes[i])[^1];
            total += search.TotalDistance();
            if (search.Distance[last] > diameter)
            {
                diameter = search.Distance[last];
                farthest = last;
            }
        }

        // A sweep back from the farthest node found tightens the bound.
        return new(search.Distance[search.From(farthest)[^1]], total / sources / (nodes.Length - 1), sources < nodes.Length);
    }
}
