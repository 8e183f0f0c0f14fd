using EpiPS.Cmdlets.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Writes a forecast's quantiles as a forecast hub's CSV file.</summary>
/// <remarks>
/// <para>
/// The columns are the hubverse's: reference_date, target, horizon, target_end_date, location, output_type, output_type_id and
/// value. Hubs want the file named as 2024-03-02-team-model.csv, and list their own targets and locations.
/// </para>
/// </remarks>
/// <example>
/// <para>Two regions, on the hubs' 23 levels.</para>
/// <code>
/// Import-EpiIncidence examples/data/weekly.csv -GroupBy region | Get-EpiForecast -GenerationInterval 'Gamma(mean=15, sd=9)' |
///     Export-EpiForecast hub.csv -Target 'wk inc case'
/// Get-Content hub.csv -TotalCount 3
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "EpiForecast", SupportsShouldProcess = true)]
public sealed class ExportEpiForecastCommand : WriterCmdlet
{
    private readonly List<PSObject> _rows = [];

    /// <summary>
    /// Rows from Get-EpiForecast or Get-EpiNowcast. They are written on the hubs' 23 levels, or on those of -QuantileLevel.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] Forecast { get; set; } = [];

    /// <summary>The hub's name for what is counted. The default is 'inc case'.</summary>
    [Parameter]
    [Alias("Target")]
    [ValidateNotNullOrEmpty]
    public string TargetName { get; set; } = "inc case";

    /// <summary>The hub's code for the place. The default is each series' name.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Location { get; set; }

    /// <summary>The day from which the hub counts its horizons. The default is the last day of the data.</summary>
    [Parameter]
    public DateTime? ReferenceDate { get; set; }

    private protected override void Process() => _rows.AddRange(Forecast);

    private protected override void End()
    {
        QuantileForecast[] forecasts = ForecastRows.Read(_rows);
        WriteFile(stream => HubFile.Write(stream, forecasts, TargetName, Location, ReferenceDate));
    }
}
