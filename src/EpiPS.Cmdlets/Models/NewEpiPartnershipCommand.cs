using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes partnerships that form and end, by what a survey gives.</summary>
/// <remarks>
/// <para>
/// Give it to a model's -Partnership. Degrees are the numbers of partners at one moment, over all people, and every person passes
/// through them. Its numbers become parameters of the model, such as Partnership.MeanDuration. Measure-EpiPartnership shows what
/// a run makes of them.
/// </para>
/// </remarks>
/// <example>
/// <para>An infection without recovery over 30 years, where a partnership lasts two and one person in ten has several.</para>
/// <code>
/// $partners = New-EpiPartnership -MeanDegree 0.8 -Concurrency 0.1 -MeanDuration 2
/// New-SirModel -NodeCount 5000 -Partnership $partners -Dynamics SI -TransmissionRate 0.5 -InitialInfected 50 `
///     -BirthRate 0.025 -DeathRate 0.025 -DiseaseDeathRate 0.1 -MaxTime 30 |
///     Get-EpiCurve -Runs 5 -Step 10 -Seed 1 | Select-Object Time, Infectious, Population, IncidenceRate
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiPartnership", DefaultParameterSetName = nameof(MeanDegree))]
[OutputType(typeof(EpiPartnership))]
public sealed class NewEpiPartnershipCommand : EpiCmdlet
{
    /// <summary>How long a partnership lasts on average, in the model's unit of time. Durations are exponential.</summary>
    [Parameter(Mandatory = true)]
    [Number]
    public double MeanDuration { get; set; }

    /// <summary>The mean number of a person's partners. Without -Concurrency, that number is Poisson.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MeanDegree))]
    [Number]
    public double? MeanDegree { get; set; }

    /// <summary>The share of all people who have two partners or more. 0 is serial monogamy.</summary>
    [Parameter(ParameterSetName = nameof(MeanDegree))]
    [Number]
    public double? Concurrency { get; set; }

    /// <summary>The distribution of the number of partners. Every number from 0 to the highest must occur.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(DegreeDistribution))]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? DegreeDistribution { get; set; }

    /// <summary>An attribute of the model's people, such as Sex or a region, by which partners are chosen.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? MixBy { get; set; }

    /// <summary>The share of partnerships whose two people have the same value of -MixBy.</summary>
    [Parameter]
    [Number]
    public double? SameGroupShare { get; set; }

    private protected override void Process()
    {
        var partnership = new EpiPartnership(MeanDuration)
        {
            MeanDegree = MeanDegree,
            Concurrency = Concurrency,
            DegreeDistribution = DegreeDistribution,
            MixBy = MixBy,
            SameGroupShare = SameGroupShare,
        };
        partnership.Validate();
        WriteObject(partnership);
    }
}
