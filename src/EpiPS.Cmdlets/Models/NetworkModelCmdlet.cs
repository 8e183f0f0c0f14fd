using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>The parameters of every model on a network that is given in advance.</summary>
public abstract class NetworkModelCmdlet : ModelCmdlet
{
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
    /// How runs are computed. Auto, the default, is the fastest exact method. Static graphs: EventDriven, Gillespie,
    /// CompositionRejection, ReedFrost, or the approximate TimeStep. Instants: EventDriven or ContactByContact. Contacts with a
    /// duration: EventDriven, RejectionGillespie, or the approximate Snapshot.
    /// </summary>
    [Parameter]
    public SimulationMethod Method { get; set; }

    /// <summary>The length of a step of -Method TimeStep or Snapshot.</summary>
    [Parameter]
    [Time]
    public object? TimeStep { get; set; }
}
