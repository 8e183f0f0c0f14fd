using EpiPS.Inference;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Back-tests a forecast on your own series, beside assuming that nothing changes.</summary>
/// <remarks>
/// <para>
/// It forecasts from earlier origins, each time from the counts until then, and scores the forecasts against what followed. An
/// origin is a step from the fourth at which 30 cases, and at most 99% of all, have been seen. A RelativeScore below 1 beats
/// persistence, and Verdict says so in a sentence. A fit to counts is repeated at each origin.
/// </para>
/// </remarks>
/// <example>
/// <para>Each region's weekly counts.</para>
/// <code>
/// Import-EpiIncidence examples/data/weekly.csv -GroupBy region | Test-EpiForecast -GenerationInterval 'Gamma(mean=15, sd=9)'
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Test, "EpiForecast")]
[OutputType(typeof(BackTest))]
public sealed class TestEpiForecastCommand : CountsCmdlet
{
    /// <summary>The steps of each forecast. The default is 4 for weekly counts, and otherwise 7.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Horizon { get; set; }

    /// <summary>The most origins, spread evenly. The default is all for counts, and 8 for a fit.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? OriginCount { get; set; }

    /// <summary>The draws of each forecast. The default is 2,000.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = GetEpiForecastCommand.UsualRuns;

    /// <summary>For a fit: the most threads to use. The default is one for each core. It changes no result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ThrottleLimit { get; set; }

    private protected override void End()
    {
        long seed = SeedOrDrawn(Seed);
        if (Fits is [_, ..] fits)
        {
            RefuseInterval();
            WriteAll(fits.SelectMany(fit =>
                BackTest.OfFit(fit, Horizon, OriginCount, Runs, seed, Work("Back-testing", ThrottleLimit))));
            return;
        }

        Refuse("without a fit", nameof(ThrottleLimit));
        CountSeries[] all = ReadCounts();
        foreach (CountSeries series in all)
        {
            try
            {
                WriteObject(BackTest.OfRenewal(series, Interval, Horizon, OriginCount, Runs, seed, Cancellation));
            }
            catch (EpiException error) when (error.Id == CountSeries.TooFew && all.Length > 1)
            {
                WriteWarning(error.Message);
            }
        }
    }
}
