using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes an epidemic on a graph that grows with the infectives' contacts, with contact tracing.</summary>
/// <remarks>
/// <para>
/// This is the model of Dhanjal and Clémençon. Each undetected infective makes contacts, with their last partner or with a new
/// one who is drawn by degree. They are detected spontaneously or through a detected partner, and then make no more contacts.
/// </para>
/// <para>
/// The graph is a population from New-ContactGraph -Population, or any graph whose people have Sex, Orientation and HiddenDegree.
/// -PartnerRetention, -ContactRate, -InfectionProbability and -DetectionRate are required.
/// </para>
/// </remarks>
/// <example>
/// <para>The paper's toy epidemic, in days.</para>
/// <code>
/// New-ContactGraph -Population -NodeCount 5000 |
///     New-GrowthModel -InitialInfected 100 -PartnerRetention 0.9 -ContactRate 0.1 -InfectionProbability 0.005 `
///         -DetectionRate 0.001 -TracingRate 0.001 |
///     Invoke-SirSimulation -MaxTime 1000 -Runs 3
/// </code>
/// </example>
/// <example>
/// <para>Men infect women twice as easily, and women are detected sooner.</para>
/// <code>
/// $table = @{ Parameter = 'InfectionProbability'; Sex = 'M'; PartnerSex = 'F'; Factor = 2 },
///     @{ Parameter = 'DetectionRate'; Sex = 'F'; Value = 0.02 }
/// New-ContactGraph -Population -NodeCount 1000 |
///     New-GrowthModel -PartnerRetention 0.5 -ContactRate 0.1 -InfectionProbability 0.2 -DetectionRate 0.01 -RateTable $table
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "GrowthModel")]
[OutputType(typeof(GrowthModel))]
public sealed class NewGrowthModelCommand : ModelCmdlet
{
    /// <summary>α: the chance that a contact is with the last partner, if that partner is undetected.</summary>
    [Parameter]
    [Number]
    public double PartnerRetention { get; set; }

    /// <summary>λ: the contacts that an undetected infective starts per unit of time.</summary>
    [Parameter]
    [Number]
    public double ContactRate { get; set; }

    /// <summary>σ: the chance that one contact infects a susceptible partner. Between two women it is 0.</summary>
    [Parameter]
    [Number]
    public double InfectionProbability { get; set; }

    /// <summary>γ: spontaneous detections per infective and unit of time.</summary>
    [Parameter]
    [Number]
    public double DetectionRate { get; set; }

    /// <summary>
    /// β: the detection rate that each detected partner adds while their tracing window is open. The default is 0, no tracing.
    /// </summary>
    [Parameter]
    [Number]
    public double TracingRate { get; set; }

    /// <summary>η2: how long after a detection its tracing window opens. The default is the paper's 180 (days).</summary>
    [Parameter]
    [Time]
    public object? TracingStart { get; set; }

    /// <summary>η1: how long after a detection its tracing window closes. The default is the paper's 720 (days).</summary>
    [Parameter]
    [Time]
    public object? TracingEnd { get; set; }

    /// <summary>τ: a new partner is drawn with the weight (1 − τ) × degree + τ × hidden degree. The default is 0.5.</summary>
    [Parameter]
    [Number]
    public double HiddenDegreeWeight { get; set; }

    /// <summary>
    /// An observed graph whose people begin as detected, at their own times. They count as part of the population.
    /// </summary>
    [Parameter]
    [Live]
    public ContactGraph? History { get; set; }

    /// <summary>
    /// Rows, from Import-Csv or as hashtables, that make rates depend on attributes. Each has a Parameter (ContactRate,
    /// ContactProbability, InfectionProbability, DetectionRate or TracingRate), a Factor that multiplies it or a Value that
    /// replaces it, and conditions: Sex = 'M' on the infective, PartnerSex = 'F' on the other person. Rows apply in order.
    /// </summary>
    [Parameter]
    public PSObject[]? RateTable { get; set; }

    /// <summary>An object that implements EpiPS.Simulation.IGrowthRates in C#, for rates that a table cannot express.</summary>
    [Parameter]
    public IGrowthRates? Rates { get; set; }

    private protected override void Process()
    {
        GrowthModel model = Bind(new GrowthModel
        {
            PartnerRetention = double.NaN,
            ContactRate = double.NaN,
            InfectionProbability = double.NaN,
            DetectionRate = double.NaN,
        });
        string[] required = [nameof(PartnerRetention), nameof(ContactRate), nameof(InfectionProbability), nameof(DetectionRate)];
        if (required.Except(model.Parameters.Keys).Select(name => "-" + name).ToArray() is [_, ..] missing)
        {
            throw new EpiException(
                Require.Missing,
                $"The growth model needs a value for {Require.List(missing)}, even one that will be fitted.");
        }

        WriteChecked(model);
    }
}
