using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EpiPS.Graphs;
using static EpiPS.Matching.SquareMatrix;

namespace EpiPS.Matching;

/// <summary>How a <see cref="SoftMatching"/> is hardened.</summary>
/// <param name="ProfileWeight">Of the difference between two nodes' profiles, against two for a kept edge.</param>
/// <param name="Sharpness">The inverse of the temperature.</param>
/// <param name="Stages">Each pulls harder towards a permutation.</param>
internal readonly record struct Annealing(float ProfileWeight, float Sharpness, int Stages, int StepsPerStage);

/// <summary>
/// A doubly stochastic matrix P, which says how far each small node is at each large one. Frank–Wolfe steps raise the edges that
/// it keeps, ⟨APB, P⟩. Each goes towards a soft assignment, by Sinkhorn's scaling, and a cost on unlike profiles guides the first
/// ones (as in FUGAL, by Bommakanti and others, 2024). Rows beyond the small graph's take the large nodes that get no match.
/// </summary>
internal sealed class SoftMatching
{
    private const int MostScalings = 12;

    /// <summary>Scaling stops once every column's sum is this near 1.</summary>
    private const float ScalingTolerance = 0.05f;

    /// <summary>Scaling moves a column's price by at most this factor in a step, which keeps the weights within range.</summary>
    private const float MostScale = 1e9f;
    private const float Never = -1e30f;

    private readonly SearchSpace _space;
    private readonly Adjacency _small;
    private readonly Adjacency _large;
    private readonly int _order;
    private readonly SquareMatrix _shares;
    private readonly SquareMatrix _weights;
    private readonly SquareMatrix _costs;
    private readonly float[][] _smallProfiles;
    private readonly float[][] _largeProfiles;

    /// <summary>The logarithms of the columns' scales, which carry over from step to step.</summary>
    private readonly float[] _prices;
    private readonly float[] _columnScales;
    private readonly float[] _rowScales;
    private readonly float[] _sums;
    private readonly float[] _coverCosts;
    private readonly Vector256<float>[] _block;

    public SoftMatching(SearchSpace space)
    {
        _space = space;
        _small = space.Problem.Small;
        _large = space.Problem.Large;
        _order = _large.NodeCount;
        _shares = new(_order);
        _weights = new(_order);
        _costs = new(_order);
        int length = _shares.Stride;
        double meanDegree = Math.Min(2.0 * _small.EdgeCount / _small.NodeCount, 2.0 * _large.EdgeCount / _order);
        _smallProfiles = NodeProfiles.Of(_small, meanDegree, length, space.Problem.Cancellation);
        _largeProfiles = NodeProfiles.Of(_large, meanDegree, length, space.Problem.Cancellation);
        _prices = new float[length];
        _columnScales = new float[length];
        _rowScales = new float[length];
        _sums = new float[length];
        _coverCosts = new float[length];
        _block = new Vector256<float>[length];
    }

