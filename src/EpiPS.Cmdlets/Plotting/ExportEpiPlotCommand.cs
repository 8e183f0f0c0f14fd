using EpiPS.Cmdlets.Graphs;
using EpiPS.Graphs;
using EpiPS.Plotting;

namespace EpiPS.Cmdlets.Plotting;

/// <summary>Draws a chart of what is piped in, as SVG or PDF.</summary>
/// <remarks>
/// <para>
/// The extension, .svg or .pdf, chooses the format. The input's type picks the first chart below, and -Chart one of the others.
/// </para>
/// <para>
/// Runs: Curve, Size, Detections, HeatMap; one run also Network and Tree. Rows of Get-EpiCurve, Invoke-EpiOde and
/// Import-EpiIncidence, in any mix: Curve, Detections. Measure-EpiOutbreak: Size. Summaries over a grid of two parameters:
/// HeatMap. Compare-EpiScenario: Comparison. A fit: Posterior, Pairs, Tolerance, Trace, Forecast. Test-AbcFit: Forecast. A graph:
/// Network, Degree, Detections. Communities: Network. A transmission tree: Tree. Measure-GraphDistance: Matching.
/// Get-EpiForecast, Get-EpiNowcast and Test-EpiForecast: Forecast. Measure-EpiReproduction: Reproduction.
/// </para>
/// <para>Colours are safe for colour-blind readers. Ids and labels are always written as text.</para>
/// </remarks>
/// <example>
/// <para>Simulated curves, with the equations over them.</para>
/// <code>
/// $model = New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 10 |
///     New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 20
/// $model | Invoke-SirSimulation -Runs 50 | Get-EpiCurve | Export-EpiPlot curve.svg -Overlay ($model |
///     Invoke-EpiOde) -TimeUnit days
/// </code>
/// </example>
/// <example>
/// <para>The network that tracing found, by how each case was detected.</para>
/// <code>
/// Import-ContactGraph examples/data/contacts.csv -NodePath examples/data/cases.csv |
///     Export-EpiPlot cases.pdf -ColorBy DetectionType
/// </code>
/// </example>
/// <example>
/// <para>A sweep of two parameters as a heat map.</para>
/// <code>
/// $grid = foreach ($rate in 0.1, 0.2, 0.4) {
///     foreach ($recovery in 0.5, 1, 2) { @{ TransmissionRate = $rate; RecoveryRate = $recovery } }
/// }
/// $grid | Invoke-SirSimulation -Graph (New-ContactGraph -ErdosRenyi -NodeCount 500 -MeanDegree 8) -Runs 100 -Summary |
///     Export-EpiPlot sweep.svg
/// </code>
/// </example>
[Cmdlet(VerbsData.Export, "EpiPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed partial class ExportEpiPlotCommand : PictureCmdlet
{
    /// <summary>Which of the input's charts to draw. The default is its first.</summary>
    [Parameter(Position = 1)]
    public ChartKind? Chart { get; set; }

    /// <summary>
    /// For Curve: more runs or rows to draw with the input, such as those of Invoke-EpiOde or Import-EpiIncidence.
    /// </summary>
    [Parameter]
    [Live]
    public PSObject[]? Overlay { get; set; }

    /// <summary>
    /// For Curve: the columns to draw, such as Infectious or Incidence. The default is the compartments, or what was observed.
    /// </summary>
    [Parameter]
    public string[]? Series { get; set; }

    /// <summary>
    /// For Curve: the number of people, to turn the equations' fractions into counts. The default is that of the simulation.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int? NodeCount { get; set; }

    /// <summary>For Curve and Detections, from runs or a graph: the time between points or bars.</summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    /// <summary>
    /// For Network, Tree and Detections: the node attribute that gives the colours. A network also takes Community or Degree.
    /// For HeatMap: the column that does; by default MeanFinalSize, FinalSize, CasesAverted or AttackRate.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? ColorBy { get; set; }

    /// <summary>For the Network of a run: the time whose states are shown. The default is the peak.</summary>
    [Parameter]
    [Time]
    public object? Time { get; set; }

    /// <summary>
    /// For HeatMap: the column along the bottom. Of the grid's two columns that vary, the default is the first in the alphabet.
    /// </summary>
    [Parameter]
    public string? X { get; set; }

    /// <summary>For HeatMap: the column up the side. The default is the other one that varies.</summary>
    [Parameter]
    public string? Y { get; set; }

    /// <summary>For Degree: the lowest degree of the fitted tail. The default is the best, as in Measure-DegreeTail.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? MinimumDegree { get; set; }

    /// <summary>
    /// A node attribute. For Degree, each of its values gets its own dots and fit. For a Curve of runs each gets its own line,
    /// and Layer gives one for the infections in each layer.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(AttributeCompleter))]
    public string? GroupBy { get; set; }

    /// <summary>The width in pixels, at 96 to the inch. The default is 800.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Width { get; set; }

    /// <summary>The height in pixels. The default depends on the number of panels.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Height { get; set; }

    private protected override ChartOptions Options =>
        base.Options with
        {
            Series = Series,
            NodeCount = NodeCount,
            Step = Timescale.Length(Step, nameof(Step)),
            ColorBy = ColorBy,
            GroupBy = GroupBy
        };

    private protected override void Begin()
    {
        base.Begin();
        if (Extension is not (".SVG" or ".PDF"))
        {
            throw new EpiException(
                "UnknownFormat", $"The format of {Path} is not one that EpiPS draws. End the name in .svg or .pdf.");
        }
    }

    private protected override void End()
    {
        Input.Add(Overlay ?? []);
        Offer[] offers = [.. Offers()];
        if (offers.Length == 0)
        {
            throw new EpiException(
                "InvalidInput",
                $"There is no chart of {Input.Description}. "
                    + $"Pipe in runs, curves or results of a sweep, or one fit or graph; Get-Help Export-EpiPlot lists all.");
        }

        string kinds = Require.List(offers.Select(offer => $"{offer.Kind}"));
        Offer offer = offers.FirstOrDefault(offer => offer.Kind == (Chart ?? offer.Kind))
            ?? throw new EpiException("WrongChart", $"There is no {Chart} chart of {Input.Description}. Choose from: {kinds}.");
        string[] used = [.. s_general, .. CommonParameters, .. OptionalCommonParameters, .. offer.Parameters];
        Refuse($"on this {offer.Kind} chart", [.. MyInvocation.BoundParameters.Keys.Except(used)]);
        if (Input.One<ContactGraph>() is { } graph && offer.Kind != ChartKind.Detections)
        {
            WarnOnce(GraphCmdlet.LayersLeftOut(graph));
        }

        WriteVerbose($"Drawing the {offer.Kind} chart.");
        Save(stream =>
        {
            Chart chart = offer.Draw();
            chart = chart with { Title = Title ?? chart.Title, Width = Width, Height = Height };
            foreach (string warning in chart.Write(stream, Extension == ".SVG" ? ChartFormat.Svg : ChartFormat.Pdf))
            {
                WriteWarning(warning);
            }
        });
    }
}
