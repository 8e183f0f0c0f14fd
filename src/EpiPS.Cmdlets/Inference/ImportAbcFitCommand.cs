using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Reads a fit that Export-AbcFit saved.</summary>
/// <remarks>
/// <para>The fit comes back whole, but for a script block that served as its distance: reading a file never runs code.</para>
/// </remarks>
/// <example>
/// <para>Simulate from a saved fit.</para>
/// <code>
/// New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1 |
///     Invoke-AbcFit -Observed 1, 2, 4, 5 -Prior @{ TransmissionRate = 'Uniform(0, 3)' } -MaxSimulations 2000 |
///     Export-AbcFit households.epifit
/// Import-AbcFit households.epifit | Invoke-SirSimulation -Runs 1000 -Summary
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "AbcFit", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AbcFit))]
public sealed class ImportAbcFitCommand : ReaderCmdlet
{
    private protected override void Read(string file) => WriteObject(FitOutput.Wrap(FitFile.Read(file)));
}
