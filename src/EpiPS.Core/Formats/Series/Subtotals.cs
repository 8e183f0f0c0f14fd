namespace EpiPS.Formats;

/// <summary>Finds the series that are, at every time, the sum of two or more others.</summary>
internal static class Subtotals
{
    private const double Rounding = 1e-6;

    /// <summary>No more neighbours than this are added up.</summary>
    private const int MostParts = 500;

    /// <param name="series">In the table's order, and all of one length.</param>
    public static IEnumerable<(int Total, int[] Parts)> Among(double[][] series) => Anywhere(series).Concat(Beside(series));

    /// <summary>
    /// Parts in any order, where there are more times than series. From the smallest up, each series is projected on those before
    /// it (Gram and Schmidt). A total has no remainder, and takes each of the others once or not at all.
    /// </summary>
    private static IEnumerable<(int, int[])> Anywhere(double[][] series)
    {
        // Each axis has length 1, and is a combination of the series.
        List<(double[] Axis, double[] Combination)> basis = [];
        int[] places = [.. Enumerable.Range(0, series.Length)];
        foreach (int place in series.Length <= series[0].Length ? places.OrderBy(place => series[place].Sum()).ToArray() : [])
        {
            double[] remainder = [.. series[place]];
            var explained = new double[series.Length];
            foreach ((double[] axis, double[] combination) in basis)
            {
                double along = Vectors.Dot(axis, remainder);
                Vectors.AddScaled(remainder, axis, -along);
                Vectors.AddScaled(explained, combination, along);
            }

            double length = Math.Sqrt(Vectors.Dot(remainder, remainder));
            int[] parts = Array.FindAll(places, other => Math.Abs(explained[other]) > Rounding);
            if (length > Rounding * Math.Sqrt(Vectors.Dot(series[place], series[place])))
            {
                explained[place] = -1;
                basis.Add((Array.ConvertAll(remainder, x => x / length), Array.ConvertAll(explained, x => -x / length)));
            }
            else if (parts.Length > 1 && Array.TrueForAll(parts, part => Math.Abs(explained[part] - 1) < Rounding))
            {
                yield return (place, parts);
            }
        }
    }

    /// <summary>Parts just above or just below their total, as a printed table has them.</summary>
    private static IEnumerable<(int, int[])> Beside(double[][] series)
    {
        double[] sums = Array.ConvertAll(series, counts => counts.Sum());
        bool AddUp(int total, List<int> parts) => series[total]
            .Select((count, time) => count - parts.Sum(part => series[part][time]))
            .All(gap => Math.Abs(gap) < Rounding);
        for (int total = 0; total < series.Length; total++)
        {
            foreach (int direction in (int[])[-1, 1])
            {
                List<int> parts = [];
                double left = sums[total];
                for (int place = total + direction;
                    place >= 0 && place < series.Length && left > Rounding && parts.Count < MostParts;
                    place += direction)
                {
                    left -= sums[place];
                    parts.Add(place);
                }

                if (Math.Abs(left) < Rounding && parts.Count(part => sums[part] != 0) > 1 && AddUp(total, parts))
                {
                    yield return (total, [.. parts]);
                }
            }
        }
    }
}
