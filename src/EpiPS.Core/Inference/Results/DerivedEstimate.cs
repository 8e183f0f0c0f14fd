using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using EpiPS.Graphs;
using EpiPS.Theory;

namespace EpiPS.Inference;

/// <summary>The posterior of a quantity that follows from the fitted parameters. Lower and Upper bound the central 95%.</summary>
/// <remarks>A draw that does not grow has an infinite doubling time.</remarks>
/// <param name="Model">The model's number, from 1.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed partial record DerivedEstimate(string Parameter, double Mean, double Lower, double Median, double Upper, int Model)
{
    /// <summary>For a fitted time, where the data have dates.</summary>
    public DateTime? LowerDate { get; init; }

    public DateTime? MedianDate { get; init; }

    public DateTime? UpperDate { get; init; }

    internal static IEnumerable<DerivedEstimate> Of(AbcFit fit, int model)
    {
        PriorSpace space = fit.Problem.Spaces[model];
        Trial[] trials = [.. fit.Posterior.Where(trial => trial.Model == model)];
        var growths = Array.ConvertAll(trials, trial => EarlyGrowth.Of(space.Apply(trial.Point)));
        (string Name, double?[] Values)[] quantities =
        [
            ("ReproductionNumber", Array.ConvertAll(growths, growth => growth.ReproductionNumber)),

            ("DoublingTime", Array.ConvertAll(growths, growth => Math.Log(2) / growth.GrowthRate)),
        ];
        foreach ((string name, double?[] values) in quantities.Where(quantity => !quantity.Values.Contains(null)))
        {
            var sample = new WeightedSample(
                values.Zip(trials, (value, trial) => (Value: value!.Value, trial.Weight)).Where(one => one.Weight > 0));
            yield return new(name, sample.Mean, sample.Quantile(0.025), sample.Quantile(0.5), sample.Quantile(0.975), model + 1);
        }

        TimeAxis axis = fit.Problem.Data.Axis is { StartDate: not null } own ? own : space.Model.Axis;
        foreach (AbcEstimate time in fit.Estimates.Where(one =>
            one.Model == model + 1 && axis.StartDate is not null && Moment().IsMatch(one.Parameter)))
        {
            yield return new(time.Parameter, time.Mean, time.Lower, time.Median, time.Upper, time.Model)
            {
                LowerDate = axis.DateAt(time.Lower),
                MedianDate = axis.DateAt(time.Median),
                UpperDate = axis.DateAt(time.Upper),
            };
        }
    }

    /// <summary>The names of the parameters that are moments, and not lengths of time.</summary>
    [GeneratedRegex(@"^StartTime$|\.(From|To|Peak|Time\d+)$")]
    private static partial Regex Moment();
}
