using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>Draws trials in proportion to their weights.</summary>
internal sealed class TrialUrn
{
    private readonly double[] _sums;

    public TrialUrn(IReadOnlyList<Trial> trials)
    {
        double sum = 0;
        Trials = trials;
        _sums = [.. trials.Select(trial => sum += trial.Weight)];
    }

    public IReadOnlyList<Trial> Trials { get; }

    public double Total => _sums[^1];

    public Trial Draw(ref RandomStream random) => Trials[Search.FirstAbove(_sums, random.NextDouble() * Total)];

    /// <summary>A particle as it is, for proposing from a posterior.</summary>
    public (int Model, double[] Point) Propose(ref RandomStream random)
    {
        Trial trial = Draw(ref random);
        return (trial.Model, trial.Point);
    }
}
