using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EpiPS.Matching;

/// <summary>
/// The matrix C of label fitness, (max D − D) / (max D − min D) for the distances D between the two graphs' labels. It is never
/// stored. Vectors have a fixed width and a fixed order of summation, so every processor gives the same bits.
/// </summary>
internal sealed class LabelFitness
{
    private const int VectorWidth = 4;

    /// <param name="columns">The small graph's nodes, then the large one's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LabelFitness(double[][] columns, int smallCount, int largeCount, CancellationToken cancellation)
    {
        Small = Array.ConvertAll(columns, column => column[..smallCount]);
        Large = Array.ConvertAll(columns, column => column[smallCount..]);
        double pairs = (double)smallCount * largeCount;
        (double least, double most, double sum, double squares) =
            columns.Length == 0 ? default : Measure(smallCount, largeCount, cancellation);
        if (most - least > Tolerances.Tie * most)
        {
            Slope = 1 / (most - least);
            Intercept = most / (most - least);
            Norm = Math.Sqrt(Math.Max(1, Slope * Slope * (pairs * most * most - 2 * most * sum + squares)));
        }
        else
        {
            // Against an empty graph ‖C‖ is 0. The norm that one node would give keeps the distance finite.
            Slope = 0;
            Intercept = 1;
            Norm = Math.Sqrt(Math.Max(pairs, Math.Max(largeCount, 1)));
        }
    }

    public double[][] Small { get; }

    public double[][] Large { get; }

    /// <summary>C = Intercept − Slope·D.</summary>
    public double Intercept { get; }

    public double Slope { get; }

    /// <summary>‖C‖.</summary>
    public double Norm { get; }

    public double this[int small, int large] => Intercept - Slope * Math.Sqrt(SquaredDistance(small, large));

    private double SquaredDistance(int small, int large)
    {
        double sum = 0;
        for (int label = 0; label < Small.Length; label++)
        {
            double gap = Small[label][small] - Large[label][large];
            sum += gap * gap;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Least, double Most, double Sum, double Squares) Measure(
        int smallCount, int largeCount, CancellationToken cancellation)
    {
        int whole = largeCount - largeCount % VectorWidth;
        var tally = new Tally(Vector256.Create(double.MaxValue).AsInt64(), default, default, default);
        double least = double.MaxValue;
        double most = 0;
        double sum = 0;
        double squares = 0;

        // Each block of four large nodes has its labels side by side.
        var own = new Vector256<double>[Small.Length];
        var blocks = new Vector256<double>[whole / VectorWidth * own.Length];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = Vector256.Create(Large[i % own.Length], i / own.Length * VectorWidth);
        }

        for (int small = 0; small < smallCount; small++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int label = 0; label < own.Length; label++)
            {
                own[label] = Vector256.Create(Small[label][small]);
            }

            tally = AddRow(tally, own, blocks);
            for (int large = whole; large < largeCount; large++)
            {
                double square = SquaredDistance(small, large);
                least = Math.Min(least, square);
                most = Math.Max(most, square);
                sum = sum + Math.Sqrt(square);
                squares = squares + square;
            }
        }

        for (int lane = 0; lane < VectorWidth; lane++)
        {
            least = Math.Min(least, tally.Lows.AsDouble()[lane]);
            most = Math.Max(most, tally.Highs.AsDouble()[lane]);
            sum = sum + tally.Sums[lane];
            squares = squares + tally.Squares[lane];
        }

        return (Math.Sqrt(least), Math.Sqrt(most), sum, squares);
    }

    /// <summary>Counts one small node's distances. A method that calls no other keeps its totals in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Tally AddRow(in Tally tally, Vector256<double>[] own, Vector256<double>[] blocks)
    {
        Vector256<long> lows = tally.Lows;
        Vector256<long> highs = tally.Highs;
        Vector256<double> sums = tally.Sums;
        Vector256<double> squares = tally.Squares;
        for (int first = 0; first < blocks.Length; first += own.Length)
        {
            ref Vector256<double> block = ref blocks[first];
            Vector256<double> square = default;
            for (int label = 0; label < own.Length; label++)
            {
                Vector256<double> gap = own[label] - Unsafe.Add(ref block, label);
                square += gap * gap;
            }

            lows = Vector256.Min(lows, square.AsInt64());
            highs = Vector256.Max(highs, square.AsInt64());
            sums = sums + Vector256.Sqrt(square);
            squares = squares + square;
        }

        return new(lows, highs, sums, squares);
    }

    /// <summary>The least and most D² are kept as bits, which sort as the numbers do and compare sooner.</summary>
    private readonly record struct Tally(
        Vector256<long> Lows, Vector256<long> Highs, Vector256<double> Sums, Vector256<double> Squares);
}
