using System.Text.RegularExpressions;
using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>
/// A fit's finding for someone who decides: how fast it spread, what changed when, what comes next, and how sure that is.
/// </summary>
internal static partial class FitHeadline
{
    /// <summary>Without a reproduction number, so many estimates are put in words.</summary>
    private const int MostEstimates = 4;

    public static IEnumerable<string> Of(AbcFit fit, FitPredictions predictions, Scale time, int warnings)
    {
        ModelProbability best = fit.Models.MaxBy(model => model.Probability)!;
        AbcEstimate[] estimates = [.. fit.Estimates.Where(estimate => estimate.Model == best.Model)];
        string choice = fit.Models.Count > 1
            ? $"Of {fit.Models.Count} models, model {best.Model} is the most probable, at {Percent(best.Probability)}. "
            : "";
        string?[] paragraphs =
        [
            choice + Spread([.. fit.Derived.Where(derived => derived.Model == best.Model)], estimates, time),
            string.Join(' ', Changes(estimates, time)),
            Next(predictions, time),
            Trust(fit, predictions, warnings),
        ];
        return paragraphs.OfType<string>().Where(paragraph => paragraph != "");
    }

    private static string Spread(DerivedEstimate[] derived, AbcEstimate[] estimates, Scale time)
    {
        if (Array.Find(derived, one => one.Parameter == nameof(SirModel.ReproductionNumber)) is not { } number)
        {
            return string.Join(' ', estimates.Where(one => !IsChange(one.Parameter)).Take(MostEstimates).Select(one =>
                $"The {Words(one.Parameter)} is about {Figures.Of(one.Median)} (95% interval {Range(one.Lower, one.Upper)})."));
        }

        string doubling = Array.Find(derived, one => one.Parameter == "DoublingTime") is { Median: < double.MaxValue } growth
            ? $" Cases doubled about every {time.Span(growth.Median)}."
            : "";
        string interval = number.Lower == number.Upper
            ? "which was given and not fitted"
            : $"with a 95% interval of {Figures.Of(number.Lower, 2)} to {Figures.Of(number.Upper, 2)}";
        return $"Before any measure or immunity, a case infected about {Figures.Of(number.Median, 2)} others. "
            + $"That is the reproduction number, {interval}.{doubling}";
    }

    private static bool IsChange(string parameter) => parameter == nameof(EpidemicModel.StartTime) || Change().IsMatch(parameter);

    private static IEnumerable<string> Changes(AbcEstimate[] estimates, Scale time)
    {
        string When(AbcEstimate one) =>
            $"about {time.Moment(one.Median)} ({time.Describe(one.Lower)} to {time.Describe(one.Upper)})";
        foreach (AbcEstimate one in estimates.Where(one => IsChange(one.Parameter)).OrderBy(one => one.Parameter.Contains('.')))
        {
            string[] parts = one.Parameter.Split('.');
            yield return parts[^1] switch
            {
                nameof(EpidemicModel.StartTime) => $"The outbreak began {When(one)}.",
                nameof(ContactReduction.From) => $"The {Words(parts[0])} began {When(one)}.",
                nameof(ContactReduction.To) => $"The {Words(parts[0])} ended {When(one)}.",
                _ => $"Contacts fell by about {100 * one.Median:0}% ({100 * one.Lower:0}% to {100 * one.Upper:0}%).",
            };
        }
    }

    private static string? Next(FitPredictions predictions, Scale time)
    {
        if (predictions.Statistics[^1].Time is not { } end || !(end > predictions.FittedUntil))
        {
            return null;
        }

        IEnumerable<string> last = predictions.Statistics
            .Where(one => one.Time == end && (!predictions.IsCumulative || GraphObserver.CountsDetections(one.Statistic)))
            .Select(one => $"{PredictionChart.Describe(one.Statistic, predictions.Problem, time, predictions.IsCumulative)}: "
                + $"{Figures.Of(one.Median)} ({Range(one.Lower, one.Upper)}).");
        return $"The forecast for {time.Moment(end)}, if nothing changes, with 95% ranges. {string.Join(' ', last)}";
    }

    private static string Trust(AbcFit fit, FitPredictions predictions, int warnings)
    {
        PredictedStatistic[] fitted = [.. predictions.Statistics.Where(one => !(one.Time > predictions.FittedUntil))];
        string verdict = warnings > 0
            ? $"Treat this with care: the fit has {Count(warnings, "warning")}, below."
            : "No check found a fault, but all this holds only as far as the model does.";
        return $"{verdict} It rests on {Provenance.Text(fit.Problem.Data)}, and the model's 95% ranges hold "
            + $"{fitted.Count(one => one.Covered)} of the {fitted.Length} "
            + (predictions.IsCumulative ? "summaries of the observed graph over time." : "observed values.");
    }

    /// <summary>DetectionRate as "detection rate", and LayerRate.Home as "layer rate (Home)".</summary>
    private static string Words(string parameter)
    {
        string[] parts = parameter.Split('.', 2);
        string words = WordStart().Replace(parts[0], " ").ToLowerInvariant();
        return parts.Length == 1 ? words : $"{words} ({parts[1]})";
    }

    [GeneratedRegex(@"\.(From|To|Reduction)$")]
    private static partial Regex Change();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z0-9])")]
    private static partial Regex WordStart();
}
