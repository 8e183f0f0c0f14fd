using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static EpiPS.Matching.SquareMatrix;

namespace EpiPS.Matching;

/// <summary>
/// A score for every node of the large graph, with the vector loops that fill and search it. Scores only propose a move, so
/// single precision serves. Every array that meets one comes from <see cref="NewRow"/>, which pads it to whole vectors.
/// </summary>
internal sealed class ScoreRow
{
    /// <summary>Distances are summed for this many vectors at once.</summary>
    private const int Together = 4;

    private readonly int _count;
    private Vector256<float>[] _own = [];

    public ScoreRow(int count)
    {
        _count = count;
        Scores = NewRow<float>();
    }

    public float[] Scores { get; }

    public T[] NewRow<T>() => new T[(_count + Together * VectorWidth - 1) / (Together * VectorWidth) * Together * VectorWidth];

    /// <summary>The label columns, scaled so that a distance is in units of gain.</summary>
    public float[][] NewRows(double[][] columns, double scale) => Array.ConvertAll(columns, column =>
    {
        float[] row = NewRow<float>();
        for (int node = 0; node < column.Length; node++)
        {
            row[node] = (float)(scale * column[node]);
        }

        return row;
    });

    /// <summary>Scores = constant + first − second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(float constant, float[] first, float[] second)
    {
        Span<Vector256<float>> scores = Vectors(Scores);
        Span<Vector256<float>> added = Vectors(first);
        Span<Vector256<float>> taken = Vectors(second);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = Vector256.Create(constant) + added[i] - taken[i];
        }
    }

    /// <summary>Scores += scale·row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(float[] row, float scale)
    {
        Span<Vector256<float>> scores = Vectors(Scores);
        Span<Vector256<float>> values = Vectors(row);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] += values[i] * scale;
        }
    }

    /// <summary>Scores −= below·(shortfall of the row from the value) + above·(its excess).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractGap(float[] row, float value, float below, float above)
    {
        Span<Vector256<float>> scores = Vectors(Scores);
        Span<Vector256<float>> values = Vectors(row);
        for (int i = 0; i < scores.Length; i++)
        {
            Vector256<float> gap = values[i] - Vector256.Create(value);
            scores[i] -=
                gap
                * Vector256.ConditionalSelect(
                    Vector256.LessThan(gap, Vector256<float>.Zero), Vector256.Create(-below), Vector256.Create(above));
        }
    }

    /// <summary>Scores += bonus where the row has the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWhereEqual(int[] row, int value, float bonus)
    {
        Span<Vector256<float>> scores = Vectors(Scores);
        Span<Vector256<int>> values = Vectors(row);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] += Vector256.Equals(values[i], Vector256.Create(value)).AsSingle() & Vector256.Create(bonus);
        }
    }

    /// <summary>Scores −= weight · the distance from each entry of the rows to one node of other rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractDistances(float[][] rows, float[][] others, int node, float[] weights)
    {
        if (rows.Length == 0)
        {
            return;
        }

        Span<Vector256<float>> scores = Vectors(Scores);
        Span<Vector256<float>> scales = Vectors(weights);
        Span<Vector256<float>> own = _own.Length == rows.Length ? _own : _own = new Vector256<float>[rows.Length];
        for (int label = 0; label < own.Length; label++)
        {
            own[label] = Vector256.Create(others[label][node]);
        }

        for (int i = 0; i < scores.Length; i += Together)
        {
            Vector256<float> first = default;
            Vector256<float> second = default;
            Vector256<float> third = default;
            Vector256<float> fourth = default;
            for (int label = 0; label < own.Length; label++)
            {
                ref Vector256<float> values = ref Unsafe.As<float, Vector256<float>>(ref rows[label][i * VectorWidth]);
                first += Square(values - own[label]);
                second += Square(Unsafe.Add(ref values, 1) - own[label]);
                third += Square(Unsafe.Add(ref values, 2) - own[label]);
                fourth += Square(Unsafe.Add(ref values, 3) - own[label]);
            }

            scores[i] -= Vector256.Sqrt(first) * scales[i];
            scores[i + 1] -= Vector256.Sqrt(second) * scales[i + 1];
            scores[i + 2] -= Vector256.Sqrt(third) * scales[i + 2];
            scores[i + 3] -= Vector256.Sqrt(fourth) * scales[i + 3];
        }
    }

    /// <summary>The first node with the highest score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Best()
    {
        Scores.AsSpan(_count).Fill(float.MinValue);
        Span<Vector256<float>> scores = Vectors(Scores);
        Vector256<float> highs = scores[0];
        for (int i = 0; i < scores.Length; i += Together)
        {
            highs = Higher(highs, Higher(Higher(scores[i], scores[i + 1]), Higher(scores[i + 2], scores[i + 3])));
        }

        float most = highs[0];
        for (int lane = 1; lane < VectorWidth; lane++)
        {
            most = highs[lane] > most ? highs[lane] : most;
        }

        return MemoryMarshal.Cast<float, int>(Scores.AsSpan()).IndexOf(BitConverter.SingleToInt32Bits(most));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Higher(Vector256<float> one, Vector256<float> other) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(other, one), other, one);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Square(Vector256<float> gap) => gap * gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector256<T>> Vectors<T>(T[] row)
        where T : struct => MemoryMarshal.Cast<T, Vector256<T>>(row.AsSpan());
}
