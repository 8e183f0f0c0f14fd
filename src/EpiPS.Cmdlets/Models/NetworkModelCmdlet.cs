using System.Collections;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>The parameters of every model on a network that is given in advance.</summary>
public abstract class NetworkModelCmdlet : ModelCmdlet
{
    /// <summary>The number of people, for -DegreeDistribution, -WellMixed or -Partnership.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int NodeCount { get; set; }

    /// <summary>
    /// In place of a graph: each run has a new configuration network with this degree distribution, paired as the epidemic goes.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? DegreeDistribution { get; set; }

    /// <summary>
    /// In place of a graph: everyone meets everyone. The rate is still per pair, so the usual β is the rate × (NodeCount − 1).
    /// </summary>
    [Parameter]
    public SwitchParameter WellMixed { get; set; }

    /// <summary>
    /// The transmission rate in each layer, as in @{ Household = 0.1; Community = 0.001 }; in a layer of instant contacts, the
    /// probability for each. In a compartment model they multiply the contact transitions. A piped model keeps those not given.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? LayerRate { get; set; }

    /// <summary>
    /// How often each edge breaks, after which its ends pair anew, so that degrees stay; or a table of such rates by layer.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? PartnerChangeRate { get; set; }

    /// <summary>
    /// Partnerships that form and end, from New-EpiPartnership, among -NodeCount people or those of a graph without edges; or a
    /// table of them by well-mixed layer. The transmission rate is for each partnership.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public object? Partnership { get; set; }

    /// <summary>On a temporal graph, start each run at a uniform time within the recording.</summary>
    [Parameter]
    public SwitchParameter RandomStartTime { get; set; }

    /// <summary>How many people, chosen at random in each run, are immune at the start.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int InitialImmune { get; set; }

    /// <summary>The ids of people who are immune at the start.</summary>
    [Parameter]
    public string[]? ImmuneNode { get; set; }

    /// <summary>The numeric node attribute that multiplies transmission to a person.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? Susceptibility { get; set; }

    /// <summary>The numeric node attribute that multiplies transmission from a person.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? Infectiousness { get; set; }

    /// <summary>
    /// Rows that say what differs by age or any attribute, as @{ Age = '70+'; Susceptibility = 1.5; severe = 0.3 }. They can set
    /// Susceptibility, Infectiousness, the model's periods, and its transitions' parameters. Later rows override earlier ones.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject[]? ByGroup { get; set; }

    /// <summary>
    /// How runs are computed. Auto, the default, is the fastest exact method. Static graphs: EventDriven, Gillespie,
    /// CompositionRejection, ReedFrost, or the approximate TimeStep. Instants: EventDriven or ContactByContact. Contacts with a
    /// duration: EventDriven, RejectionGillespie, or the approximate Snapshot. On any graph, PerPerson is far faster where a few
    /// people have a high -Infectiousness. Well mixed with constant rates: Counts, which keeps no people in memory.
    /// </summary>
    [Parameter]
    public SimulationMethod Method { get; set; }

    /// <summary>The length of a step of -Method TimeStep or Snapshot.</summary>
    [Parameter]
    [Time]
    public object? TimeStep { get; set; }
}
