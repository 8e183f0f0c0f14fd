using EpiPS.Graphs;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Analysis;

/// <summary>The discrete power law nearest, in Kullback–Leibler divergence, to a group's degrees from MinimumDegree up.</summary>
/// <param name="IsBest">The divergence is the least among the cut-offs tried.</param>
public sealed record DegreeTail(
    string? Group, int? MinimumDegree, double? Exponent, double? Divergence, int TailCount, bool IsBest,
    int NodeCount, double MeanDegree, double StandardDeviation, int LowestDegree, int HighestDegree)
{
    private const double SlopeStep = 1e-5;
    private const double RootAccuracy = 1e-7;
    private const int FewestInTail = 10;

    /// <summary>What it was fitted to, for its chart.</summary>
    internal (ContactGraph Graph, string? GroupBy)? Source { get; private init; }

    /// <summary>For each group, a fit for every cut-off that leaves enough of a tail, or one row without a fit.</summary>
    public static IEnumerable<DegreeTail> Fit(ContactGraph graph, int? minimumDegree = null, string? groupBy = null)
    {
        Require.AtLeast(minimumDegree ?? 1, 1, "MinimumDegree");
        NodeColumn? column = groupBy is null ? null : graph.Column(groupBy, "GroupBy");
        return Enumerable.Range(0, graph.NodeCount).GroupBy(node => column?.TextAt(node), graph.Adjacency.Degree)
            .SelectMany(group => FitGroup(group.Key, [.. group], minimumDegree))
            .Select(tail => tail with { Source = (graph, groupBy) });
    }

    private static IEnumerable<DegreeTail> FitGroup(string? group, int[] degrees, int? minimumDegree)
    {
        double mean = degrees.Average();
        double spread = Math.Sqrt(degrees.Average(degree => (degree - mean) * (degree - mean)));
        DegreeTail blank = new(
            group, minimumDegree, null, null, 0, true, degrees.Length, mean, spread, degrees.Min(), degrees.Max());
        KeyValuePair<int, int>[] counts = [.. degrees.Where(degree => degree > 0).GroupBy(degree => degree)
            .Select(same => KeyValuePair.Create(same.Key, same.Count())).OrderBy(count => count.Key)];
        List<DegreeTail> fits = [];
        foreach (int cutoff in minimumDegree is { } given ? [given] : counts.Select(count => count.Key))
        {
            KeyValuePair<int, int>[] tail = [.. counts.Where(count => count.Key >= cutoff)];
            int size = tail.Sum(count => count.Value);
            if (minimumDegree is null ? size >= FewestInTail && tail.Length >= 3 : tail.Length >= 2)
            {
                double meanLog = tail.Sum(count => count.Value * Math.Log((double)count.Key / cutoff)) / size;
                double entropy = -tail.Sum(count => count.Value * Math.Log((double)count.Value / size)) / size;
                double Divergence(double exponent) => exponent * meanLog + Math.Log(Normaliser(exponent, cutoff)) - entropy;

                // The divergence is convex. MathNet's minimisers step outside their bounds, to where the sum diverges.
                double Slope(double exponent) =>
                    (Divergence(exponent + SlopeStep) - Divergence(exponent - SlopeStep)) / (2 * SlopeStep);
                double best = Brent.FindRoot(Slope, 1.001, 10 + 2 / meanLog, RootAccuracy, 500);
                fits.Add(blank with { MinimumDegree = cutoff, Exponent = best, Divergence = Divergence(best), TailCount = size });
            }
        }

        DegreeTail? least = fits.MinBy(fit => fit.Divergence);
        return least is null ? [blank] : fits.Select(fit => fit with { IsBest = fit == least });
    }

    /// <summary>The sum of (k / cutoff)^−exponent from the cut-off up, by Euler–Maclaurin. MathNet has no Hurwitz zeta.</summary>
    private static double Normaliser(double exponent, int cutoff)
    {
        const int terms = 50;
        double rest = cutoff + terms;
        return Enumerable.Range(cutoff, terms).Sum(degree => Math.Pow((double)degree / cutoff, -exponent))
            + Math.Pow(rest / cutoff, -exponent) * (rest / (exponent - 1) + 0.5 + exponent / (12 * rest));
    }
}
