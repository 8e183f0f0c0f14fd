using EpiPS.Inference;
using EpiPS.Plotting;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>Shows a curve or a posterior as a small text chart.</summary>
/// <remarks>
/// <para>
/// It takes runs; rows of Get-EpiCurve, Invoke-EpiOde or Import-EpiIncidence; or a fit. Each curve and each parameter gets a
/// chart of its own, scaled to its peak. The lines come out as strings. Export-EpiPlot draws the full picture.
/// </para>
/// </remarks>
/// <example>
/// <para>The mean number infectious over 20 runs.</para>
/// <code>
/// New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10 -Runs 20 | Show-EpiPlot
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Show, "EpiPlot")]
[OutputType(typeof(string))]
public sealed class ShowEpiPlotCommand : EpiCmdlet
{
    private readonly PlotInput _input = new();

    /// <summary>Runs, the rows of a curve, or a fit.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>For curves: the columns to show, such as Incidence. The default is Infectious, or what was observed.</summary>
    [Parameter(Position = 0)]
    public string[]? Series { get; set; }

    /// <summary>The width of a chart in characters. The default is 72.</summary>
    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(40, 1000)]
    public int Width { get; set; } = 72;

    /// <summary>The height of a chart's columns in lines. The default is 6.</summary>
    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1, 200)]
    public int Height { get; set; } = 6;

    /// <summary>Uses only ASCII, for a console or log that lacks block characters.</summary>
    [Parameter]
    public SwitchParameter Ascii { get; set; }

    private protected override void Process() => _input.Add(InputObject);

    private protected override void End()
    {
        var chart = new TextChart(Width, Height, Ascii);
        var options = new ChartOptions { Series = Series, Work = Work("Replaying runs") };
        if (_input.One<AbcFit>() is { } fit)
        {
            Refuse("on a fit", nameof(Series));
            WriteAll(chart.Of(fit));
            return;
        }

        if (!_input.AreCourses)
        {
            throw new EpiException(
                "InvalidInput",
                $"There is no text chart of {_input.Description}. Pipe in runs, the rows of a curve, or one fit.");
        }

        WriteAll(chart.Of(_input.Courses(options), options));
    }
}
