using EpiPS.Inference;
using EpiPS.Simulation;
using static EpiPS.Plotting.Figures;

namespace EpiPS.Plotting;

/// <summary>The report on a fit: its estimates, how well it describes the data, and what it forecasts.</summary>
internal static class FitReport
{
    private const int RunsToPickFrom = 20;

    /// <summary>Without a MaxTime, the forecast runs for this share of the length of the data.</summary>
    private const double AheadShare = 0.2;
    private const int MostStepsAhead = 14;

    public static Report Of(AbcFit fit, ChartOptions options)
    {
        options = options with { MaxTime = options.MaxTime ?? Horizon(fit.Problem) };
        var forecast = new FitPredictions(fit, options);
        ModelProbability best = fit.Models.MaxBy(model => model.Probability)!;
        string[] misfit =
            new PredictiveCheck(fit, forecast.Runs, forecast.Seed, options.Work).Warning is { } warning ? [warning] : [];
        Report report = new Report("Model fit")
            .Finding(FitHeadline.Of(fit, forecast, options.TimeScale(forecast.StartDate), fit.Warnings.Count + misfit.Length))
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
        report.Heading("Against the data").Figure(PredictionChart.Of(forecast, options))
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

    /// <summary>A little beyond all the data, in whole steps; null for final sizes.</summary>
    private static double? Horizon(AbcProblem problem)
    {
        if (problem.Data is ObservedData.Graph graph)
        {
            double end = Math.Max(graph.Until ?? graph.Detected.Span ?? 0, problem.Observer.Names[^1].Time!.Value);
            return end + (graph.Detected.Axis.WholeDays ? Math.Ceiling(AheadShare * end) : AheadShare * end);
        }

        return problem.Data is ObservedData.FinalSizes
            ? null
            : SeriesRules.Align(problem.Data.AllSeries, null).Max(series =>
                series.Points[^1].Time + series.Points[^1].Step * Math.Min(
                    Math.Ceiling(AheadShare * series.Points.Count), MostStepsAhead));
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
