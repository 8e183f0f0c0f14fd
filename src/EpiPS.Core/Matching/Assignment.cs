using System.Runtime.CompilerServices;

namespace EpiPS.Matching;

/// <summary>
/// The linear assignment problem by shortest augmenting paths. QuikGraph's Hungarian method takes whole costs only.
/// </summary>
internal static class Assignment
{
    /// <summary>The column of each row, for the least total cost. There must be at least as many columns as rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Solve(double[][] costs, CancellationToken cancellation)
    {
        int columns = costs[0].Length;
        double[] prices = new double[columns];
        double[] distances = new double[columns];
        int[] columnOf = new int[costs.Length];
        int[] rowOf = new int[columns];
        int[] reachedFrom = new int[columns];
        int[] order = [.. Enumerable.Range(0, columns)];
        Array.Fill(rowOf, -1);
        for (int newRow = 0; newRow < costs.Length; newRow++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Fill(distances, double.PositiveInfinity);

            // Dijkstra over columns; order[..settled] have their final distance.
            int settled = 0;
            int column = -1;
            for (int row = newRow; row >= 0; row = rowOf[column])
            {
                double[] rowCosts = costs[row];
                double offset = column < 0 ? 0 : distances[column] - rowCosts[column] + prices[column];
                double nearest = double.PositiveInfinity;
                int nearestPlace = settled;
                for (int place = settled; place < columns; place++)
                {
                    int other = order[place];
                    if (offset + rowCosts[other] - prices[other] is var distance && distance < distances[other])
                    {
                        distances[other] = distance;
                        reachedFrom[other] = row;
                    }

                    // Among equals a free column ends the search at once.
                    if (distances[other] < nearest || (distances[other] == nearest && rowOf[other] < 0))
                    {
                        nearest = distances[other];
                        nearestPlace = place;
                    }
                }

                (order[nearestPlace], order[settled]) = (order[settled], column = order[nearestPlace]);
                settled++;
            }

            foreach (int other in order.AsSpan(0, settled - 1))
            {
                prices[other] += distances[other] - distances[column];
            }

            for (int row = -1; row != newRow;)
            {
                rowOf[column] = row = reachedFrom[column];
                (columnOf[row], column) = (column, columnOf[row]);
            }
        }

        return columnOf;
    }
}
