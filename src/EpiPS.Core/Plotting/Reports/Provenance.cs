using System.Collections;
using System.Reflection;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Plotting;

/// <summary>
/// What it takes to repeat a result. Settings are read from the models' and options' own properties, which bear the names of the
/// cmdlets' parameters, so a new one is listed without a change here.
/// </summary>
internal static class Provenance
{
    private const int MostItems = 500;

    /// <summary>Starts the last section of a report.</summary>
    public static Report Repeat(this Report report, params (string Name, string Value)[] own) =>
        report
            .Heading("To repeat this")
            .Paragraph(
                "The same version, data, settings and seed give the same result on any number of threads. "
                    + "Names are those of the cmdlets' parameters; those not listed had their defaults.")
            .Settings(
                own.Length > 0 ? "Software and seed" : "Software",
                [("EpiPS version", typeof(Report).Assembly.GetName().Version!.ToString(3)), .. own]);

    /// <summary>The model behind each scenario's runs, and then any fit that their parameters were drawn from.</summary>
    public static Report Sources(this Report report, IReadOnlyList<Scenario> scenarios)
    {
        foreach (Scenario scenario in scenarios)
        {
            Ensemble ensemble = scenario.Ensemble;

            report.Settings(scenario.Label,
            [
                ("Seed", Text(scenario.Runs.Select(run => run.Seed).Distinct())),
                ("Runs", Text(scenario.Runs.Count)),
                ("Method", Text(ensemble.Method)),
                .. Of(ensemble.Model, ensemble.Drawn, "drawn from the posterior").Where(setting => setting.Name != "Method"),
            ]);
        }

        return scenarios.Select(scenario => FitOf(scenario.Ensemble)).OfType<AbcFit>().Distinct().Aggregate(report, Fit);
    }

    /// <summary>A fit's options, where they are not the defaults, and each of its models with its priors.</summary>
    public static Report Fit(this Report report, AbcFit fit)
    {
        AbcOptions given = fit.Problem.Options;
        AbcOptions standard = new();
        report.Settings(
            "Fit",
            [
                ("Seed", Text(fit.Seed)),
                ("Observed", Text(fit.Problem.Data)),
                ("Method", Text(fit.Method)),
                ("Distance", fit.Distance),
                .. Of(given with { Seed = null, Method = default, Distance = default, Matching = new() }).Except(Of(standard)),
                .. Of(given.Matching).Except(Of(standard.Matching)),
                ("Stopped by", Text(fit.StopReason)),
            ]);
        foreach (ObservedData data in fit.Problem.Data.AllSeries.DefaultIfEmpty(fit.Problem.Data))
        {
            string[] described =
                [nameof(ObservedData.Series.Points), nameof(ObservedData.Graph.Detected), nameof(ObservedData.FinalSizes.Sizes)];
            if (Of(data).ExceptBy(described, setting => setting.Name).ToArray() is [_, ..] settings)
            {
                report.Settings("Observation", settings);
            }
        }

        foreach ((AbcCandidate candidate, ModelProbability model) in fit.Problem.Candidates.Zip(fit.Models))
        {
            report.Settings(
                fit.Models.Count > 1 ? $"Fitted model {model.Model}" : "Fitted model",
                [.. Of(candidate.Model, candidate.Prior.Keys, "fitted"), ("Prior", Text(candidate.Prior))]);
        }

        return report;
    }

    public static AbcFit? FitOf(Ensemble ensemble) => ensemble.Source is (AbcFit fit, EpidemicModel) ? fit : null;

    /// <param name="varying">Parameters whose value on the model was not used, and the words to say so.</param>
    private static IEnumerable<(string Name, string Value)> Of(EpidemicModel model, IEnumerable<string> varying, string how) =>
    [
        ("Model", model.GetType().Name),
        .. Of(model).ExceptBy(varying, setting => setting.Name, StringComparer.OrdinalIgnoreCase),
        .. varying.Distinct().Order(StringComparer.Ordinal).Select(name => (name, how)),
    ];

    /// <summary>Every setting that has a value.</summary>
    private static IEnumerable<(string Name, string Value)> Of(object settings) =>
        settings.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanWrite)
            .Select(property => (property.Name, Value: Text(property.GetValue(settings))))
            .Where(setting => setting.Value != "");

    public static string Text(object? value) => value switch
    {
        null or false => "",
        string or Distribution or ValueType => Figures.Plain(value),
        Delegate or IGrowthRates => "the user's own code",
        ContactGraph graph =>
            $"{graph}{(graph.ContactCount is { } count ? $", {Text(count)} contacts" : "")}{(graph.IsWeighted ? ", weighted" : "")}"
                + (graph.Seed is { } seed ? $", drawn with seed {Text(seed)}" : ""),
        ObservedData.Graph { Detected: var graph } =>
            $"{Figures.People(graph.NodeCount)} detected and {Figures.Count(graph.EdgeCount, "link")} among them",
        ObservedData.Series series =>
            $"{Figures.Count(series.Points.Count, "count")} of {(series.IsPrevalence ? "people ill" : "new cases")}"
            + ((series.Compartment ?? series.Transition) is { } name ? $" in {name}" : "")
            + (series.Name is { } own ? $" ({own})" : ""),
        ObservedData.SeriesSet set => string.Join(" and ", set.Members.Select(Text)),
        ObservedData.FinalSizes outbreaks => $"the final sizes of {Figures.Count(outbreaks.Sizes.Count, "outbreak")}",
        EpiSurrogate surrogate =>
            $"{surrogate.Kind} for {surrogate.Measure}: Runs {surrogate.Runs}, Seed {Text(surrogate.Seed)}, "
                + $"Step {Text(surrogate.Step)}, MaxTime {Text(surrogate.MaxTime)}",
        IDictionary table =>
            List(table.Keys.Cast<object>().Select(key => $"{key} = {Text(table[key])}").Order(StringComparer.Ordinal), "; "),
        IEnumerable items => List(items.Cast<object>().Select(Text), ", "),
        _ => $"{value.GetType().Name}({string.Join(", ", Of(value).Select(setting => $"{setting.Name}={setting.Value}"))})",
    };

    private static string List(IEnumerable<string> items, string separator) => items.ToArray() is { Length: > MostItems } all
        ? $"{string.Join(separator, all[..MostItems])} and {Figures.Of(all.Length - MostItems)} more"
        : string.Join(separator, items);
}
