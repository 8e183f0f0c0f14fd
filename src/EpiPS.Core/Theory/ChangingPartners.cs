using EpiPS.Simulation;

namespace EpiPS.Theory;

/// <summary>Thresholds where partners change, for an exponential infectious period.</summary>
internal static class ChangingPartners
{
    private const double SolverTolerance = 1e-9;

    /// <summary>The share of first cases that stands for a vanishing one.</summary>
    private const double Vanishing = 1e-10;

    /// <summary>Nearer the threshold than this, the equations take too long to get anywhere.</summary>
    private const double LeastExcess = 1e-3;

    /// <summary>The rate of growth and the attack rate are those of SIR, and null with a latent period.</summary>
    public static (double? CriticalRate, double? GrowthRate, double? AttackRate) Of(SirModel model, NextGeneration generations)
    {
        double transmission = model.TransmissionRate!.Value;
        double recovery = 1 / model.Period!.Mean;
        double change = model.PartnerChangeRate!.Value;
        double? critical = generations.PartnersAtRisk > 1 ? (change + recovery) / (generations.PartnersAtRisk - 1) : null;
        if (model.LatentPeriod is not null)
        {
            return (critical, null, null);
        }

        // The larger eigenvalue of the two equations for infectious partners and infectious ends, while both are few.
        double own = transmission * (generations.MeanExcessDegree - 1) - change;
        double growth =
            (own + Math.Sqrt(own * own + 4 * change * transmission * (generations.MeanExcessDegree + 1))) / 2 - recovery;
        if (growth < LeastExcess * recovery)
        {
            return (critical, growth, growth <= 0 ? 0 : null);
        }

        var system =
            new ChangingVolzSystem(new(transmission, recovery, null, null, false), DegreeLaw.Of(model)!, Vanishing, change);
        var solver = new DormandPrince(system, SolverTolerance, default);
        do
        {
            solver.AdvanceTo(solver.Time + 1 / growth);
        }
        while (solver.Time * growth < 5 || system.Describe(solver.State).Infectious > Vanishing);
        return (critical, growth, solver.State[0]);
    }
}
