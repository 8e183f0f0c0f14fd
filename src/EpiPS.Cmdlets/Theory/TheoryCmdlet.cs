using EpiPS.Cmdlets.Models;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Theory;

/// <summary>The parameters that Invoke-EpiOde and Get-EpiThreshold share.</summary>
public abstract class TheoryCmdlet : ModelBindingCmdlet
{
    /// <summary>A model from New-SirModel. Other parameters replace its own.</summary>
    [Parameter]
    [Live]
    public SirModel? Model { get; set; }

    /// <summary>The degree distribution of a large random network, in place of a graph.</summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? DegreeDistribution { get; set; }

    /// <summary>
    /// The stages of the disease: SIR (the default), SEIR, SIS, SIRS or SI. Thresholds are for those without reinfection.
    /// </summary>
    [Parameter]
    public Dynamics Dynamics { get; set; }

    /// <summary>Transmissions per unit of time from one infectious person to one contact.</summary>
    [Parameter]
    [Number]
    public double TransmissionRate { get; set; }

    /// <summary>Recoveries per infectious person and unit of time.</summary>
    [Parameter]
    [Number]
    public double RecoveryRate { get; set; }

    /// <summary>
    /// The distribution of the time that a person is infectious. Differential equations need an exponential one.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? InfectiousPeriod { get; set; }

    /// <summary>
    /// The distribution of the time from infection to being infectious. Differential equations need an exponential one.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? LatentPeriod { get; set; }

    /// <summary>In place of a rate: the reproduction number without measures.</summary>
    [Parameter]
    [Number]
    public double ReproductionNumber { get; set; }

    /// <summary>How often each edge breaks, after which its ends pair anew. It needs an exponential infectious period.</summary>
    [Parameter]
    [Number]
    public object? PartnerChangeRate { get; set; }

    private protected override IEnumerable<string> OtherParameters => [nameof(Model)];

    private protected SirModel BindModel()
    {
        if (Model is not null && InputObject?.BaseObject is EpidemicModel)
        {
            throw new EpiException(Require.Conflict, $"A model was piped in and -Model was given too. Give one.");
        }

        return Bind(FromRow(nameof(Model), Model) ?? new SirModel());
    }
}
