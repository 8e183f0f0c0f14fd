using EpiPS.Simulation;

namespace EpiPS.Theory;

/// <summary>
/// The law of a case's chance of infecting any one neighbour. It varies with the case's period and detection, which is why the
/// neighbours' fates are not independent.
/// </summary>
internal sealed class Infectivity
{
    /// <param name="factors">The distribution of the factor that dispersion puts on a case's transmission.</param>
    public Infectivity(
        SirModel model, (double Value, double Weight)[] periods, (double Value, double Weight)[] factors,
        IReadOnlyList<Intervention> measures)
    {
        Isolation? isolation = measures.OfType<Isolation>().FirstOrDefault();
        RingVaccination? ring = measures.OfType<RingVaccination>().FirstOrDefault();

        // One draw decides both detections, so the rarer implies the other.
        double isolated = isolation?.DetectionProbability ?? 0;
        double ringed = ring?.DetectionProbability ?? 0;
        (Isolation? Isolation, RingVaccination? Ring, double Weight)[] fates =
        [
            (isolation, ring, Math.Min(isolated, ringed)),
            (isolation, null, isolated - ringed),
            (null, ring, ringed - isolated),
            (null, null, 1 - Math.Max(isolated, ringed)),
        ];
        Points =
        [
            .. fates
                .Where(fate => fate.Weight > 0)
                .SelectMany(fate =>
                    periods.SelectMany(_ => factors, (period, factor) =>
                    {
                        double reached = fate.Ring is null ? 0 : fate.Ring.Coverage * fate.Ring.Efficacy;
                        double Chance(double time) => Within(model, time, fate.Isolation, factor.Value);
                        double chance =
                            (1 - reached) * Chance(period.Value) + reached * Chance(
                                Math.Min(period.Value, fate.Ring?.Delay ?? 0));
                        return (chance, fate.Weight * period.Weight * factor.Weight);
                    })),
        ];
    }

    public (double Chance, double Weight)[] Points { get; }

    /// <summary>π, the transmissibility.</summary>
    public double Mean => Expectation(chance => chance);

    public double Expectation(Func<double, double> function) => Points.Sum(point => point.Weight * function(point.Chance));

    /// <summary>The chance of a transmission within a time of the onset.</summary>
    private static double Within(SirModel model, double time, Isolation? isolation, double factor)
    {
        if (model.TransmissionRate * factor is not { } rate)
        {
            double chance = model.TransmissionProbability ?? model.TransmissionDelay!.Cdf(time);
            return factor == 1 ? chance : 1 - Math.Pow(1 - chance, factor);
        }

        double exposure =
            isolation is null || time <= isolation.Delay
                ? time
                : isolation.Delay
                    + (isolation.RemainingTransmission > 0 ? isolation.RemainingTransmission * (time - isolation.Delay) : 0);
        return rate > 0 ? -NearZero.Expm1(-rate * exposure) : 0;
    }
}
