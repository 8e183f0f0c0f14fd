using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Births and deaths. A newcomer takes the place of someone who has died, so memory follows the living. The model's people are
/// its sites, which have the attributes and the contacts. When no place is free, a further sheet of them opens, one at each site.
/// </summary>
/// <remarks>One Poisson process picks among all places, and only a living person's turn counts. So paired runs share
/// it.</remarks>
internal sealed class Demography : Process
{
    private const int Turn = 0;
    private const int Illness = 1;

    /// <summary>For each infectious person, when the disease would kill them.</summary>
    private readonly PersonMap<double> _fatal = new();

    /// <summary>For each sheet, its free places.</summary>
    private List<List<int>> _free = [];
    private RandomStream _random;
    private (long Births, long Deaths, long DiseaseDeaths) _counts;

    public override bool WatchesOnsets => Model.DiseaseDeathRate > 0;

    private EpidemicModel Model => Outbreak.Simulator.Model;

    private double TurnRate => (Model.BirthRate ?? 0) + (Model.DeathRate ?? 0);

    public override void Begin(Process? earlier)
    {
        var parent = (Demography?)earlier;
        _free = parent?._free.ConvertAll(sheet => sheet.ToList()) ?? [[]];
        _counts = parent?._counts ?? default;
        _random = Outbreak.Key[RunStreams.Demography].Stream();
        _fatal.Clear(Outbreak.Places);
        foreach (int node in WatchesOnsets ? Outbreak.Census.Touched.Where(Outbreak.IsInfectious) : [])
        {
            OnOnset(node, Outbreak.Time, double.PositiveInfinity);
        }

        QueueTurn(Outbreak.Time);
    }

    public override void OnOnset(int node, double time, double latest)
    {
        RandomStream random = Outbreak.Key[RunStreams.Demography][RunStreams.Stay(node, Outbreak.Census.Stay(node))].Stream();
        _fatal[node] = time + random.NextExponential() / Model.DiseaseDeathRate!.Value;
        Outbreak.Schedule(this, _fatal[node], node, Illness);
    }

    public override void Handle(in Event due)
    {
        int node = due.Source;
        if (due.Target == Illness)
        {
            if (_fatal[node] == due.Time && Outbreak.IsInfectious(node))
            {
                Outbreak.Move(new(due.Time, node, Outbreak.Simulator.Disease.Death(Outbreak.Census[node], isByDisease: true)));
            }

            return;
        }

        bool isBirth = _random.NextDouble() * TurnRate < Model.BirthRate;
        double lot = _random.NextDouble();
        if (Outbreak.IsAlive(node) && isBirth)
        {
            Admit(TakePlace(lot), due.Time);
        }
        else if (Outbreak.IsAlive(node))
        {
            Outbreak.Move(new(due.Time, node, Outbreak.Simulator.Disease.Death(Outbreak.Census[node], isByDisease: false)));
        }

        QueueTurn(due.Time);
    }

    /// <summary>Frees the place of someone who has just died, in whatever way.</summary>
    public void Bury(in Change death)
    {
        _counts.Deaths++;
        _counts.DiseaseDeaths += Outbreak.Simulator.Disease.KillsByDisease(death.Transition) ? 1 : 0;
        _free[death.Node / Outbreak.Simulator.People].Add(death.Node);
        foreach (Process process in Outbreak.Processes)
        {
            process.OnDeath(death.Node, death.Time);
        }
    }

    public override Outcome Report(Outcome outcome) =>
        outcome with { Births = _counts.Births, Deaths = _counts.Deaths, DiseaseDeaths = _counts.DiseaseDeaths };

    private void QueueTurn(double after) => Outbreak.Schedule(
        this, after + _random.NextExponential() / (TurnRate * Outbreak.Places), _random.NextIndex(Outbreak.Places), Turn);

    /// <summary>A random free place of the first sheet that has any.</summary>
    private int TakePlace(double lot)
    {
        List<int>? sheet = _free.Find(places => places.Count > 0);
        if (sheet is null)
        {
            _free.Add(sheet = [.. Enumerable.Range(Outbreak.Places, Outbreak.Simulator.People)]);
        }

        int chosen = (int)(lot * sheet.Count);
        int place = sheet[chosen];
        sheet[chosen] = sheet[^1];
        sheet.RemoveAt(sheet.Count - 1);
        return place;
    }

    private void Admit(int place, double time)
    {
        if (place >= Outbreak.Places)
        {
            int first = Outbreak.Places;
            Outbreak.Census.AddSheet();
            Array.ForEach(Outbreak.Processes, process => process.OnNewSheet(first, time));
        }

        _counts.Births++;
        Outbreak.Census.Renew(place);
        Outbreak.Move(new(time, place, Outbreak.Simulator.Disease.Birth));
        foreach (Process process in Outbreak.Processes)
        {
            process.OnBirth(place, time);
        }
    }
}
