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
        QueueNext(Outbreak.Time);
    }

    public override void Handle(in Event due)
    {
        Outbreak.Import(due.Source, due.Time, _random.NextDouble());
        QueueNext(due.Time);
    }

    private void QueueNext(double after)
    {
        Simulator simulator = Outbreak.Simulator;
        double rate = simulator.Model.ImportRate!.Value * simulator.People * Outbreak.HighestSusceptibility;
        Outbreak.Schedule(this, after + _random.NextExponential() / rate, _random.NextIndex(simulator.People));
    }
}
