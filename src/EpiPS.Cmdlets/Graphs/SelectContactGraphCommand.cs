using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>
/// Takes part of a graph: a time window, some people or the largest component. Can repeat a recording or drop its times.
/// </summary>
/// <remarks>
/// <para>The steps apply in this order: -Layer, -From and -To, -Node, -LargestComponent, then -Repeat or -Aggregate.</para>
/// <para>
/// On a temporal graph a window keeps everyone, clips intervals and restarts the clock at 0. On a static graph it keeps the
/// people whose DetectionTime is in the window, on the same clock. Both ends are included.
/// </para>
/// </remarks>
/// <example>
/// <para>The giant component of a sparse graph.</para>
/// <code>New-ContactGraph -ErdosRenyi -NodeCount 1000 -MeanDegree 1.5 -Seed 1 | Select-ContactGraph -LargestComponent</code>
/// </example>
[Cmdlet(VerbsCommon.Select, "ContactGraph")]
[OutputType(typeof(ContactGraph))]
public sealed class SelectContactGraphCommand : EpiCmdlet
{
    /// <summary>The graph.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public ContactGraph Graph { get; set; } = null!;

    /// <summary>
    /// Gives the pairs of these layers as a graph without layers. One layer of edges keeps its weights and times.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Layer { get; set; }

    /// <summary>Keeps the largest connected component.</summary>
    [Parameter]
    public SwitchParameter LargestComponent { get; set; }

    /// <summary>Keeps the people with these ids, and the contacts among them.</summary>
    [Parameter]
    [ValidateNotNull]
    public string[]? Node { get; set; }

    /// <summary>
    /// The start of the window: a number on the graph's clock, a date such as 2015-06-05, or a time span such as 7.00:00:00.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? From { get; set; }

    /// <summary>The end of the window, in the same forms. A date without a time of day means its first moment.</summary>
    [Parameter]
    [ValidateNotNull]
    public object? To { get; set; }

    /// <summary>Drops the times, leaving an edge for each pair that met.</summary>
    [Parameter]
    public SwitchParameter Aggregate { get; set; }

    /// <summary>What an edge weighs with -Aggregate. The default is None.</summary>
    [Parameter]
    public AggregateWeight AggregateWeight { get; set; }

    /// <summary>Plays the recording this many times in all.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? Repeat { get; set; }

    /// <summary>The time between the starts of two copies. The default is the graph's Span; more leaves a gap.</summary>
    [Parameter]
    [Time]
    public object? Period { get; set; }

    private protected override void Process()
    {
        if (Repeat is null)
        {
            Refuse("without -Repeat", nameof(Period));
        }

        Refuse(Aggregate ? "with -Aggregate" : "without -Aggregate", Aggregate ? nameof(Repeat) : nameof(AggregateWeight));
        ContactGraph graph = Layer is null ? Graph : Layering.Flatten(Graph, Layer, Cancellation);
        if ((From ?? To) is not null)
        {
            double? from = Time(From, nameof(From));
            double? to = Time(To, nameof(To)) ?? graph.Recording?.Span;
            graph = Layering.ChangeTimed(graph, part => Selection.Window(part, from, to, Cancellation));
        }
        if (Node is not null)
        {
            graph = Selection.Nodes(graph, [.. Node.Distinct().Select(id => graph.Ids.Resolve(id, nameof(Node)))], Cancellation);
        }

        if (LargestComponent)
        {
            WarnOnce(GraphCmdlet.LayersLeftOut(graph));
            graph = Selection.Nodes(graph, Selection.LargestComponent(graph.Adjacency), Cancellation);
        }

        if (Repeat is { } count)
        {
            double? period = graph.Timescale.Length(Period, nameof(Period)) ?? graph.Recording?.Span;
            int merged = 0;
            graph = Layering.ChangeTimed(graph, part =>
            {
                (ContactGraph repeated, int own) = Repetition.Repeat(part, count, period, Cancellation);
                merged = Math.Max(merged, own);
                return repeated;
            });
            if (merged > 0)
            {
                WriteWarning(
                    $"Merged {merged} contacts that fell together where one copy meets the next. "
                        + $"A longer -Period keeps them apart.");
            }
        }

        WriteObject(Aggregate ? Aggregation.Aggregate(graph, AggregateWeight) : graph);
    }

    private double? Time(object? value, string parameter)
    {
        if (value is not null && TimeAttribute.Read(value) is null)
        {
            throw new EpiException(
                "InvalidTime",
                $"-{parameter} is '{value}'. Give a finite number, a date such as 2015-06-05, "
                + $"or a time span such as 7.00:00:00.");
        }

        return Graph.Timescale.Moment(TimeAttribute.Read(value), $"-{parameter}");
    }
}
