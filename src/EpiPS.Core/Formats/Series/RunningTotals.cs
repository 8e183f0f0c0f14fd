namespace EpiPS.Formats;

/// <summary>Turns running totals into new cases, so that those add up to the last total.</summary>
internal sealed class RunningTotals(SeriesSteps steps, SeriesCells cells, IncidenceReadOptions options, FileNotes notes)
{
    /// <summary>A first total is a backlog if it is so many times the largest later rise, and at least so large.</summary>
    private const double BacklogFactor = 10;
    private const double LeastBacklog = 50;

    /// <summary>A total that halves, by more than so many cases, has started again.</summary>
    private const double LeastFall = 5;

    public double?[] Differences(List<SeriesEntry> entries)
    {
        List<(double Place, double Total)> totals = Corrected(entries);
        var counts = new double?[steps.Count];
        Array.Fill(counts, options.MissingAsZero ? 0 : null);
        int start = totals.FindIndex(total => total.Place >= 0);
        if (start == 0)
        {
            double largest =
                totals.Zip(totals.Skip(1), (one, next) => next.Total - one.Total).DefaultIfEmpty(double.MaxValue).Max();
            bool isBacklog = totals[0].Total >= LeastBacklog && largest > 0 && totals[0].Total / BacklogFactor > largest;
            notes.Count("first totals left without a count, as far too large for one step", isBacklog ? 1 : 0);
            counts[SeriesSteps.StepAt(totals[0].Place)] = isBacklog ? null : totals[0].Total;
        }

        for (int index = Math.Max(start, 1); start >= 0 && index < totals.Count; index++)
        {
            Spread(totals[index - 1], totals[index], counts);
        }

        return counts;
    }

    /// <summary>Shares a rise evenly among the steps since the last total, in whole cases if the totals are whole.</summary>
    private void Spread((double Place, double Total) from, (double Place, double Total) to, double?[] counts)
    {
        double rise = to.Total - from.Total;
        double By(int step)
        {
            double share = step >= SeriesSteps.StepAt(to.Place) ? 1 : options.MissingAsZero ? 0 : Math.Max(
                0, (step - from.Place) / (to.Place - from.Place));
            return double.IsInteger(rise) ? Math.Round(share * rise) : share * rise;
        }

        int first = Math.Max(0, SeriesSteps.StepAt(from.Place) + 1);
        int last = SeriesSteps.StepAt(to.Place);
        notes.Count("rises spread evenly over the steps since the total before", last > first && rise > 0
            && !options.MissingAsZero ? 1 : 0);
        for (int step = first; step <= last; step++)
        {
            counts[step] = By(step) - By(step - 1);
        }
    }

    /// <summary>In order of time, and never falling: a downward correction comes off the totals before it.</summary>
    private List<(double Place, double Total)> Corrected(List<SeriesEntry> entries)
    {
        List<(double Place, double Total)> totals = [];

        // A part that has no total at some time keeps its last.
        Dictionary<(int Part, int Repeat), double> latest = [];
        double sum = 0;
        foreach (IGrouping<double, SeriesEntry> same in entries.GroupBy(entry => steps.Places[entry.Time])
            .OrderBy(same => same.Key))
        {
            if (!options.Sum && same.Skip(1).Any())
            {
                throw cells.Repeated(same.First(), same.ElementAt(1));
            }

            double before = sum;
            foreach ((SeriesEntry entry, int repeat) in same.GroupBy(entry => entry.Part)
                .SelectMany(part => part.Select((entry, repeat) => (entry, repeat))))
            {
                if (!double.IsNaN(entry.Count))
                {
                    sum += entry.Count - latest.GetValueOrDefault((entry.Part, repeat));
                    latest[(entry.Part, repeat)] = entry.Count;
                }
            }

            bool restarts = sum < before / 2 && before - sum > LeastFall;
            if (restarts && !totals.Exists(total => total.Place >= 0) && totals.Count > 0)
            {
                // The window begins after the totals started again.
                totals.Clear();
                before = 0;
            }
            else if (restarts)
            {
                throw new EpiException(
                    "FallingTotal",
                    $"{cells.Source}, line {same.First().Line}: the total falls from {before} to {sum}, "
                        + $"too far for a correction. "
                        + $"If the totals start again, read each part with -From and -To; if they are no running totals, "
                        + $"leave out -Cumulative.",
                    EpiErrorKind.InvalidData);
            }

            notes.Count("falls in the total taken off the steps before them", sum < before ? 1 : 0);
            if (same.Any(entry => !double.IsNaN(entry.Count)))
            {
                totals.Add((same.Key, sum));
            }
        }

        for (int index = totals.Count - 2; index >= 0; index--)
        {
            totals[index] = totals[index] with { Total = Math.Min(totals[index].Total, totals[index + 1].Total) };
        }

        return totals;
    }
}
