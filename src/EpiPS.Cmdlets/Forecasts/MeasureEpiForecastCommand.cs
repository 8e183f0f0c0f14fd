using EpiPS.Inference;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Scores a forecast against what was observed.</summary>
/// <remarks>
/// <para>
/// Each step that was observed gets its weighted interval Score, in cases, with the parts Dispersion, Overprediction and
/// Underprediction, its Bias from −1 to 1, and whether the 50%, 90% and 95% intervals held. Rows straight from Get-EpiForecast
/// are scored on the hubs' 23 levels; others on the levels that they have.
/// </para>
/// </remarks>
/// <example>
/// <para>A forecast from the first twelve weeks, against the rest.</para>
/// <code>
/// $cases = Import-EpiIncidence examples/data/weekly.csv -Sum
/// $cases | Select-Object -First 12 | Get-EpiForecast -GenerationInterval 'Gamma(mean=15, sd=9)' |
///     Measure-EpiForecast -Observed $cases
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiForecast")]
[OutputType(typeof(ForecastScore))]
public sealed class MeasureEpiForecastCommand : EpiCmdlet
{
    private readonly List<PSObject> _rows = [];

    /// <summary>Rows from Get-EpiForecast or Get-EpiNowcast, or any with Time, Level and Value.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] Forecast { get; set; } = [];

    /// <summary>
    /// Rows with Count, matched by Series and by Date or else Time; or one number for each step of the forecast.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    public PSObject[] Observed { get; set; } = [];

    private protected override void Process() => _rows.AddRange(Forecast);

    private protected override void End()
    {
        QuantileForecast[] forecasts = ForecastRows.Read(_rows);
        double?[] observed = Array.ConvertAll(Observed, item => NumberAttribute.Read(item));
        if (observed.Contains(null))
        {
            observed = Match(forecasts);
        }

        if (observed.Length != forecasts.Length || observed.All(count => count is null))
        {
            throw new EpiException(
                "NothingObserved",
                $"-Observed does not match the {forecasts.Length} steps of the forecast. Give counts for the same series, "
                    + $"steps and times.");
        }

        int unseen = observed.Count(count => count is null);
        WarnOnce(unseen > 0 ? $"{unseen} of the {forecasts.Length} steps have no observed count, and were not scored." : null);
        WriteAll(forecasts.Zip(observed).Where(pair => pair.Second is not null)
            .Select(pair => pair.First.Against(pair.Second!.Value)));
    }

    private double?[] Match(QuantileForecast[] forecasts)
    {
        CountSeries[] all = CountRows.Read(Observed, allowsPrevalence: true);
        bool isOne = all.Length == 1 && forecasts.DistinctBy(forecast => forecast.Series).Count() == 1;
        return Array.ConvertAll(forecasts, forecast =>
            Array.Find(all, series =>
                isOne || series.Name.Equals(forecast.Series, StringComparison.OrdinalIgnoreCase))?.CountFor(forecast));
    }
}
