using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Models;

/// <summary>Describes an SIR, SEIR, SIS, SIRS or SI epidemic on a contact network.</summary>
/// <remarks>
/// <para>
/// The model goes to Invoke-SirSimulation or Invoke-AbcFit. Its Parameters property lists the numbers that a prior or a grid can
/// change. Times and rates are in the graph's unit: days if it came with dates, and seconds for Unix times.
/// </para>
/// <para>Static graphs and contacts with a duration take a rate. Instant contacts take a probability.</para>
/// </remarks>
/// <example>
/// <para>A disease with a latent stage and a gamma infectious period.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 8 |
///     New-SirModel -Dynamics SEIR -TransmissionRate 0.06 -LatentPeriod 'Gamma(mean=3, sd=1)' `
///         -InfectiousPeriod 'Gamma(mean=5, sd=2)'
/// </code>
/// </example>
/// <example>
/// <para>Only the degree distribution is known.</para>
/// <code>
/// New-SirModel -NodeCount 10000 -DegreeDistribution 'Poisson(10)' -TransmissionRate 0.3 -RecoveryRate 1 |
///     Invoke-SirSimulation -Runs 3
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "SirModel")]
[OutputType(typeof(SirModel))]
public sealed class NewSirModelCommand : SirModelCmdlet
{
    private protected override void Process() => WriteChecked(Bind(new SirModel()));
}
