using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Reads one row of New-GrowthModel's -RateTable.</summary>
internal static class RateTableRow
{
    private const string PartnerPrefix = "Partner";

    public static GrowthRateRule Read(PSObject row)
    {
        Dictionary<string, object> cells = Cells.Filled(row);
        double? Number(string name) =>
            cells.Remove(name, out object? value) ? (double)new NumberAttribute()
                .Transform(null!, Cells.AsParameter(value)) : null;
        if (!cells.Remove(nameof(GrowthRateRule.Parameter), out object? name)
            || !Enum.TryParse($"{name}", ignoreCase: true, out GrowthRate parameter)
            || !Enum.IsDefined(parameter))
        {
            throw new EpiException(
                "InvalidRateTable",
                $"Each row of RateTable needs a Parameter, one of: {Require.List(Enum.GetNames<GrowthRate>())}.");
        }

        var rule = new GrowthRateRule(parameter)
        {
            Factor = Number(nameof(GrowthRateRule.Factor)),
            Value = Number(nameof(GrowthRateRule.Value)),
        };
        ILookup<bool, KeyValuePair<string, object>> conditions = cells.ToLookup(cell =>
            cell.Key.StartsWith(PartnerPrefix, StringComparison.OrdinalIgnoreCase));
        return rule with
        {
            Person = conditions[false].ToDictionary(cell => cell.Key, cell => Cells.Text(cell.Value)),
            Partner = conditions[true].ToDictionary(cell => cell.Key[PartnerPrefix.Length..], cell => Cells.Text(cell.Value)),
        };
    }
}
