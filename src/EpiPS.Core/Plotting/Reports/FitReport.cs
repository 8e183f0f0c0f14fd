using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>The report on a fit: its estimates, how well it describes the data, and what it forecasts.</summary>
internal static class FitReport
{
    private const int RunsToPickFrom = 20;

    public static Report Of(AbcFit fit, ChartOptions options)
    {
        var forecast = new FitPredictions(fit, options);
        PredictedStatistic[] fitted = [.. forecast.Statistics.Where(one => !(one.Time > forecast.FittedUntil))];
        int covered = fitted.Count(one => one.Covered);
        ModelProbability best = fit.Models.MaxBy(model => model.Probability)!;
        string coverage = $"The fitted model's 95% ranges hold {covered} of the {fitted.Length} "
            + (forecast.IsCumulative ? "summaries of the observed graph over time." : "observed values.");
        string[] misfit =
            new PredictiveCheck(fit, forecast.Runs, forecast.Seed, options.Work).Warning is { } warning ? [warning] : [];
        Report report = new Report("Model fit")
            .Finding([.. Finding(fit, best), coverage, .. Outlook(forecast, options)])
            .Warnings([.. fit.Warnings, .. misfit])
            .Heading("Estimates")
            .Table(
                "Weighted posterior",
                ["Parameter", "Median", "95% interval", "Mean", "SD", "Effective size", "Prior"],
                Marginal.All(fit).Select(Row));
        if (fit.Derived.Count > 0)
        {
            report.Table("What follows from them", ["Quantity", "Median", "95% interval"],
                fit.Derived.Select(derived => Row(derived, fit)));
        }

        if (fit.Models.Count > 1)
        {
            report.Table(
                "Models",
                ["Model", "Probability", "Particles"],
                fit.Models.Select(model => new[] { $"{model.Model}", Percent(model.Probability), Figures.Of(model.Particles) }));
        }

        report.Figure(PosteriorChart.Of(fit));
        if (fit.Estimates.Count(estimate => estimate.Model == best.Model) > 1)
        {
            report.Figure(PosteriorChart.Pairs(fit));
        }

        Ensemble outbreaks = fit.Predict(RunsToPickFrom, forecast.Seed, model =>
            model with
            {
                MaxTime = options.MaxTime ?? model.MaxTime,
            });
        SimulationRun[] runs = [.. outbreaks.Simulate(options.Work)];
        report.Heading("Against the data").Figure(ForecastChart.Of(forecast, options))
            .Heading("One outbreak from the posterior")
            .Paragraph("This is a simulation with fitted parameters. It does not reconstruct who really infected whom.")
            .Play(OutbreakPlayer.Typical(runs), null, options with { StartDate = options.StartDate ?? forecast.StartDate });
        if (fit.Particles[0].Chain is not null || (fit.Generations.Count > 1 && fit.Problem.Options.IsReleased))
        {
            report.Heading("The sampler")
                .Figure(fit.Particles[0].Chain is null ? SamplerChart.Tolerance(fit) : SamplerChart.Trace(fit));
        }

        string until = options.MaxTime is { } end ? $", MaxTime {Plain(end)}" : "";
        return report.Repeat(("Forecast", $"Runs {forecast.Runs}, Seed {Plain(forecast.Seed)}{until}")).Fit(fit);
    }

    private static IEnumerable<string> Finding(AbcFit fit, ModelProbability best)
    {
        yield return $"{(fit.Models.Count > 1 ? $"{fit.Models.Count} models were" : "The model was")} "
            + $"fitted to {Provenance.Text(fit.Problem.Data)}, with {Count(fit.Simulations, "simulation")}."
            + (fit.Models.Count > 1 ? $" Model {best.Model} is the most probable, at {Percent(best.Probability)}." : "");
        yield return string.Join(
            ' ',
            fit.Estimates.Where(estimate => estimate.Model == best.Model)
                .Select(estimate =>
                    $"{estimate.Parameter} is about {Figures.Of(estimate.Median)} (95% interval "
                        + $"{Range(estimate.Lower, estimate.Upper)})."));
    }

    private static IEnumerable<string> Outlook(FitPredictions forecast, ChartOptions options)
    {
        IEnumerable<string> last = forecast
            .Statistics.Where(one =>
                one.Time == forecast.Statistics[^1].Time
                    && (!forecast.IsCumulative || GraphDesign.CountsDetections(one.Statistic)))
            .Select(one =>
                $"{ForecastChart.Describe(one.Statistic, forecast.IsCumulative)}: "
                    + $"{Figures.Of(one.Median)} ({Range(one.Lower, one.Upper)}).");
        return forecast.Statistics[^1].Time is { } end && end > forecast.FittedUntil
            ? [$"The forecast for {options.TimeScale(forecast.StartDate).Moment(end)}, with 95% ranges. {string.Join(' ', last)}"]
            : [];
    }

    private static string[] Row(DerivedEstimate derived, AbcFit fit)
    {
        static string Show(double value, DateTime? date) =>
            date is { } day ? Graphs.Timescale.Show(day.Date) : double.IsFinite(value) ? Figures.Of(value) : "no growth";
        return
        [
            fit.Models.Count > 1 ? $"{derived.Parameter} (model {derived.Model})" : derived.Parameter,
            Show(derived.Median, derived.MedianDate),
            $"{Show(derived.Lower, derived.LowerDate)} to {Show(derived.Upper, derived.UpperDate)}",
        ];
    }

    private static string[] Row(Marginal marginal)
    {
        AbcEstimate estimate = marginal.Estimate;
        return
        [
            marginal.Name, Figures.Of(estimate.Median), Range(estimate.Lower, estimate.Upper),
            Figures.Of(estimate.Mean), Figures.Of(estimate.StandardDeviation),
            Figures.Of(Math.Round(estimate.EffectiveSampleSize)), estimate.Prior,
        ];
    }
}
