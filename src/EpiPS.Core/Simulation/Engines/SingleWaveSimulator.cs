using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// What the tuned engines for SI, SIR and SEIR share. Nobody is infected twice, so a case's whole course is drawn at its
/// infection, and only infections need a queue.
/// </summary>
internal abstract class SingleWaveSimulator(PreparedModel prepared) : NetworkSimulator(prepared)
{
    /// <summary>Infectiousness too, where each source has its own bound.</summary>
    public const Features Supports =
        Features.GeneralPeriods | Features.Weights | Features.TimedContacts | Features.NamedPeople | Features.Dispersion;

    private readonly Channel _channel = Channel.All(prepared)[0];
    private readonly double _dispersion = prepared.Model.Dispersion ?? 0;
    private readonly Distribution? _latent = ((SirModel)prepared.Model).LatentPeriod;
    private readonly Distribution? _period = ((SirModel)prepared.Model).Period;
    private readonly double _exponentialMean = 1 / (((SirModel)prepared.Model).Period as ContinuousLaw)?.ExponentialRate ?? 0;

    protected Route Route => _channel.Route;

    protected double MeanLatentPeriod => _latent?.Mean ?? 0;

    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        CaseList cases = workspace.Get<CaseList>();
        OutbreakStart.Drawn start = Start.Draw(key, workspace);
        Spread(key, start, cases, workspace);
        if (changes is not null)
        {
            cases.ListChanges(Disease, Start.MaxTime, changes);
        }

        return cases.Summarize(Disease, People, start.Time, Start.MaxTime);
    }

    /// <summary>Fills the list with everyone infected by MaxTime.</summary>
    protected abstract void Spread(RandomKey key, in OutbreakStart.Drawn start, CaseList cases, Workspace workspace);

    /// <summary>Draws the course of the case that an attempt makes. The draws depend on the node alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Case Course(RandomKey key, in Attempt cause, out Infective infective)
    {
        RandomStream random = key[RunStreams.Stay(cause.Target, 1)].Stream();
        double onset = cause.Time;
        if (_latent is not null && cause.Source >= 0)
        {
            onset += Math.Max(0, _latent.Draw(ref random));
            random = key[RunStreams.Stay(cause.Target, 2)].Stream();
        }

        double duration = _exponentialMean > 0 ? random.NextExponential() * _exponentialMean
            : _period is null ? double.PositiveInfinity
            : Math.Max(0, _period.Draw(ref random));
        double rate = _channel.RateOf(cause.Target);
        if (_dispersion > 0)
        {
            rate *= RunStreams.DrawDispersion(key, cause.Target, 1, _dispersion);
        }

        infective = new() { Node = cause.Target, Onset = onset, Duration = duration, Rate = rate, Random = random };
        return new(cause.Time, onset, onset + duration, cause.Target, cause.Source);
    }
}
