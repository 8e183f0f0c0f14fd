using EpiPS.Simulation;
using static EpiPS.Message;

namespace EpiPS.Inference;

/// <summary>
/// The signs, in a fit's own simulations, that the model, the priors or the distance did not do the data justice.
/// </summary>
internal static class MisfitSigns
{
    /// <summary>The share of the statistics that may lie outside the range of all accepted simulations.</summary>
    private const double MostUnreached = 0.1;

    /// <summary>Simulations died out if nine in ten have less than this share of the observed cases.</summary>
    private const double DiedOut = 0.1;

    /// <summary>
    /// The tolerance sets the width if the accepted statistics still predict this share of a parameter's variance.
    /// </summary>
    private const double MostExplained = 0.3;
    private const int LeastToRegress = 80;

    public static IEnumerable<string> Of(AbcFit fit)
    {
        string? misfit = fit.Method == AbcMethod.Particle ? null : Unreached(fit);
        misfit ??= fit.State.IsMisfit is true ? Strange(fit) : null;
        return ((string?[])[misfit ?? LooseTolerance(fit), .. Collapses(fit)]).OfType<string>();
    }

    private static string Strange(AbcFit fit) =>
        $"The data do not look like this model's outbreaks, so its intervals may be narrow and wrong. {Remedies(fit)}";

    private static string Remedies(AbcFit fit) => (fit.Problem.Observer is not GraphObserver
            ? "If the counts are noisier than the model's, give CountDispersion a prior. "
            : "If links are missing or are infections, give LinkProbability a prior or set -LinkKind. ")
        + "If transmission changed, add a contact reduction or a schedule. "
        + "Check too that no prior is far too wide or too narrow. "
        + "Test-AbcFit shows where the model fails.";

    private static IEnumerable<string> Collapses(AbcFit fit) =>
        from sampling in fit.State.Filters ?? []
        where sampling.Variance > ParticleSampler.CollapseVariance
        let within = fit.Models.Count > 1 ? $" in model {fit.State.Filters!.IndexOf(sampling) + 1}" : ""
        select Invariant(
            $"The filter collapses{within}: few of its {sampling.Size:N0} outbreaks could give "
                + $"{fit.Problem.Describe(sampling.Hardest)}, "
                + $"so the estimates and the evidence are unreliable. Allow for noise with a prior on CountDispersion, "
                + $"or raise -FilterSize.");

    private static string? Unreached(AbcFit fit)
    {
        const string consequence = "The estimates describe the nearest that it gets.";
        const string check = "Test-AbcFit shows where it fails.";
        Observer observer = fit.Problem.Observer;
        double[] observed = fit.Problem.Observed.Statistics;
        double[][] simulated = [.. fit.Posterior.Select(trial => trial.Statistics!)];
        (string Name, double Total)[] totals = observer.Totals(observed);
        double[][] simulatedTotals =
            Array.ConvertAll(simulated, statistics => Array.ConvertAll(observer.Totals(statistics), one => one.Total));
        double cases = totals.Sum(one => one.Total);
        if (simulatedTotals.Count(own => own.Sum() < DiedOut * cases) > 0.9 * simulated.Length && cases <= People(fit))
        {
            return Invariant(
                $"The model does not reach the data: nearly all accepted simulations died out, "
                    + $"far short of the {cases:N0} observed. "
                    + $"Priors that are far too wide do this, as hardly any of their draws takes off. "
                    + $"Narrow them, or use LogUniform; if they are narrow, they allow too little transmission.");
        }

        int[] missed = Outside(observed, simulated);
        if (missed.Length > MostUnreached * observed.Length)
        {
            string names = Require.List(missed.Select(index => observer.Names[index].Name).Distinct());
            return $"The model does not reach the data: {missed.Length} of {observed.Length} observed values ({names}) "
                + $"lie outside the range of every accepted simulation. "
                + $"{consequence} {(observer is FinalSizeObserver ? check : Remedies(fit))}";
        }

        if (Outside(Array.ConvertAll(totals, one => one.Total), simulatedTotals) is not [var series, ..])
        {
            return null;
        }

        double least = simulatedTotals.Min(own => own[series]);
        double most = simulatedTotals.Max(own => own[series]);
        string range = least == most ? Invariant($"{least:N0}") : Invariant($"between {least:N0} and {most:N0}");
        return Invariant(
            $"The model does not reach the data: {totals[series].Name} adds up to {totals[series].Total:N0}, and to {range} "
                + $"in the accepted simulations. Check the size of the population, the first cases and the share reported. "
                + $"{consequence} {check}");
    }

    /// <summary>The most cases that any of the models could have.</summary>
    private static double People(AbcFit fit) => fit.Problem.Data.AllSeries is [{ IsPrevalence: false }]
        ? fit.Problem.Spaces.Max(space =>
            space.Model is SirModel
            {
                Dynamics: Dynamics.SIR or Dynamics.SEIR,
                IsOpen: false
            } ? space.Model.PopulationSize : double.MaxValue)
        : double.MaxValue;

    private static int[] Outside(double[] observed, double[][] simulated) =>
    [
        .. Enumerable.Range(0, observed.Length).Where(index =>
            simulated.All(values => values[index] < observed[index]) || simulated.All(values => values[index] > observed[index])),
    ];

    /// <summary>At a tolerance of 0 the accepted simulations would all be alike, and could predict nothing.</summary>
    private static string? LooseTolerance(AbcFit fit)
    {
        AbcProblem problem = fit.Problem;
        int model = fit.Models.MaxBy(one => one.Probability)!.Model - 1;
        Trial[] trials = [.. fit.Posterior.Where(trial => trial.Model == model).DistinctBy(trial => trial.Point.Sum())];
        if (problem.Options is { IsReleased: false } or { Adjust: true } or { Surrogate: not null }
            || problem.Observer is FinalSizeObserver || trials.Length < LeastToRegress)
        {
            return null;
        }

        var regression =
            new RidgeRegression(Array.ConvertAll(trials, trial => problem.Observer.Features(new(trial.Statistics!))));
        bool IsLoose(Prior prior, int index)
        {
            double[] values = Array.ConvertAll(trials, trial => trial.Point[index]);
            double mean = values.Average();
            double error = Math.Pow(Vectors.Distance(values, regression.Fit(values, 0).HeldOut), 2);
            return error < (1 - MostExplained) * values.Sum(value => (value - mean) * (value - mean));
        }

        string[] loose = [.. problem.Spaces[model].Priors.Where(IsLoose).Select(prior => prior.Name)];
        return loose.Length == 0
            ? null
            : $"The tolerance, not the data, sets the width of {Require.List(loose)}, and may shift it. "
                + "For a sharper posterior use the default method with -Distance Learned, or for counts -Method Particle.";
    }
}
