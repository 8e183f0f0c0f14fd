using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// The large graph as a noisy copy of the small one: each edge survives with one probability, and each node gains a Poisson
/// number of others. Its tables hold likelihood ratios, of a pair being the same person or edge against being two unrelated ones.
/// </summary>
internal sealed class CopyModel
{
    /// <summary>The share of edges taken to be lost, and to be new, beyond what the two graphs' sizes show.</summary>
    private const double Noise = 0.12;

    /// <summary>Edges in this many triangles or more count as alike.</summary>
    private const int MostTriangles = 15;

    /// <summary>The share of edges whose triangles say nothing, which keeps one odd edge from ruling a pair out.</summary>
    private const double OddEdges = 0.05;

    /// <summary>New edges close triangles in proportion to an edge's own, and to this many more.</summary>
    private const double ChanceTriangles = 0.02;

    private readonly double[] _logFactorials;

    public CopyModel(Adjacency small, Adjacency large)
    {
        Survival = (1 - Noise) * Math.Min(1, (double)large.EdgeCount / small.EdgeCount);
        double smallMean = 2.0 * small.EdgeCount / small.NodeCount;
        double largeMean = 2.0 * large.EdgeCount / large.NodeCount;
        double gained = 2 * (large.EdgeCount - Survival * small.EdgeCount) / large.NodeCount;
        double growth = Math.Max(Noise, gained / smallMean);

        (int[] smallDegrees, SmallClasses) = DegreeClasses(small);
        (int[] largeDegrees, LargeClasses) = DegreeClasses(large);
        _logFactorials = LogFactorials(Math.Max(MostTriangles, Math.Max(smallDegrees[^1], largeDegrees[^1])));

        // Half of the new edges fall at random, and half in proportion to the degree.
        NewEdges = Array.ConvertAll(smallDegrees, degree => growth * (smallMean + degree) / 2);
        double[] shares = Shares(LargeClasses, largeDegrees.Length);
        Degrees = new DegreePair[smallDegrees.Length][];
        for (int row = 0; row < Degrees.Length; row++)
        {
            Degrees[row] = CompareDegree(smallDegrees[row], NewEdges[row], largeDegrees, shares, largeMean);
        }

        SmallTriangles = CountTriangles(small);
        LargeTriangles = CountTriangles(large);
        Triangles = CompareTriangles(growth);
    }

    /// <summary>The probability that an edge of the small graph is in the large one.</summary>
    public double Survival { get; }

    /// <summary>For each node, the rank of its degree among those that occur.</summary>
    public int[] SmallClasses { get; }

    public int[] LargeClasses { get; }

    /// <summary>The mean number of edges that a small node gains, by its class.</summary>
    public double[] NewEdges { get; }

    /// <summary>By the small node's class, and then the large one's.</summary>
    public DegreePair[][] Degrees { get; }

    /// <summary>Beside <see cref="Adjacency.Neighbors"/>, the triangles that each edge is in.</summary>
    public int[] SmallTriangles { get; }

    public int[] LargeTriangles { get; }

