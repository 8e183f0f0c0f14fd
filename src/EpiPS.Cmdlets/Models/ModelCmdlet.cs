using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>The parameters that every simulated model has.</summary>
public abstract class ModelCmdlet : ModelBindingCmdlet
{
    /// <summary>How many people, chosen at random in each run, are infectious at the start. The default is 1.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int InitialInfected { get; set; }

    /// <summary>The ids of the people who are infectious at the start, in place of -InitialInfected.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? InitialNode { get; set; }

    /// <summary>
    /// When the outbreak starts: a number on the graph's clock, a date or a time span. The default is 0, or the end of a history.
    /// </summary>
    [Parameter]
    [Time]
    public object? StartTime { get; set; }

    /// <summary>
    /// When runs stop: a number on the graph's clock, a date or a time span. Without it they go on until nothing more can happen.
    /// </summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>Control measures from New-EpiIntervention. They act together.</summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public Intervention[]? Intervention { get; set; }

    private protected void WriteChecked(EpidemicModel model)
    {
        model.Validate();
        WarnOf(model, []);
        WriteObject(model);
    }
}
