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

    /// <summary>
    /// A factor on transmission that changes with time, from New-EpiSchedule; or a table of them by layer. In the growth model it
    /// is on the contact rate.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public object? TransmissionSchedule { get; set; }

    /// <summary>
    /// Superspreading: each infection draws a gamma factor, of mean 1 and this shape k, on all its transmission; in the growth
    /// model, on its contact rate. The smaller, the more uneven.
    /// </summary>
    [Parameter]
    [Number]
    public double Dispersion { get; set; }

    /// <summary>Infections from outside, for each susceptible person and unit of time. It needs -MaxTime.</summary>
    [Parameter]
    [Number]
    public double ImportRate { get; set; }

    /// <summary>
    /// Newcomers, for each living person and unit of time. Each is susceptible, and takes over the attributes and contacts of
    /// someone who has died or, if none is left, shares those of someone living. It needs -MaxTime.
    /// </summary>
    [Parameter]
    [Number]
    public double BirthRate { get; set; }

    /// <summary>Deaths or departures, for each living person and unit of time. It needs -MaxTime.</summary>
    [Parameter]
    [Number]
    public double DeathRate { get; set; }

    /// <summary>Deaths from the disease, for each infectious person and unit of time.</summary>
    [Parameter]
    [Number]
    public double DiseaseDeathRate { get; set; }

    private protected void WriteChecked(EpidemicModel model)
    {
        model.Validate();
        WarnOf(model, []);
        WriteObject(model);
    }
}
