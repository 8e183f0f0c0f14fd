using System.Collections;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes a disease with your own compartments and transitions.</summary>
/// <remarks>
/// <para>
/// A transition is one of: 'S -> E by I at beta' (a rate for each contact in I), 'S -> E by I with p' (a probability for each
/// instant contact), 'I -> R at gamma' (a rate) and 'E -> I after latent' (a duration, fixed or with a distribution). A rate or
/// probability can be a product of numbers, names and (1 - name). Several ways out of a compartment compete, and the first to
/// happen wins. A contact transition that ends in 'in Household' acts in that layer only.
/// </para>
/// <para>
/// Everyone begins in the first compartment of the first transition. Compartments named after 'by' count as infectious, and
/// those that lead to one by waiting as exposed. The model's Roles shows what was inferred, and -Role corrects it. Curves,
/// events, grids and priors use your names.
/// </para>
/// </remarks>
/// <example>
/// <para>Three in ten infections are silent, and half as infectious.</para>
/// <code>
/// $transitions = 'S -> E by I at beta', 'S -> E by A at 0.5 * beta', 'E -> A at silent * sigma',
///     'E -> I at (1 - silent) * sigma',
///     'A -> R after period', 'I -> R after period'
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 8 |
///     New-CompartmentModel -Transition $transitions `
///         -Parameter @{ beta = 0.08; silent = 0.3; sigma = 0.4; period = 'Gamma(mean=5, sd=2)' } -InitialInfected 5 |
///     Invoke-SirSimulation -Seed 1 | Get-EpiCurve -Step 10
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "CompartmentModel")]
[OutputType(typeof(CompartmentModel))]
public sealed class NewCompartmentModelCommand : NetworkModelCmdlet
{
    /// <summary>The transitions, one text each. A model that is piped in keeps its own.</summary>
    [Parameter]
    public string[] Transition { get; set; } = [];

    /// <summary>
    /// The value of each name in the transitions: a number or, for a duration, a distribution. A model that is piped in keeps
    /// the values that are not given.
    /// </summary>
    [Parameter]
    public IDictionary? Parameter { get; set; }

    /// <summary>Where the first cases start. The default is the first compartment that is named after 'by'.</summary>
    [Parameter]
    public string? InitialCompartment { get; set; }

    /// <summary>
    /// What compartments mean, as in @{ A = 'Exposed' }: Susceptible, Exposed (infected, but not infectious), Infectious,
    /// Removed, or Dead, which frees the person's place. It decides what counts as an infection, as prevalence, and as the end of
    /// an infection.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? Role { get; set; }

    private protected override void Process() => WriteChecked(Bind(new CompartmentModel()));
}
