namespace EpiPS.Inference;

/// <summary>
/// The chance with which a simulation is carried on past its opening (Prangle's lazy ABC). It is a fixed function of the
/// surrogateCounts that is never 0, and the samplers divide it out again, so the posterior is the same whatever the surrogate
/// does. An surrogateCounts is held against those of the good particles, not against the data, so the surrogate's bias cancels.
/// </summary>
internal sealed class Screen
{
    // The chance is 1 for this share of the good particles, and beyond them falls as a power of the distance. A smaller share or
    // a lower floor saves more simulations, but the few that slip through then weigh too much, or hold a chain too long.
    private const double Core = 0.95;
    private const double Power = 6;
    private const double LeastChance = 0.04;
    private const int FewestParticles = 10;

    private readonly RootMetric _metric;
    private readonly double _core;

    private Screen(Trial[] good)
    {
        double Centre(int row) => Math.Pow(good.Average(trial => Math.Sqrt(trial.SurrogateCounts![row])), 2);
        _metric = new(new([.. Enumerable.Range(0, good[0].SurrogateCounts!.Length).Select(Centre)]));
        _core = new WeightedSample(good.Select(trial => (Distance(trial.SurrogateCounts!), trial.Weight))).Quantile(Core);
    }

    /// <summary>The screen that favours what is like the particles within the tolerance; null if the fit has none.</summary>
    public static Screen? For(List<Trial> particles, double tolerance)
    {
        int good = Math.Max(FewestParticles, particles.Count(trial => trial.Distance <= tolerance));
        return particles[0].SurrogateCounts is null ? null : new([.. particles.OrderBy(trial => trial.Distance).Take(good)]);
    }

    public double LogChance(double[] surrogateCounts) =>
        _core > 0 ? Math.Clamp(Power * Math.Log(_core / Distance(surrogateCounts)), Math.Log(LeastChance), 0) : 0;

    private double Distance(double[] surrogateCounts) => _metric.Measure(new(surrogateCounts), double.MaxValue, default);
}
