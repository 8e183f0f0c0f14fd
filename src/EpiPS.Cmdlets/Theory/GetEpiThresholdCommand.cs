using System.Collections;
using EpiPS.Simulation;
using EpiPS.Theory;

namespace EpiPS.Cmdlets.Theory;

/// <summary>Gives reproduction numbers, the chance and size of an epidemic, and the coverage that would prevent it.</summary>
/// <remarks>
/// <para>
/// The answers come from the theory of large random networks with the given degrees, for any infectious period, and need no
/// simulation. They hold under the model's interventions; a value that the theory does not give is empty. A warning says when a
/// graph is too clustered or assortative for the theory to be trusted.
/// </para>
/// <para>
/// ReproductionNumber is the mean number infected by an early case other than the first, and decides whether an epidemic is
/// possible. IndexReproductionNumber is that of the first. OutOfReach names the measures that cannot meet the target.
/// </para>
/// </remarks>
/// <example>
/// <para>What share of a ring must be reached?</para>
/// <code>
/// $ring = New-EpiIntervention -RingVaccination -Coverage 0.5 -Delay 0.5
/// Get-EpiThreshold -DegreeDistribution 'Poisson(4)' -TransmissionRate 0.2 -InfectiousPeriod 'Normal(5.29, 0.625)' `
///     -Intervention $ring -TargetReproduction 0.95
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiThreshold")]
[OutputType(typeof(EpiThreshold))]
public sealed class GetEpiThresholdCommand : TheoryCmdlet
{
    /// <summary>In place of a rate and a period: the chance that a case infects each neighbour.</summary>
    [Parameter]
    [Number]
    public double TransmissionProbability { get; set; }

    /// <summary>Mass, acquaintance, ring or degree-targeted vaccination, or isolation: at most one of each.</summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public Intervention[]? Intervention { get; set; }

    /// <summary>The reproduction number that the critical coverages bring about. The default is 1.</summary>
    [Parameter]
    [Number]
    public double TargetReproduction { get; set; } = 1;

    /// <summary>
    /// The transmission rate in each of the graph's layers. With layers, only the reproduction number is given.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? LayerRate { get; set; }

    /// <summary>Superspreading: the shape k of the gamma factor on each case's transmission.</summary>
    [Parameter]
    [Number]
    public double Dispersion { get; set; }

    private protected override IEnumerable<string> OtherParameters => [.. base.OtherParameters, nameof(TargetReproduction)];

    private protected override void Process()
    {
        SirModel model = BindModel();
        var threshold = new EpiThreshold(model, FromRow(nameof(TargetReproduction), TargetReproduction));
        WarnOnce(threshold.Warning);
        WriteObject(Columns.Add(threshold, model.Scenario));
    }
}
