using EpiPS.Graphs;
using EpiPS.Simulation;
using static EpiPS.Message;

namespace EpiPS.Inference;

/// <summary>The signs that a posterior should not be taken at face value.</summary>
internal static class FitWarnings
{
    private const double LeastEffectiveSize = 50;
    private const double MostRHat = 1.05;
    private const double MostCorrelation = 0.8;

    /// <summary>A posterior is piled if half of it lies in this outer share of its prior.</summary>
    private const double Edge = 0.05;

    /// <summary>
    /// Uninformed: at least this share of the prior's spread, and a mean within this many prior deviations of the prior's.
    /// </summary>
    private const double UninformedSpread = 0.85;
    private const double UninformedShift = 0.35;

    /// <summary>
    /// A posterior is clear of a prior's end if its interval ends at least this share of the median's distance from it.
    /// </summary>
    private const double Clearance = 0.3;

    public static IEnumerable<string> Of(AbcFit fit)
    {
        if (fit.StopReason == AbcStopReason.TimeLimit)
        {
            yield return "Time ran out, so this is the posterior so far. "
                + "With -CheckpointPath, the same command goes on from here.";
        }

        foreach (ContactGraph? graph in fit.Problem.Candidates.Select(candidate => candidate.Model.Graph).Distinct())
        {
            if (graph is { Contacts: not null, StartDate: { } own } && fit.Problem.Data.Axis?.StartDate is { } seen
                && seen != own)
            {
                yield return Invariant(
                    $"The contacts count time from {own:s} and the data from {seen:s}, so the fit has them out of step. "
                    + $"Import both with one -TimeOrigin.");
            }
        }

        if (fit.IsApproximate)
        {
            yield return $"This fit is approximate: a surrogate ({fit.Problem.Options.Surrogate!.Structure}) took the "
                + $"simulator's place. Test-AbcFit checks it against the simulator.";
        }

        foreach (SurrogateInput input in fit.Problem.Surrogate?.Exceeded(fit) ?? [])
        {
            yield return Invariant(
                $"The surrogate was used outside its training range of {input.Name}, {input.Minimum:G4} to {input.Maximum:G4}. "
                    + $"Train it on a range that covers this fit.");
        }

        if (fit.EffectiveSampleSize < LeastEffectiveSize)
        {
            bool isSpent =
                fit is { Method: AbcMethod.Mcmc } or { Method: AbcMethod.Particle, StopReason: AbcStopReason.MaxSimulations };
            yield return Invariant(
                $"The particles are worth only {(int)fit.EffectiveSampleSize} independent draws, too few for reliable intervals. "
                    + $"Raise {(isSpent ? "-MaxSimulations" : "-ParticleCount")}.");
        }

        foreach (string warning in MisfitSigns.Of(fit)
            .Concat(fit.Estimates.Select(estimate => About(fit, estimate)).OfType<string>()))
        {
            yield return warning;
        }

        foreach (AbcCorrelation pair in fit.Correlations.Where(pair =>
                Math.Abs(pair.Correlation) > MostCorrelation && IsLikely(fit, pair.Model)))
        {
            yield return Invariant(
                $"{pair.Parameter} and {pair.Other}{Within(fit, pair.Model)} trade off (correlation {pair.Correlation:0.00}): "
                    + $"the data tell their combination better than either alone.");
        }
    }

    /// <summary>Counts are taken for infections, which with a latent stage is seldom what was counted.</summary>
    /// <param name="isCounted">Whether the data are from the field.</param>
    public static string? OfUnnamedCompartment(AbcFit fit, bool isCounted)
    {
        bool isUnnamed = fit.Problem.Data.AllSeries.Any(series =>
            series is { IsPrevalence: false, Compartment: null, Transition: null, ReportingDelay: null });
        Compartment[] compartments =
            [.. fit.Problem.Spaces.SelectMany(space => space.Apply(space.Centre).Prepare().Disease.Compartments)];
        return isCounted && isUnnamed && Array.Find(compartments, one => one.Role == Role.Exposed) is { } latent
            ? $"The counts were taken as infections, and the model has a latent stage after those. If they are onsets, "
                + $"give -Compartment "
                + $"{compartments.First(one => one.Role == Role.Infectious).Name}; if they are infections, "
                + $"-Compartment {latent.Name}."
            : null;
    }

    private static bool IsLikely(AbcFit fit, int model) => fit.Models[model - 1].Probability >= 0.05;

    private static string Within(AbcFit fit, int model) => fit.Models.Count > 1 ? $" in model {model}" : "";

    private static string? About(AbcFit fit, AbcEstimate estimate)
    {
        Prior[] priors = fit.Problem.Spaces[estimate.Model - 1].Priors;
        int index = Array.FindIndex(priors, prior => prior.Name == estimate.Parameter);
        Randomness.Distribution law = priors[index].Law;
        string name = estimate.Parameter + Within(fit, estimate.Model);
        string? side =
            law.Cdf(estimate.Median) <= Edge ? "low"
            : law.Cdf(Math.BitDecrement(estimate.Median)) >= 1 - Edge ? "high"
            : null;
        return !IsLikely(fit, estimate.Model) ? null
            : estimate.RHat > MostRHat
                ? Invariant(
                    $"The chains disagree on {name} (R-hat {Math.Min(estimate.RHat.Value, 99):0.00}). "
                        + $"Raise -MaxSimulations or -Bandwidth.")
            : side is not null ? AtEnd(fit, estimate, law, name, side)
            : estimate.StandardDeviation > UninformedSpread * law.StandardDeviation
            && Math.Abs(estimate.Mean - law.Mean) < UninformedShift * law.StandardDeviation
                ? $"The data did not inform {name}: its posterior is much like its prior, {law}."
            : null;
    }

    /// <summary>
    /// A posterior near one end of a flat prior is either cut off by that end, or shows that the other is too far.
    /// </summary>
    private static string? AtEnd(AbcFit fit, AbcEstimate estimate, Randomness.Distribution law, string name, string side)
    {
        bool isLow = side == "low";
        double Beyond(double value) => isLow ? law.Cdf(Math.BitDecrement(value)) : 1 - law.Cdf(value);
        bool isFlat = law.Family.EndsWith("Uniform", StringComparison.Ordinal)
            || (isLow && law.Minimum == 0 && law.StandardDeviation >= 0.99 * law.Mean);
        bool isClear = Beyond(isLow ? estimate.Lower : estimate.Upper) > Clearance * Beyond(estimate.Median);
        if (!isFlat || !(isClear || (isLow && law.Minimum == 0)))
        {
            return $"The posterior of {name} is piled at the {side} end of its prior, {law}. Values beyond may fit better: "
                + $"widen the prior there, if the parameter allows.";
        }

        return fit.Problem.Options.IsReleased
            ? $"The prior of {name}, {law}, is far wider than its posterior, which wastes most simulations. "
                + $"Narrow it at the {(isLow ? "high end, or use LogUniform" : "low end")}."
            : null;
    }
}
