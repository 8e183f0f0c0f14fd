using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Saves a fit to a file.</summary>
/// <remarks>
/// <para>
/// The file holds the posterior with its models, graphs, data and settings, so the fit that Import-AbcFit gives back can forecast
/// and be checked. That includes the observed people's ids and attributes: share it as you would the line list.
/// </para>
/// </remarks>
/// <example>
/// <para>Save a fit.</para>
/// <code>
/// New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1 |
///     Invoke-AbcFit -Observed 1, 2, 4, 5 -Prior @{ TransmissionRate = 'Uniform(0, 3)' } -MaxSimulations 2000 |
///     Export-AbcFit households.epifit
/// Get-Item households.epifit | Select-Object Name, Length
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "AbcFit", SupportsShouldProcess = true)]
public sealed class ExportAbcFitCommand : WriterCmdlet
{
    private readonly List<AbcFit> _fits = [];

    /// <summary>The fit.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public AbcFit Fit { get; set; } = null!;

    private protected override void Process() => _fits.Add(Fit);

    private protected override void End() => WriteFile(stream => FitFile.Write(stream, Require.Single(_fits, "fit")));
}
