using EpiPS.Inference;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Estimates the reproduction number over time from counts of new cases.</summary>
/// <remarks>
/// <para>
/// The default is Cori's method with EpiEstim's prior, for each window that ends at Time. It takes counts as Poisson, so with
/// large or noisy counts its intervals are too narrow; -Method Filter allows for noise and weekdays. Imported cases infect
/// others, but were not infected here. Rows from Get-EpiNowcast keep late reports from looking like a decline.
/// </para>
/// </remarks>
/// <example>
/// <para>Weekly counts, as a chart.</para>
/// <code>
/// Import-EpiIncidence examples/data/weekly.csv -Sum |
///     Measure-EpiReproduction -GenerationInterval 'Gamma(mean=15, sd=9)' | Export-EpiPlot reproduction.svg
/// </code>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "EpiReproduction")]
[OutputType(typeof(ReproductionEstimate))]
public sealed class MeasureEpiReproductionCommand : CountsCmdlet
{
    /// <summary>Window, the default, or Filter.</summary>
    [Parameter]
    public ReproductionMethod Method { get; set; }

    /// <summary>For Window: the number of steps over which the number is constant. The default is a week's.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Window { get; set; }

    private protected override void Begin() =>
        Refuse($"with -Method {Method}", Method == ReproductionMethod.Window ? nameof(Seed) : nameof(Window));

    private protected override void End() => WriteAll(ReadCounts().SelectMany(series => Method == ReproductionMethod.Window
        ? ReproductionOverTime.InWindows(series, Interval, Window)
        : ReproductionOverTime.ByFilter(series, Interval, SeedOrDrawn(Seed), Cancellation)));
}
