using EpiPS.Cmdlets.Formats;
using EpiPS.Graphs;
using EpiPS.Plotting;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>What charts and reports share: they gather the whole pipeline, write one file, and emit it.</summary>
public abstract class PictureCmdlet : WriterCmdlet
{
    /// <summary>What to show. Its type picks the form.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>The title, in place of the standard one.</summary>
    [Parameter]
    public string? Title { get; set; }

    /// <summary>
    /// Names for the scenarios, curves or matched graphs, in order. The default is a Name column, or the parameters that differ.
    /// </summary>
    [Parameter]
    public string[]? Legend { get; set; }

    /// <summary>
    /// What times are in, such as days, for the time axis. With it, times are shown as numbers even if the data have dates.
    /// </summary>
    [Parameter]
    public string? TimeUnit { get; set; }

    /// <summary>The date of time 0, to show times in days as dates. The default is the data's own, if they have one.</summary>
    [Parameter]
    public DateTime? StartDate { get; set; }

    /// <summary>For a fit: the time to forecast to. The default is the end of the data.</summary>
    [Parameter]
    [Time]
    public object? MaxTime { get; set; }

    /// <summary>For a fit: the number of simulations behind the forecast. The default is 200.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = new ChartOptions().Runs;

    /// <summary>For a fit: the seed of the forecast. The default is the fit's own.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>The most threads to use. The default is one for each core. It changes no result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ThrottleLimit { get; set; }

    private protected PlotInput Input { get; } = new();

    private protected Timescale Timescale =>
        StartDate is null ? Timescales.Of(Input.Items) : new(StartDate, CountsSeconds: false);

    private protected string Extension => System.IO.Path.GetExtension(Target).ToUpperInvariant();

    private protected virtual ChartOptions Options => new()
    {
        Legend = Legend,
        TimeUnit = TimeUnit,
        StartDate = StartDate,
        CountsSeconds = Timescale.CountsSeconds,
        MaxTime = Timescale.Moment(MaxTime, nameof(MaxTime)),
        Runs = Runs,
        Seed = Seed,
        Work = Work("Drawing", ThrottleLimit),
    };

    private protected override void Begin() => Refuse("with -TimeUnit", TimeUnit is null ? [] : [nameof(StartDate)]);

    private protected sealed override void Process() => Input.Add(InputObject);

    /// <summary>The work goes inside <paramref name="write"/>, so that -WhatIf and -NoClobber stop before it.</summary>
    private protected void Save(Action<Stream> write)
    {
        bool isWritten = false;
        WriteFile(stream =>
        {
            write(stream);
            isWritten = true;
        });
        if (isWritten)
        {
            WriteAll(InvokeProvider.Item.Get([Target], force: true, literalPath: true));
        }
    }
}
