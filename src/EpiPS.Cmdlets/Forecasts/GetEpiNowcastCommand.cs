using EpiPS.Cmdlets.Formats;
using EpiPS.Formats;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Forecasts;

/// <summary>Estimates what the latest counts will turn out to be, from a line list's dates of event and of report.</summary>
/// <remarks>
/// <para>
/// It gives a row for every step, with the cases Reported so far and the range of the final count. Pipe the rows to
/// Get-EpiForecast or Measure-EpiReproduction, so that late reports do not look like a decline. Delays longer than any seen so
/// far cannot be allowed for.
/// </para>
/// </remarks>
/// <example>
/// <para>The last days, as they stood on 10 April.</para>
/// <code>Get-EpiNowcast examples/data/reports.csv -AsOf 2024-04-10 | Select-Object -Last 5</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiNowcast", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(NowcastRow), typeof(ForecastQuantile))]
public sealed class GetEpiNowcastCommand : TableReaderCmdlet
{
    /// <summary>
    /// The dates of onset, or of another event. The default has "onset" in its name, or is the other of two columns of dates.
    /// </summary>
    [Parameter]
    [Alias("OnsetColumn", "TimeColumn")]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? EventColumn { get; set; }

    /// <summary>The dates of report. The default has "report" in its name, or is the other of two columns of dates.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? ReportColumn { get; set; }

    /// <summary>The last day whose reports count. The default is that of the last report.</summary>
    [Parameter]
    public object? AsOf { get; set; }

    /// <summary>The days in a step, of which the last ends with -AsOf. The default is 1.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Step { get; set; } = 1;

    /// <summary>Gives a row for each of these levels, with Level and Value.</summary>
    [Parameter]
    [Number]
    public double[]? QuantileLevel { get; set; }

    /// <summary>The number of draws. The default is 2,000.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = GetEpiForecastCommand.UsualRuns;

    /// <summary>Gives the same result again. Without it a seed is drawn.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Begin() => Refuse("on a nowcast, whose steps end with -AsOf", nameof(TimeOrigin));

    private protected override TableOptions Options() => WithShared(new TableOptions());

    private protected override void Read(InputFile file)
    {
        var dates = ReportDates.Read(file, EventColumn, ReportColumn, TimeText(AsOf));
        (Prediction nowcast, string? warning) =
            Nowcast.Of(dates.Cases, dates.Last, Step, dates.Axis, Runs, SeedOrDrawn(Seed), Cancellation);
        file.Notes.Count(
            $"delays of over {Nowcast.MostDelay} steps taken as that long (a longer -Step allows for them)",
            dates.Cases.Count(one => one.Report - one.Event > Nowcast.MostDelay * Step));
        Warn(file.Notes.Warning($"reading {System.IO.Path.GetFileName(file.Path)}"));
        Warn(warning);
        WriteAll(ForecastRows.Of(nowcast, QuantileLevel, asDraws: false));
    }
}
