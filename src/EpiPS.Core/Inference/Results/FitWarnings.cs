using EpiPS.Graphs;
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

    /// <summary>The share of the statistics that may lie outside the range of all accepted simulations.</summary>
    private const double MostUnreached = 0.1;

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
            yield return Invariant(
                $"The particles are worth only {(int)fit.EffectiveSampleSize} independent draws, too few for reliable intervals. "
                    + $"Raise {(fit.Method == AbcMethod.Mcmc ? "-MaxSimulations" : "-ParticleCount")}.");
        }

        if (Unreached(fit) is { } unreached)
        {
            yield return unreached;
        }

        foreach (string warning in fit.Estimates.Select(estimate => About(fit, estimate)).OfType<string>())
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

    private static bool IsLikely(AbcFit fit, int model) => fit.Models[model - 1].Probability >= 0.05;

    private static string Within(AbcFit fit, int model) => fit.Models.Count > 1 ? $" in model {model}" : "";

    private static string? About(AbcFit fit, AbcEstimate estimate)
    {
        Prior[] priors = fit.Problem.Spaces[estimate.Model - 1].Priors;
        int index = Array.FindIndex(priors, prior => prior.Name == estimate.Parameter);
        (Randomness.Distribution law, string name) = (priors[index].Law, estimate.Parameter + Within(fit, estimate.Model));
        string? side =
            law.Cdf(estimate.Median) <= Edge ? "low"
            : law.Cdf(Math.BitDecrement(estimate.Median)) >= 1 - Edge ? "high"
            : null;
        return !IsLikely(fit, estimate.Model) ? null
            : estimate.RHat > MostRHat
                ? Invariant(
                    $"The chains disagree on {name} (R-hat {Math.Min(estimate.RHat.Value, 99):0.00}). "
                        + $"Raise -MaxSimulations or -Bandwidth.")
            : side is not null
                ? $"The posterior of {name} is piled at the {side} end of its prior, {law}. Values beyond may fit better: "
                    + $"widen the prior there, if the parameter allows."
            : estimate.StandardDeviation > UninformedSpread * law.StandardDeviation
            && Math.Abs(estimate.Mean - law.Mean) < UninformedShift * law.StandardDeviation
                ? $"The data did not inform {name}: its posterior is much like its prior, {law}."
            : null;
    }

    private static string? Unreached(AbcFit fit)
    {
        double[] observed = fit.Problem.Observed.Statistics;
        int[] missed =
        [
            .. Enumerable
                .Range(0, observed.Length)
                .Where(index =>
                    fit.Posterior.All(trial => trial.Statistics![index] < observed[index])
                    || fit.Posterior.All(trial => trial.Statistics![index] > observed[index])),
        ];
        if (missed.Length <= MostUnreached * observed.Length)
        {
            return null;
        }

        string names = Require.List(missed.Select(index => fit.Problem.Design.Names[index].Name).Distinct());
        return $"The model does not reach the data: {missed.Length} of {observed.Length} observed values ({names}) "
            + "lie outside the range of every accepted simulation. "
            + "The estimates describe the nearest that it gets. Test-AbcFit shows where it fails.";
    }
}
