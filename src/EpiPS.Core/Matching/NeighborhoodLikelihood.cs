using System.Runtime.CompilerServices;
using EpiPS.Graphs;

namespace EpiPS.Matching;

/// <summary>
/// How much likelier two nodes' surroundings are if they are the same person under a <see cref="CopyModel"/>, given the pairs
/// matched so far. The surroundings are taken as trees, so that a pair's ratio is a sum over the ways to pair their neighbours,
/// of the product of those pairs' ratios. That sum is approximated in one pass: each small neighbour in turn takes its share of
/// the large ones that are left.
/// </summary>
internal sealed class NeighborhoodLikelihood
{
    public const int MostDepth = 4;

    /// <summary>Beyond the first pair, two nodes whose degrees have a greater product are judged by those alone.</summary>
    private const int MostPairs = 150;

    /// <summary>So are two whose degrees give a lower ratio.</summary>
    private const double LeastRatio = 0.3;

    /// <summary>
    /// No one neighbour counts for more. Where the surroundings are no trees, the same edges are counted many times.
    /// </summary>
    private const double MostRatio = 1e6;

    /// <summary>The logarithm of the ratio that labels lose when their cost equals the gain of an edge.</summary>
    private const double LabelEvidence = 4;

    private readonly SearchSpace _space;
    private readonly Adjacency _small;
    private readonly Adjacency _large;
    private readonly CopyModel _model;
    private readonly PartialMatching _matching;

    /// <summary>The free neighbours of the large node that is being looked at, for each depth.</summary>
    private readonly Column[][] _columns = new Column[MostDepth + 1][];
    private long _budget;

    public NeighborhoodLikelihood(SearchSpace space, PartialMatching matching)
    {
        _space = space;
        _small = space.Problem.Small;
        _large = space.Problem.Large;
        _model = new(_small, _large);
        _matching = matching;
        int mostDegree = Enumerable.Range(0, _large.NodeCount).Max(_large.Degree);
        for (int depth = 0; depth <= MostDepth; depth++)
        {
            _columns[depth] = new Column[mostDegree];
        }
    }

    /// <summary>The pairs of nodes looked at so far. Budgets are in this unit and not in time, so that results repeat.</summary>
    public long Work { get; set; }

    /// <summary>Whether the budget is used up. No pair is then followed further.</summary>
    public bool IsSpent => Work >= _budget;

    /// <summary>Counts the work anew, against a budget.</summary>
    public void Allow(long budget)
    {
        Work = 0;
        _budget = budget;
    }

    /// <summary>The ratio from the two degrees alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfDegrees(int node, int place) => Pair(node, place).Ratio;

    /// <param name="depth">2 looks at the neighbours' degrees, and each further one at another step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogRatio(int node, int place, int depth)
    {
        const double Range = 1e100;
        _space.Problem.Cancellation.ThrowIfCancellationRequested();
        Span<Column> columns = ListColumns(place, parent: -1, depth);
        double logarithm = Pair(node, place).LogIfAllNew - LabelEvidence * _space.LabelCost(node, place) / _space.EdgeGain;
        double product = 1;
        for (int slot = _small.Offsets[node]; slot < _small.Offsets[node + 1]; slot++)
        {
            product *= TakeShare(node, place, slot, columns, depth);
            if (product is > Range or < 1 / Range)
            {
                logarithm += Math.Log(product);
                product = 1;
            }
        }

        return logarithm + Math.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OnwardRatio(int node, int place, int parent, int parentPlace, int depth)
    {
        Span<Column> columns = ListColumns(place, parentPlace, depth);
        double product = Pair(node, place).OnwardIfAllNew;
        for (int slot = _small.Offsets[node]; slot < _small.Offsets[node + 1]; slot++)
        {
            if (_small.Neighbors[slot] != parent)
            {
                product *= TakeShare(node, place, slot, columns, depth);
            }
        }

        return Hardware.Min(product, MostRatio);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly CopyModel.DegreePair Pair(int node, int place) =>
        ref _model.Degrees[_model.SmallClasses[node]][_model.LargeClasses[place]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Column> ListColumns(int place, int parent, int depth)
    {
        Column[] columns = _columns[depth];
        int count = 0;
        for (int slot = _large.Offsets[place]; slot < _large.Offsets[place + 1]; slot++)
        {
            int other = _large.Neighbors[slot];
            columns[count] = new(other, _model.LargeClasses[other], _model.LargeTriangles[slot]);
            count += other != parent & _matching.Occupants[other] < 0 ? 1 : 0;
        }

        Work += _large.Degree(place) + 4;
        return columns.AsSpan(0, count);
    }

    /// <summary>The factor of one of the node's edges, which is either lost or one of the place's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TakeShare(int node, int place, int slot, Span<Column> columns, int depth)
    {
        int neighbor = _small.Neighbors[slot];
        double lost = 1 - _model.Survival;
        double kept = _model.Survival / _model.NewEdges[_model.SmallClasses[node]];
        Work += columns.Length + 2;
        if (_matching.Images[neighbor] is >= 0 and var image)
        {
            // By chance, an edge ends at the image as often as that has a share of all ends.
            return _large[place].Contains(image) ? lost + kept * _large.Neighbors.Length / _large.Degree(image) : lost;
        }

        CopyModel.DegreePair[] byDegree = _model.Degrees[_model.SmallClasses[neighbor]];
        double[] byTriangles = _model.Triangles[_model.SmallTriangles[slot]];
        double total = lost;
        foreach (ref Column column in columns)
        {
            double ratio = byDegree[column.Class].OnwardRatio;
            if (depth > 2 && IsWorthFollowing(neighbor, column.Place, ratio * column.Left))
            {
                ratio = OnwardRatio(neighbor, column.Place, node, place, depth - 1);
            }

            column.Weight = kept * ratio * byTriangles[column.Triangles];
            total += column.Weight * column.Left;
        }

        double scale = 1 / total;
        foreach (ref Column column in columns)
        {
            column.Left *= Hardware.Max(lost * scale, 1 - column.Weight * scale);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWorthFollowing(int node, int place, double ratio) =>
        ratio > LeastRatio && (long)_small.Degree(node) * _large.Degree(place) <= MostPairs && !IsSpent;

    /// <summary>A free neighbour of the large node.</summary>
    private struct Column(int place, int degreeClass, int triangles)
    {
        public readonly int Place = place;
        public readonly int Class = degreeClass;
        public readonly int Triangles = triangles;

        /// <summary>The probability that no earlier small neighbour has taken it.</summary>
        public double Left = 1;

        /// <summary>How well it suits the present small neighbour.</summary>
        public double Weight;
    }
}
