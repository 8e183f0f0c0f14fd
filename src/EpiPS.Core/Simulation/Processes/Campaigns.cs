using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Gives a campaign's doses one by one. The next person is drawn only then, from those of the highest priority who are left, so
/// a fork has an order of its own.
/// </summary>
internal sealed class Campaigns : Process
{
    private readonly Dictionary<int, Line> _lines = [];

    public override void Begin(Process? earlier)
    {
        _lines.Clear();
        foreach (int measure in Outbreak.Plan.PlacesOf(one => one is VaccinationCampaign { IsIdle: false }))
        {
            Line? past = ((Campaigns?)earlier)?._lines[measure];
            _lines[measure] = new()
            {
                Nodes = [.. past?.Nodes.AsEnumerable() ?? Outbreak.Plan.Planned[measure].Ranking.Nodes],
                Called = past?.Called ?? 0,
                Random = Outbreak.Key[RunStreams.Vaccination][~measure].Stream(),
            };
            Outbreak.Repeat(this, measure, IntervalOf(measure), isDueNow: false, firstRound: 1);
        }
    }

    public override void Handle(in Event due)
    {
        int measure = due.Target;
        Line line = _lines[measure];
        double acceptance = ((Vaccination)Outbreak.Plan.Measures[measure]).Coverage;
        bool isDue = Outbreak.Triggers?.IsOn(measure, 0, due.Time) == true
            || Outbreak.Plan.Measures[measure].TriggerCount is null;
        while (isDue && line.Called < line.Nodes.Count)
        {
            int node = line.CallNext(Outbreak.Plan.Planned[measure].Ranking.NegatedScores);
            bool accepts = line.Random.NextDouble() < acceptance;
            isDue = !(accepts && Outbreak.Find<Vaccinations>()!.Dose(measure, node, due.Time));
        }

        if (line.Called < line.Nodes.Count || Outbreak.Simulator.Model.BirthRate > 0)
        {
            Outbreak.RepeatAfter(this, due, IntervalOf(measure));
        }
    }

    /// <summary>Newcomers come after everyone who was there at the start.</summary>
    public override void OnBirth(int node, double time)
    {
        foreach ((int measure, Line line) in _lines)
        {
            if (Outbreak.Plan.Planned[measure].Covers(node) && !(time >= Outbreak.Plan.Measures[measure].Scope.To))
            {
                line.Nodes.Add(node);
            }
        }
    }

    private double IntervalOf(int measure) =>
        Outbreak.Plan.Day / ((VaccinationCampaign)Outbreak.Plan.Measures[measure]).DosesPerDay;

    /// <summary>A campaign's people in order of priority, of whom the first have been called.</summary>
    private sealed class Line
    {
        public RandomStream Random;

        public required List<int> Nodes { get; init; }

        public int Called { get; set; }

        /// <param name="ranks">Ascending, and equal among those of one priority.</param>
        public int CallNext(double[] ranks)
        {
            bool isNewcomer = Called == ranks.Length;
            int chosen = Called + Random.NextIndex((isNewcomer ? Nodes.Count : Search.FirstAbove(ranks, ranks[Called])) - Called);
            int node = Nodes[chosen];
            if (isNewcomer)
            {
                Nodes[chosen] = Nodes[^1];
                Nodes.RemoveAt(Nodes.Count - 1);
            }
            else
            {
                Nodes[chosen] = Nodes[Called++];
            }

            return node;
        }
    }
}
