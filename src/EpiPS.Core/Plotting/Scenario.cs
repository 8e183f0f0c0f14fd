using EpiPS.Simulation;

namespace EpiPS.Plotting;

/// <summary>The runs of one model or fit, under the name that tells them from the others.</summary>
internal sealed record Scenario(string Label, IReadOnlyList<SimulationRun> Runs)
{
    private static readonly string[] s_nameColumns = ["Name", "Label", "Scenario"];

    internal Ensemble Ensemble => Runs[0].Ensemble;

    /// <summary>The runs by model, each named by the labels, or else by its grid row or by the parameters that differ.</summary>
    public static IReadOnlyList<Scenario> Of(IEnumerable<SimulationRun> runs, IReadOnlyList<string>? labels = null)
    {
        SimulationRun[][] groups = [.. runs.GroupBy(run => run.Ensemble.Source).Select(group => group.ToArray())];
        Require.AtLeast(groups.Length, 1, "The number of runs");
        return [.. Relabel(
            Names([.. groups.Select(group => ColumnsOf(group[0].Ensemble))], groups.Length > 1 ? "Scenario" : "All runs"), labels)
            .Zip(groups, (label, group) => new Scenario(label, group))];
    }

    /// <summary>What may tell an ensemble from others. A fit's parameters are drawn afresh for each run, and so do not.</summary>
    internal static IEnumerable<KeyValuePair<string, object?>> ColumnsOf(Ensemble ensemble) => ensemble.Model.Scenario.Concat(
        ensemble.Source is EpidemicModel model
            ? model.Parameters.Select(pair => KeyValuePair.Create(pair.Key, (object?)pair.Value))
            : []);

    /// <summary>
    /// A distinct name for each set of columns: its name column, or else the columns that vary, or else a number.
    /// </summary>
    internal static string[] Names(IReadOnlyList<IEnumerable<KeyValuePair<string, object?>>> sets, string noun)
    {
        Dictionary<string, string>[] rows =
        [
            .. sets.Select(set =>
                set.DistinctBy(cell => cell.Key, StringComparer.OrdinalIgnoreCase)
                    .ToDictionary(cell => cell.Key, cell => Figures.Plain(cell.Value), StringComparer.OrdinalIgnoreCase)),
        ];
        string[] varying = [.. rows.SelectMany(row => row.Keys).Except(["Scenario"]).Order(StringComparer.Ordinal)
            .Where(key => rows.DistinctBy(row => row.GetValueOrDefault(key)).Count() > 1)];

        // Get-EpiCurve numbers the scenarios that have no name, which says less than their parameters do.
        string Name(Dictionary<string, string> row) =>
            s_nameColumns.Where(row.ContainsKey).Where(key => key != "Scenario" || !row[key].All(char.IsDigit))
                .Select(key => row[key]).FirstOrDefault(name => name != "")
            ?? string.Join(", ", varying.Where(row.ContainsKey).Select(key => $"{key} = {row[key]}"));

        string[] names = Array.ConvertAll(rows, Name);
        return [.. names.Select((name, place) => name != "" && names.Count(other => other == name) == 1 ? name
            : $"{(name == "" ? noun : name)}{(names.Length > 1 ? $" {place + 1}" : "")}")];
    }

    internal static IReadOnlyList<string> Relabel(string[] names, IReadOnlyList<string>? labels)
    {
        if (labels is null || labels.Count == names.Length)
        {
            return labels ?? names;
        }

        throw new EpiException(
            "InvalidLegend",
            $"-Legend has {labels.Count} names for {names.Length} sets of data ({Require.List(names)}). "
                + $"Give one for each, in order.");
    }
}