    /// <summary>The ratio of two edges, by the small one's triangles and then the large one's.</summary>
    public double[][] Triangles { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Degrees, int[] Classes) DegreeClasses(Adjacency graph)
    {
        var classes = new int[graph.NodeCount];
        for (int node = 0; node < classes.Length; node++)
        {
            classes[node] = graph.Degree(node);
        }

        int[] degrees = [.. classes.Distinct().Order()];
        for (int node = 0; node < classes.Length; node++)
        {
            classes[node] = degrees.AsSpan().BinarySearch(classes[node]);
        }

        return (degrees, classes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CountTriangles(Adjacency graph)
    {
        var triangles = new int[graph.Neighbors.Length];
        var markedBy = new int[graph.NodeCount];
        Array.Fill(markedBy, -1);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach (int other in graph[node])
            {
                markedBy[other] = node;
            }

            // An edge is counted from its end of higher degree, so that hubs cost little.
            for (int slot = graph.Offsets[node]; slot < graph.Offsets[node + 1]; slot++)
            {
                int other = graph.Neighbors[slot];
                if (graph.Degree(other) > graph.Degree(node))
                {
                    continue;
                }

                int shared = 0;
                foreach (int third in graph[other])
                {
                    shared += markedBy[third] == node ? 1 : 0;
                }

                if (shared > 0)
                {
                    triangles[slot] = Math.Min(shared, MostTriangles);
                    triangles[graph.Slot(other, node)] = triangles[slot];
                }
            }
        }

        return triangles;
    }

    private static double[] Shares(int[] values, int count)
    {
        var shares = new double[count];
        foreach (int value in values)
        {
            shares[value] += 1.0 / values.Length;
        }

        return shares;
    }

    private static double[] LogFactorials(int most)
    {
        var logarithms = new double[most + 1];
        for (int count = 2; count <= most; count++)
        {
            logarithms[count] = logarithms[count - 1] + Math.Log(count);
        }

        return logarithms;
    }

    private DegreePair[] CompareDegree(int degree, double newEdges, int[] largeDegrees, double[] shares, double largeMean)
    {
        double[] all = Noisy(degree, Survival, newEdges, largeDegrees[^1]);
        double[] onward = Noisy(Math.Max(0, degree - 1), Survival, newEdges, largeDegrees[^1]);
        var pairs = new DegreePair[largeDegrees.Length];
        for (int column = 0; column < pairs.Length; column++)
        {
            int largeDegree = largeDegrees[column];
            int largeOnward = Math.Max(0, largeDegree - 1);
            double shareOfEnds = shares[column] * Math.Max(1, largeDegree) / largeMean;
            pairs[column] = new(
                Ratio: all[largeDegree] / shares[column],
                LogIfAllNew: LogPoisson(newEdges, largeDegree) - Math.Log(shares[column]),
                OnwardRatio: onward[largeOnward] / shareOfEnds,
                OnwardIfAllNew: Math.Exp(LogPoisson(newEdges, largeOnward)) / shareOfEnds);
        }

        return pairs;
    }

    private double[][] CompareTriangles(double growth)
    {
        double[] shares = Shares(LargeTriangles, MostTriangles + 1);
        var ratios = new double[shares.Length][];
        for (int count = 0; count < ratios.Length; count++)
        {
            // A triangle needs both its other edges.
            ratios[count] = Noisy(count, Survival * Survival, growth * (count + ChanceTriangles), MostTriangles);
            for (int other = 0; other < shares.Length; other++)
            {
                ratios[count][other] = shares[other] > 0 ? OddEdges + (1 - OddEdges) * ratios[count][other] / shares[other] : 0;
            }
        }

        return ratios;
    }

    /// <summary>The probability of each count up to the most, once some are lost and a Poisson number is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Noisy(int count, double survival, double added, int most)
    {
        const double Negligible = 1e-12;
        var gains = new List<double>();
        for (int gain = 0; gain <= most && (gain <= added || gains[^1] > Negligible); gain++)
        {
            gains.Add(Math.Exp(LogPoisson(added, gain)));
        }

        var probabilities = new double[most + 1];
        for (int kept = 0; kept <= Math.Min(count, most); kept++)
        {
            double logWays = _logFactorials[count] - _logFactorials[kept] - _logFactorials[count - kept];
            double binomial = Math.Exp(logWays + kept * Math.Log(survival) + (count - kept) * Math.Log(1 - survival));
            for (int gain = 0; binomial > Negligible && gain < gains.Count && kept + gain <= most; gain++)
            {
                probabilities[kept + gain] += binomial * gains[gain];
            }
        }

        return probabilities;
    }

    private double LogPoisson(double mean, int count) => count * Math.Log(mean) - mean - _logFactorials[count];

    /// <summary>What two degrees say. The onward values are for nodes reached along an edge, and leave that edge out.</summary>
    /// <param name="Ratio">From the degrees alone.</param>
    /// <param name="LogIfAllNew">
    /// The factor that takes all the large node's edges as new, which each kept edge then corrects.
    /// </param>
    internal readonly record struct DegreePair(double Ratio, double LogIfAllNew, double OnwardRatio, double OnwardIfAllNew);
}
