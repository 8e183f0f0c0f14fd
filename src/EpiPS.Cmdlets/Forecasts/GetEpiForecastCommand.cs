using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Forecasts from the end of the data: from counts and a generation interval, or from a fit.</summary>
/// <remarks>
/// <para>
/// It gives each series as it will be reported, with Lower and Upper bounding the central 95%. Horizon 1 is the first unseen
/// step. From counts alone it needs no model, and learns the trend, the noise and any pattern of weekdays. Test-EpiForecast says
/// whether that has skill on your series.
/// </para>
/// <para>
/// From a fit it continues outbreaks that agree with the data. A traced graph gives the new detections in each step, and the
/// edges, components and largest component at its end.
/// </para>
/// </remarks>
/// <example>
/// <para>Four weeks ahead, from weekly counts.</para>
/// <code>
/// Import-EpiIncidence examples/data/weekly.csv -Where @{ region = 'North' } |
///     Get-EpiForecast -GenerationInterval 'Gamma(mean=15, sd=9)' -Horizon 4
/// </code>
/// </example>
/// <example>
/// <para>From a fit, with and without a measure from today on.</para>
/// <code>
/// $counts = 6, 4, 9, 12, 19, 24 | ForEach-Object -Begin { $day = 0 } { @{ Time = $day++; Count = $_ } }
/// New-SirModel -NodeCount 500 -WellMixed -ReproductionNumber 2 -RecoveryRate 0.3 -InitialInfected 5 |
///     Invoke-AbcFit -Observed $counts -ReportingProbability 0.8 -MaxSimulations 2000 -Prior @{
///         ReproductionNumber = 'Uniform(1, 5)' } |
///     Get-EpiForecast -Horizon 3 -Runs 100 -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.5)
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiForecast")]
[OutputType(typeof(ForecastRow), typeof(ForecastQuantile), typeof(ForecastDraw))]
public sealed class GetEpiForecastCommand : CountsCmdlet
{
    internal const int UsualRuns = 2000;

    /// <summary>The number of steps. The default is 4 for weekly counts, and otherwise 7.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Horizon { get; set; }

    /// <summary>For a fit to a graph: the length of a step. The default is 1.</summary>
    [Parameter]
    [Number]
    public double? Step { get; set; }

    /// <summary>
    /// For a fit: measures that begin at the end of the data, or at their -From if that is later. The rows then have the Scenario
    /// Baseline, Intervention, or Averted for their difference in outbreaks with the same past.
    /// </summary>
    [Parameter]
    [Live]
    public Intervention[] Intervention { get; set; } = [];

    /// <summary>
    /// For a fit: also the people in each compartment at the end of each step, as series such as 'Infectious (hidden)'.
    /// </summary>
    [Parameter]
    public SwitchParameter IncludeHidden { get; set; }

    /// <summary>Gives a row for each of these levels, with Level and Value.</summary>
    [Parameter]
    [Number]
    public double[]? QuantileLevel { get; set; }

    /// <summary>Gives a row for each draw and step, with Draw and Value. Use these for totals over several steps.</summary>
    [Parameter]
    public SwitchParameter Draw { get; set; }

    /// <summary>The number of draws. The default is 2,000.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = UsualRuns;

    /// <summary>
    /// For counts: a file that keeps the filter, so that the next run reads only the new steps. It changes no result.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CheckpointPath { get; set; }

    /// <summary>For a fit: the most threads to use. The default is one for each core. It changes no result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ThrottleLimit { get; set; }

    private protected override void Begin() => Refuse("with -Draw", Draw ? [nameof(QuantileLevel)] : []);

    private protected override void End()
    {
        foreach (Prediction prediction in Fits is [_, ..] fits ? FromFit(Require.Single(fits, "fit")) : FromCounts())
        {
            WriteAll(ForecastRows.Of(prediction, QuantileLevel, Draw));
        }
    }

    private Prediction[] FromFit(AbcFit fit)
    {
        RefuseInterval();
        Refuse("on a fit", nameof(CheckpointPath));
        var forecast = new FitForecast(fit, Horizon, Step, Runs, SeedOrDrawn(Seed), Work("Forecasting", ThrottleLimit));
        Prediction[] predictions = forecast.Predict(Intervention, IncludeHidden);
        WarnOnce(forecast.Warnings);
        return predictions;
    }

    private Prediction[] FromCounts()
    {
        Refuse("without a fit", nameof(Step), nameof(Intervention), nameof(IncludeHidden), nameof(ThrottleLimit));
        CountSeries[] all = ReadCounts();
        SavedFilters? saved = CheckpointPath is null ? null : new(ResolveOne(CheckpointPath, isLiteral: true), Seed);
        long seed = saved?.Seed ?? SeedOrDrawn(Seed);
        Prediction[] predictions =
            Array.ConvertAll(all, series => RenewalForecast.Of(series, Interval, Horizon, Runs, seed, saved, Cancellation));
        saved?.Save();
        foreach ((string series, int? spared) in saved?.Uses ?? [])
        {
            WriteVerbose(spared is null
                ? $"The earlier counts or the interval of {series} have changed, so its filter began again."
                : $"The filter of {series} went on after {spared} steps.");
        }

        WarnOnce(all.Select(series => RenewalForecast.Warning(series, Interval, Horizon)));
        return predictions;
    }
}
