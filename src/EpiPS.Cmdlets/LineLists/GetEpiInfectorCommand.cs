using System.Collections;
using EpiPS.Graphs;
using EpiPS.Inference;
using EpiPS.Randomness;

namespace EpiPS.Cmdlets.LineLists;

/// <summary>Gives each case's likely sources, from the dates, a serial interval, and any contacts and layers.</summary>
/// <remarks>
/// <para>
/// With layers or contacts, a source must share one with the case, and the layers' rates are fitted too; add a well-mixed layer
/// for everyone else. A row without an Infector is the chance of a source outside the list. Recorded infectors are not used, so
/// the two can be compared.
/// </para>
/// </remarks>
/// <example>
/// <para>The likeliest sources, and the cases that spread the most.</para>
/// <code>
/// $village = Import-ContactGraph examples/data/village.csv -DetectionTimeColumn onset |
///     Add-ContactLayer Household -GroupBy family | Add-ContactLayer Community -WellMixed
/// $village | Get-EpiInfector -SerialInterval 'Gamma(mean=8, sd=2)' -MinimumProbability 0.8 | Select-Object -First 3
/// $village | Get-EpiInfector -SerialInterval 'Gamma(mean=8, sd=2)' -BySource | Sort-Object ReproductionNumber -Bottom 3
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiInfector")]
[OutputType(typeof(PossibleInfector), typeof(CaseReproduction))]
public sealed class GetEpiInfectorCommand : EpiCmdlet
{
    /// <summary>A graph whose detection times are onsets. People without one are taken to have escaped.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>The time from a source's onset to its case's, as from Measure-EpiDelay. It may be negative.</summary>
    [Parameter(Mandatory = true)]
    [Distribution]
    public Distribution SerialInterval { get; set; } = null!;

    /// <summary>A rate for each layer, in place of fitted ones. Only their ratios count.</summary>
    [Parameter]
    public IDictionary? LayerRate { get; set; }

    /// <summary>Sources that are less likely are left out. The default is 0.01.</summary>
    [Parameter]
    [Number]
    public double MinimumProbability { get; set; } = 0.01;

    /// <summary>Gives a row for each case, with its reproduction number: how many it is expected to have infected.</summary>
    [Parameter]
    public SwitchParameter BySource { get; set; }

    private protected override void Begin() => Refuse("with -BySource", BySource ? [nameof(MinimumProbability)] : []);

    private protected override void Process()
    {
        Dictionary<string, double>? rates = LayerRate is null ? null : Cells.All(LayerRate)
            .ToDictionary(cell => cell.Key, cell => Cells.Number(cell.Value) ?? double.NaN);
        var fit = new InfectorFit(Graph, SerialInterval, rates);
        WriteVerbose($"{fit.Undated} people have no time, and are taken to have escaped.");
        WriteAll<object>(
            BySource ? fit.Reproduction() : fit.Sources(Require.Probability(MinimumProbability, nameof(MinimumProbability))));
    }
}
