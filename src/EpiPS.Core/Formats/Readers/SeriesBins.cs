namespace EpiPS.Formats;

/// <param name="Cell">The time as the file spells it.</param>
internal readonly record struct SeriesEntry(int Line, string Cell, double Time, double? Count);

/// <summary>Lays a file's rows, in order of time, on evenly spaced steps from 0.</summary>
internal sealed class SeriesBins(ColumnParser time, SeriesEntry[] entries, IncidenceReadOptions options)
{
    private const double Rounding = 1e-6;

    public (double Step, double?[] Counts) CountCases()
    {
        double step = options.Step ?? 1;
        double?[] counts = Empty(step);
        Array.Fill(counts, 0);
        Array.ForEach(entries, entry => counts[Bin(entry.Time, step)]++);
        return (step, counts);
    }

    /// <summary>At the file's own step, and then gathered if -Step is a multiple of that.</summary>
    public (double Step, double?[] Counts) PlaceCounts()
    {
        double gap = entries.Zip(entries.Skip(1), (a, b) => b.Time - a.Time).Where(length => length > 0)
            .DefaultIfEmpty(options.Step ?? 1).Min();
        double step = options.Step ?? Tidy(gap);
        double own = step > gap && IsWhole(step / gap) && !entries.All(entry => IsWhole(entry.Time / step)) ? gap : step;
        double?[] counts = Empty(own);
        for (int i = 0; i < entries.Length; i++)
        {
            SeriesEntry entry = entries[i];
            if (i > 0 && (entry.Time - entries[i - 1].Time) / own <= 2 * Rounding)
            {
                throw time.BadCell(entry.Line, entry.Cell,
                    $"each time once (line {entries[i - 1].Line} has it too), or -LineList if each row is a case");
            }

            counts[Bin(entry.Time, own)] = IsWhole(entry.Time / own)
                ? entry.Count
                : throw time.BadCell(entry.Line, entry.Cell,
                    $"times that lie whole steps of {InvariantNumber.Format(own)} from time 0, or another -Step");
        }

        counts = options.Cumulative ? Differences(counts, own) : options.MissingAsZero
            ? [.. counts.Select(count => (double?)(count ?? 0))]
            : counts;
        return (step, own == step ? counts : Gather(counts, (int)Math.Min(Math.Round(step / own), counts.Length + 1)));
    }

    private static bool IsWhole(double steps) => Math.Abs(steps - Math.Round(steps)) <= Rounding;

    private static int Bin(double at, double step) => (int)(at / step + Rounding);

    /// <summary>Without the rounding error of a difference, so that tenths are 0.1 apart.</summary>
    private static double Tidy(double gap) =>
        gap is > 1e-3 and < 1e9 && Math.Abs(Math.Round(gap, 6) - gap) < 1e-11 ? Math.Round(gap, 6) : gap;

    private double?[] Empty(double step)
    {
        FileLimits.Check(time.Table.Source, entries[^1].Time / step, FileLimits.Steps,
            $"steps of {InvariantNumber.Format(step)} (-Step sets their length)");
        return new double?[Bin(entries[^1].Time, step) + 1];
    }

    /// <summary>New cases are known only if every part of the step is; the ill are those at its start.</summary>
    private double?[] Gather(double?[] counts, int parts) =>
        [
            .. counts
                .Chunk(parts)
                .Select(part =>
                    options.Prevalence ? part[0]
                    : part.Length == parts && Array.TrueForAll(part, count => count is not null) ? part.Sum()
                    : null),
        ];

    private double?[] Differences(double?[] totals, double step)
    {
        var counts = new double?[totals.Length];
        double? before = 0;
        double highest = 0;
        for (int bin = 0; bin < totals.Length; bin++)
        {
            double? total = totals[bin] ?? (options.MissingAsZero ? before : null);
            if (total < highest)
            {
                int line = entries.First(entry => Bin(entry.Time, step) == bin).Line;
                throw new EpiException(
                    "FallingTotal",
                    $"{time.Table.Source}, line {line}: the total falls from {highest} to {total}. "
                        + $"Mend it, or leave out -Cumulative.",
                    EpiErrorKind.InvalidData);
            }

            (counts[bin], before, highest) = (total - before, total, total ?? highest);
        }

        return counts;
    }
}
