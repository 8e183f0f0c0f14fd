using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>The parameters that New-SirModel and Invoke-SirSimulation share.</summary>
public abstract class SirModelCmdlet : NetworkModelCmdlet
{
    /// <summary>The stages of the disease: SIR (the default), SEIR, SIS, SIRS or SI.</summary>
    [Parameter]
    public Dynamics Dynamics { get; set; }

    /// <summary>
    /// Transmissions per unit of time from one infectious person to one contact, on a static graph or while a contact is open. An
    /// edge's weight multiplies it.
    /// </summary>
    [Parameter]
    [Number]
    public double TransmissionRate { get; set; }

    /// <summary>
    /// The chance of transmission at one instant contact. On a static graph it is the chance per contact in a Reed–Frost
    /// generation of one time unit.
    /// </summary>
    [Parameter]
    [Number]
    public double TransmissionProbability { get; set; }

    /// <summary>
    /// In place of a rate: the distribution of the contact time from the onset to a transmission, and between repeated ones.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? TransmissionDelay { get; set; }

    /// <summary>
    /// Recoveries per infectious person and unit of time, which is an exponential period with mean 1/rate. 0 is no recovery.
    /// </summary>
    [Parameter]
    [Number]
    public double RecoveryRate { get; set; }

    /// <summary>
    /// The distribution of the time that a person is infectious, such as 'Gamma(mean=5, sd=2)'. A number is a fixed period.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? InfectiousPeriod { get; set; }

    /// <summary>
    /// The distribution of the time from infection to being infectious. It adds an exposed stage, which the first cases skip.
    /// </summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? LatentPeriod { get; set; }

    /// <summary>For SIRS: the distribution of the time that immunity lasts.</summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? ImmunePeriod { get; set; }

    /// <summary>
    /// In place of a rate: the reproduction number that Get-EpiThreshold is to give without measures. With -LayerRate, it scales
    /// all those rates alike.
    /// </summary>
    [Parameter]
    [Number]
    public double ReproductionNumber { get; set; }
}