    /// <summary>Anneals from the uniform matrix, and gives the nearest matching after each stage.</summary>
    public IEnumerable<int[]> Anneal(Annealing annealing)
    {
        Begin(annealing.ProfileWeight);
        for (int stage = 0; stage < annealing.Stages; stage++)
        {
            for (int step = 1; step <= annealing.StepsPerStage; step++)
            {
                ScorePairs(annealing.Sharpness, pull: 2 * stage);
                ScaleWeights();
                MoveBy(2f / (2 + step));
            }

            yield return Round();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(float profileWeight)
    {
        Array.Clear(_prices);
        _prices.AsSpan(_order).Fill(Never);
        for (int node = 0; node < _order; node++)
        {
            _space.Problem.Cancellation.ThrowIfCancellationRequested();
            _shares[node][.._order].Fill(1f / _order);
            Span<float> costs = _costs[node];
            for (int place = 0; place < _order && node < _small.NodeCount; place++)
            {
                float square = 0;
                for (int feature = 0; feature < _smallProfiles.Length; feature++)
                {
                    float gap = _smallProfiles[feature][node] - _largeProfiles[feature][place];
                    square += gap * gap;
                }

                costs[place] = profileWeight * MathF.Sqrt(square) + 2 * _space.LabelCost(node, place) / _space.EdgeGain;
            }
        }
    }

    /// <summary>Makes the weights e to the gradient: 2·APB, less the costs, plus a pull towards the present shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScorePairs(float sharpness, float pull)
    {
        PriceCover();
        for (int first = 0; first < _order; first += VectorWidth)
        {
            _space.Problem.Cancellation.ThrowIfCancellationRequested();
            MultiplyBlock(first);
            for (int node = first; node < Math.Min(first + VectorWidth, _order); node++)
            {
                Span<Vector256<float>> scores = Vectors(_weights[node]);
                Span<Vector256<float>> shares = Vectors(_shares[node]);
                Span<Vector256<float>> costs = Vectors(_costs[node]);
                Span<Vector256<float>> covers = Vectors(_coverCosts);
                Span<Vector256<float>> prices = Vectors(_prices);
                float isReal = node < _small.NodeCount ? 1 : 0;
                for (int place = 0; place < scores.Length; place++)
                {
                    Vector256<float> gain = 2 * scores[place] + pull * shares[place] - costs[place] - isReal * covers[place];
                    scores[place] = sharpness * gain + prices[place];
                }

                Exponentiate(_weights[node]);
            }
        }
    }

    /// <summary>With padding, a large node costs for each of its neighbours that is matched too.</summary>
    private void PriceCover()
    {
        if (_space.PaddingCost == 0)
        {
            return;
        }

        Array.Fill(_sums, 1);
        for (int row = _small.NodeCount; row < _order; row++)
        {
            Blend(_sums, 1, _shares[row], -1);
        }

        for (int place = 0; place < _order; place++)
        {
            float matched = 0;
            foreach (int other in _large[place])
            {
                matched += _sums[other];
            }

            _coverCosts[place] = 2 * matched * _space.PaddingCost / _space.EdgeGain;
        }
    }

    /// <summary>Eight rows of APB. Turned on their side, those of AP are multiplied by B with whole vectors too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyBlock(int first)
    {
        Span<float> turned = MemoryMarshal.Cast<Vector256<float>, float>(_block.AsSpan());
        for (int lane = 0; lane < VectorWidth; lane++)
        {
            Span<float> row = _weights[first + lane];
            row.Clear();
            foreach (int other in first + lane < _small.NodeCount ? _small[first + lane] : [])
            {
                Blend(row, 1, _shares[other], 1);
            }

            for (int place = 0; place < _order; place++)
            {
                turned[place * VectorWidth + lane] = row[place];
            }
        }

        Span<float> rows = _weights.Rows(first, VectorWidth);
        int stride = _weights.Stride;
        for (int place = 0; place < _order; place++)
        {
            Vector256<float> sum = default;
            foreach (int other in _large[place])
            {
                sum += _block[other];
            }

            for (int lane = 0; lane < VectorWidth; lane++)
            {
                rows[lane * stride + place] = sum[lane];
            }
        }
    }

    /// <summary>Sinkhorn's scales, under which the weights of each row and each column add up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScaleWeights()
    {
        _columnScales.AsSpan(0, _order).Fill(1);
        for (int scaling = 1; ; scaling++)
        {
            _space.Problem.Cancellation.ThrowIfCancellationRequested();
            Array.Clear(_sums);
            for (int node = 0; node < _order; node++)
            {
                _rowScales[node] = 1 / Dot(_weights[node], _columnScales);
                Blend(_sums, 1, _weights[node], _rowScales[node]);
            }

            float worst = 0;
            for (int place = 0; place < _order; place++)
            {
                worst = Math.Max(worst, Math.Abs(_sums[place] * _columnScales[place] - 1));
            }

            if (worst < ScalingTolerance || scaling == MostScalings)
            {
                break;
            }

            for (int place = 0; place < _order; place++)
            {
                _columnScales[place] = Math.Clamp(1 / _sums[place], 1 / MostScale, MostScale);
            }
        }

        for (int place = 0; place < _order; place++)
        {
            _prices[place] += RoughLog(_columnScales[place]);
        }
    }

    /// <summary>Within 0.06, from the number's bits. The scaling makes up for the rest.</summary>
    private static float RoughLog(float value) =>
        (BitConverter.SingleToInt32Bits(value) - BitConverter.SingleToInt32Bits(1)) * (0.6931472f / (1 << 23));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveBy(float step)
    {
        // This floor keeps shares that fade from becoming subnormal.
        Vector256<float> least = Vector256.Create(1e-20f);
        Span<Vector256<float>> scales = Vectors(_columnScales);
        for (int node = 0; node < _order; node++)
        {
            Span<Vector256<float>> shares = Vectors(_shares[node]);
            Span<Vector256<float>> weights = Vectors(_weights[node]);
            float scale = step * _rowScales[node];
            for (int place = 0; place < shares.Length; place++)
            {
                shares[place] = (1 - step) * shares[place] + scale * (weights[place] * scales[place]) + least;
            }
        }
    }

    /// <summary>The surest nodes choose first. Swaps mend what an exact assignment would have done better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Round()
    {
        var isTaken = new bool[_order];
        int Favorite(int node)
        {
            Span<float> shares = _shares[node];
            int best = -1;
            float most = -1;
            for (int place = 0; place < isTaken.Length; place++)
            {
                if (shares[place] > most && !isTaken[place])
                {
                    best = place;
                    most = shares[place];
                }
            }

            return best;
        }

        var images = new int[_small.NodeCount];
        var waiting = new PriorityQueue<int, (float, int)>();
        void Wait(int node)
        {
            images[node] = Favorite(node);
            waiting.Enqueue(node, (-_shares[node][images[node]], node));
        }

        for (int node = 0; node < images.Length; node++)
        {
            Wait(node);
        }

        while (waiting.TryDequeue(out int node, out _))
        {
            images[node] = isTaken[images[node]] ? Favorite(node) : images[node];
            isTaken[images[node]] = true;
        }

        return images;
    }
}
