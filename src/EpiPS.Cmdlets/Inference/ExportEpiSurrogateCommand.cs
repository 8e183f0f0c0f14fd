using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Inference;

/// <summary>Saves a surrogate to a file.</summary>
/// <remarks>
/// <para>The file holds what was learnt and the range of training, but no graph. Import-EpiSurrogate reads it.</para>
/// </remarks>
/// <example>
/// <para>Train once, and keep the result.</para>
/// <code>
/// New-SirModel -NodeCount 500 -WellMixed -TransmissionRate 0.002 -RecoveryRate 0.3 -InitialInfected 5 -MaxTime 20 |
///     New-EpiSurrogate -Kind Arimax -Prior @{ RecoveryRate = 'Uniform(0.1, 1)' } -Runs 100 |
///     Export-EpiSurrogate school.surrogate
/// Get-Item school.surrogate | Select-Object Name, Length
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "EpiSurrogate", SupportsShouldProcess = true)]
public sealed class ExportEpiSurrogateCommand : WriterCmdlet
{
    private readonly List<EpiSurrogate> _surrogates = [];

    /// <summary>The surrogate.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public EpiSurrogate Surrogate { get; set; } = null!;

    private protected override void Process() => _surrogates.Add(Surrogate);

    private protected override void End() => WriteFile(Require.Single(_surrogates, "surrogate").Write);
}
