using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Infection from outside, at ImportRate for each susceptible person. One Poisson process picks among everyone, at the rate of
/// the most susceptible, and the outbreak keeps what applies. So its draws do not depend on the epidemic, and runs stay paired.
/// </summary>
internal sealed class Imports : Process
{
    private RandomStream _random;

    public override void Begin(Process? earlier)
    {
        _random = Outbreak.Key[RunStreams.Imports].Stream();
        for (int first = 0; first < Outbreak.Places; first += Outbreak.Simulator.People)
        {
            QueueNext(first, Outbreak.Time);
        }
    }

    public override void OnNewSheet(int first, double time) => QueueNext(first, time);

    public override void Handle(in Event due)
    {
        Outbreak.Import(due.Source, due.Time, _random.NextDouble());
        QueueNext(first: due.Target, due.Time);
    }

    /// <param name="first">The first place of the sheet, each of which has a process of its own.</param>
    private void QueueNext(int first, double after)
    {
        Simulator simulator = Outbreak.Simulator;
        double rate = simulator.Model.ImportRate!.Value * simulator.People * Outbreak.HighestSusceptibility;
        Outbreak.Schedule(this, after + _random.NextExponential() / rate, first + _random.NextIndex(simulator.People), first);
    }
}
