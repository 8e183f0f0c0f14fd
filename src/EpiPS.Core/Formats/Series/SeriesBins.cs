namespace EpiPS.Formats;

/// <summary>One step of the result: so many of the table's own, from the first.</summary>
internal readonly record struct SeriesBin(int First, int Parts, double? Count);

/// <summary>Lays one series' entries on the table's own steps, and gathers those into the result's.</summary>
internal sealed class SeriesBins(SeriesSteps steps, SeriesCells cells, IncidenceReadOptions options, FileNotes notes)
{
    public IEnumerable<SeriesBin> Of(List<SeriesEntry> entries)
    {
        notes.Count("cases outside -From and -To left out",
            options.LineList ? entries.Count(entry => double.IsNaN(steps.Places[entry.Time])) : 0);
        entries.RemoveAll(entry => double.IsNaN(steps.Places[entry.Time]));
        if (options.Cumulative)
        {
            return GatherAll(new RunningTotals(steps, cells, options, notes).Differences(entries));
        }

        double?[] counts = Place(entries);
        Correct(counts, entries);
        return counts.Chunk(steps.Parts).Select((part, bin) => new SeriesBin(bin * steps.Parts, steps.Parts, Gather(part)));
    }

    private double?[] Place(List<SeriesEntry> entries)
    {
        var counts = new double?[steps.Count];
        foreach (SeriesEntry entry in entries)
        {
            int step = SeriesSteps.StepAt(steps.Places[entry.Time]);
            if (counts[step] is not null && options is { LineList: false, Sum: false })
            {
                throw cells.Repeated(entries.Find(other => SeriesSteps.StepAt(steps.Places[other.Time]) == step), entry);
            }

            counts[step] = (counts[step] ?? 0) + (options.MissingAsZero && double.IsNaN(entry.Count) ? 0 : entry.Count);
        }

        return Array.ConvertAll(counts, count =>
            count is null && (options.LineList || options.MissingAsZero) ? 0 : count is double.NaN ? null : count);
    }

    /// <summary>A negative count takes back cases, the latest first.</summary>
    private void Correct(double?[] counts, List<SeriesEntry> entries)
    {
        double owed = 0;
        int corrected = 0;
        for (int step = counts.Length - 1; step >= 0; step--)
        {
            if (counts[step] is { } count)
            {
                corrected = count < 0 ? step : corrected;
                notes.Count(
                    "negative counts taken off the steps before them (-MissingValue reads a code as missing)", count < 0 ? 1 : 0);
                counts[step] = Math.Max(0, count - owed);
                owed = Math.Max(0, owed - count);
            }
        }

        if (owed > 0)
        {
            SeriesEntry entry = entries.Find(one => one.Count < 0 && SeriesSteps.StepAt(steps.Places[one.Time]) == corrected);
            throw cells.BadTime(
                entry,
                $"a count that takes back no more cases than came before, "
                    + $"or -MissingValue {InvariantNumber.Format(entry.Count)} if that stands for none");
        }
    }

    /// <summary>New cases are known only if every part of the step is; the ill are those at its start.</summary>
    private double? Gather(double?[] part) =>
        options.Prevalence ? part[0] : part.Length == steps.Parts
            && Array.TrueForAll(part, count => count is not null) ? part.Sum() : null;

    /// <summary>A step that is known only in part is split there, so that no case is lost.</summary>
    private IEnumerable<SeriesBin> GatherAll(double?[] counts)
    {
        for (int first = 0, end = 1; first < counts.Length; end++)
        {
            if (end == counts.Length || end % steps.Parts == 0 || counts[end] is null != counts[first] is null)
            {
                yield return new(first, end - first, counts[first] is null ? null : counts[first..end].Sum());
                first = end;
            }
        }
    }
}
