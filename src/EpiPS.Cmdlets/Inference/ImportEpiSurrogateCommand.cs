using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Reads a surrogate that Export-EpiSurrogate saved.</summary>
/// <remarks>
/// <para>It draws exactly the series that the saved one did.</para>
/// </remarks>
/// <example>
/// <para>See the range that a saved surrogate was trained on.</para>
/// <code>
/// New-SirModel -NodeCount 500 -DegreeDistribution 'Poisson(5)' -TransmissionRate 0.2 -RecoveryRate 0.3 -InitialInfected 5 `
///     -MaxTime 20 |
///     New-EpiSurrogate -Kind Volz -Prior @{ RecoveryRate = 'Uniform(0.1, 1)' } | Export-EpiSurrogate town.surrogate
/// (Import-EpiSurrogate town.surrogate).Inputs
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "EpiSurrogate", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(EpiSurrogate))]
public sealed class ImportEpiSurrogateCommand : ReaderCmdlet
{
    private protected override void Read(string file) => WriteObject(EpiSurrogate.Read(file));
}
