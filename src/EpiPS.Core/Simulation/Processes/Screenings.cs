using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Tests people at regular times, apart from those who are known to be cases, and tells of the positive results.
/// </summary>
internal sealed class Screenings : Process
{
    private readonly DetectedCases _detected = new();
    private readonly Waits<(int Measure, int Infection)> _results;
    private long _tests;

    public Screenings() => _results = new(this);

    public override void Begin(Process? earlier)
    {
        var parent = (Screenings?)earlier;
        _detected.Begin(Outbreak, parent?._detected);
        _results.Begin(parent?._results);
        _tests = parent?._tests ?? 0;
        foreach (int measure in Outbreak.Plan.PlacesOf(one => one is Screening { IsIdle: false }))
        {
            var screening = (Screening)Outbreak.Plan.Measures[measure];
            Outbreak.Repeat(this, measure, screening.Interval, isDueNow: parent is null);
        }
    }

    public override void OnDetection(int measure, int node, double time) => _detected.Add(node);

    public override void Handle(in Event due)
    {
        if (due.Target != Waits<int>.Mark)
        {
            TestAll(measure: due.Target, round: due.Stamp, due.Time);
            Outbreak.RepeatAfter(this, due, ((Screening)Outbreak.Plan.Measures[due.Target]).Interval);
            return;
        }

        if (_results.Take(due)?.Item is var (measure, infection)
            && Outbreak.Census.Infections(due.Source) == infection && Outbreak.IsInfectious(due.Source))
        {
            Outbreak.Announce(measure, due.Source, due.Time);
        }
    }

    public override Outcome Report(Outcome outcome) => outcome with { Tests = outcome.Tests + _tests };

    private void TestAll(int measure, int round, double time)
    {
        var screening = (Screening)Outbreak.Plan.Measures[measure];
        RandomKey key = Outbreak.Key[RunStreams.Testing][RunStreams.Stay(measure, round)];
        for (int node = 0; node < Outbreak.Places; node++)
        {
            RandomStream random = key[node].Stream();
            if (Outbreak.IsAlive(node) && Outbreak.Acts(measure, node, time) && !_detected.Contains(node)
                && random.NextDouble() < screening.Coverage)
            {
                _tests++;
                if (Outbreak.IsInfectious(node) && random.NextDouble() < screening.TestSensitivity)
                {
                    _results.Add(
                        (measure, Outbreak.Census.Infections(node)), node, time, screening.Delay, screening.DelayDistribution);
                }
            }
        }
    }
}
