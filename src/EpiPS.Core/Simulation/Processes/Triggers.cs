namespace EpiPS.Simulation.Engines;

/// <summary>
/// Switches measures on and off by the number of detected cases, for everyone or for each class or ward. Each detection settles
/// until when its unit is on if no other follows, so switching off needs no event.
/// </summary>
internal sealed class Triggers : Process
{
    private readonly DetectedCases _counted = new();
    private readonly Dictionary<(int Measure, int Unit), Switch> _switches = [];

    public override void Begin(Process? earlier)
    {
        var parent = (Triggers?)earlier;
        _counted.Begin(Outbreak, parent?._counted);
        _switches.Clear();
        foreach (((int, int) unit, Switch state) in parent?._switches ?? [])
        {
            _switches[unit] = state with { Cases = new(state.Cases) };
        }
    }

    public bool IsOn(int measure, int unit, double time) => time < _switches.GetValueOrDefault((measure, unit))?.Until;

    /// <summary>Counts a case, once however many measures find it.</summary>
    public void Count(int node, double time)
    {
        foreach (int measure in _counted.Add(node) ? Outbreak.Plan.Triggered : [])
        {
            PlannedMeasure planned = Outbreak.Plan.Planned[measure];
            int unit = planned.UnitOf(node);
            if (unit >= 0 && planned.Covers(node) && planned.Measure.IsOnAt(time) && TurnsOn(measure, unit, time))
            {
                Array.ForEach(Outbreak.Processes, process => process.OnTrigger(measure, unit, time));
            }
        }
    }

    public override Outcome Report(Outcome outcome)
    {
        double closed = 0;
        foreach (((int measure, _), Switch state) in _switches)
        {
            if (Outbreak.Plan.Measures[measure] is ContactReduction reduction)
            {
                double until = Math.Min(Math.Min(state.Until, reduction.To ?? double.MaxValue), Outbreak.Time);
                closed += state.Earlier + (until < double.MaxValue ? until : Math.Max(
                    state.Since, outcome.EndTime)) - state.Since;
            }
        }

        return outcome with { TriggeredClosureTime = closed };
    }

    private bool TurnsOn(int place, int unit, double time)
    {
        Intervention measure = Outbreak.Plan.Measures[place];
        Switch state = _switches.GetValueOrDefault((place, unit))
            ?? (_switches[(place, unit)] = new() { Since = time, Until = time });
        bool wasOn = time < state.Until;
        if (wasOn && measure.TriggerDuration is not null)
        {
            return false;
        }

        double window = measure.TriggerWindow ?? double.PositiveInfinity;
        int needed = (int)Math.Min(Math.Ceiling(measure.TriggerCount!.Value), int.MaxValue);
        state.Cases.Enqueue(time);
        while (state.Cases.Count > needed || (state.Cases.TryPeek(out double oldest) && oldest + window <= time))
        {
            state.Cases.Dequeue();
        }

        if (!wasOn && state.Cases.Count < needed)
        {
            return false;
        }

        if (!wasOn)
        {
            state.Earlier += state.Until - state.Since;
            state.Since = time;
        }

        if (measure.TriggerDuration is { } duration)
        {
            state.Until = time + duration;
            state.Cases.Clear();
        }
        else
        {
            // It ends when this case leaves the window, since no more than the release count came after it.
            int after = Math.Min((int)(measure.ReleaseCount ?? needed - 1), state.Cases.Count - 1);
            state.Until = state.Cases.ElementAt(state.Cases.Count - 1 - after) + window;
        }

        return !wasOn;
    }

    /// <summary>One measure in one unit. Its latest spell of being on is from Since until before Until.</summary>
    private sealed record Switch
    {
        /// <summary>The times of the latest cases that count.</summary>
        public Queue<double> Cases { get; init; } = [];

        public double Since { get; set; }

        public double Until { get; set; }

        /// <summary>The length of all spells before the latest.</summary>
        public double Earlier { get; set; }
    }
}
