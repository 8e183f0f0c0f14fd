using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>
/// What summaries are learned from, for a series. Square roots even out the noise of counts. The features that say when each
/// share of the cases had come describe the curve's shape whenever it took off, and those of roughness tell its noise.
/// </summary>
internal static class SeriesFeatures
{
    /// <summary>Longer series are added up in blocks, so that all series together have about this many.</summary>
    private const int MostBlocks = 36;
    private const int FewestBlocks = 8;

    /// <summary>Puts a logarithm or a share of the span on about the scale of a root.</summary>
    private const double Stretch = 4;

    private static readonly double[] s_levels = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98];

    public static void Add(List<double> features, Series series, ReadOnlySpan<double> counts, int seriesCount)
    {
        AddBlocks(features, counts, Math.Max(FewestBlocks, MostBlocks / seriesCount));
        if (counts.Length >= FewestBlocks)
        {
            AddShape(features, counts);
            AddRoughness(features, counts);
        }

        if (series.DayOfWeek is not null)
        {
            AddWeekdays(features, series, counts);
        }
    }

    /// <summary>The roots of each block and of the running sum.</summary>
    public static void AddBlocks(List<double> features, ReadOnlySpan<double> counts, int most = MostBlocks)
    {
        int blocks = Math.Min(most, counts.Length);
        double running = 0;
        for (int block = 0; block < blocks; block++)
        {
            int first = (int)((long)block * counts.Length / blocks);
            int end = (int)((block + 1L) * counts.Length / blocks);
            double sum = 0;
            foreach (double count in counts[first..end])
            {
                sum += count;
            }

            running += sum;
            features.Add(Math.Sqrt(sum));
            if (block > 0)
            {
                features.Add(Math.Sqrt(running));
            }
        }

        features.Add(Stretch * Math.Log(1 + running));
    }

    public static void AddShape(List<double> features, ReadOnlySpan<double> counts)
    {
        double total = 0;
        double mean = 0;
        double square = 0;
        double concentration = 0;
        for (int row = 0; row < counts.Length; row++)
        {
            total += counts[row];
            mean += counts[row] * (row + 0.5);
            square += counts[row] * (row + 0.5) * (row + 0.5);
            concentration += counts[row] * counts[row];
        }

        mean /= Math.Max(total, 1);
        features.Add(Stretch * Math.Log(1 + mean));
        features.Add(Stretch / 2 * Math.Log(1 + Math.Max(0, square / Math.Max(total, 1) - mean * mean)));
        features.Add(Stretch * Math.Log(1 + concentration / Math.Max(total, 1)));

        double before = 0;
        double earlier = 0;
        int place = 0;
        foreach (double level in s_levels)
        {
            while (place < counts.Length - 1 && before + counts[place] < level * total)
            {
                before += counts[place++];
            }

            double time = place + (counts[place] > 0 ? (level * total - before) / counts[place] : 0);
            features.Add(Stretch * Math.Log(1 + time));
            features.Add(Stretch / 2 * Math.Log(1 + time - earlier));
            earlier = time;
        }
    }

    /// <summary>
    /// How far each root lies from the mean of its neighbours: over all counts with cases, and weighted to the large.
    /// </summary>
    private static void AddRoughness(List<double> features, ReadOnlySpan<double> counts)
    {
        // As if there were one more count with Poisson's noise, so that a series of zeros has a value.
        const double poisson = 0.375;
        double plain = poisson;
        double rows = 1;
        double weighted = poisson;
        double weights = 1;
        double previous = Math.Sqrt(counts[0]);
        double root = Math.Sqrt(counts[1]);
        for (int row = 2; row < counts.Length; row++)
        {
            double next = Math.Sqrt(counts[row]);
            double gap = root - (previous + next) / 2;
            double level = (previous + root + next) / 3;
            plain += gap * gap;
            rows += Math.Min(1, level);
            weighted += gap * gap * level * level;
            weights += level * level;
            previous = root;
            root = next;
        }

        features.Add(Math.Log(plain / rows));
        features.Add(Math.Log(weighted / weights));
    }

    private static void AddWeekdays(List<double> features, Series series, ReadOnlySpan<double> counts)
    {
        var sums = new double[SeriesRules.Week];
        for (int row = 0; row < counts.Length; row++)
        {
            sums[(long)series.Points[row].Time % SeriesRules.Week] += counts[row];
        }

        double mean = sums.Average();
        features.AddRange(sums.Select(sum => Stretch * Math.Log((1 + sum) / (1 + mean))));
    }
}
