using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives the graph of the detected: what contact tracing would have recorded.</summary>
/// <remarks>
/// <para>
/// The graph holds the people detected by a time and the edges among them, with the attribute DetectionTime. From the growth
/// model they also have Sex, Orientation and DetectionType. With -ContactTracing or -Screening they are those whom the
/// measures found, and tracing gives the links that it followed and a DetectionType. In other models, people count as detected
/// when their first infection ends.
/// </para>
/// </remarks>
/// <example>
/// <para>What was known on day 100.</para>
/// <code>
/// New-ContactGraph -Population -NodeCount 2000 |
///     New-GrowthModel -InitialInfected 30 -PartnerRetention 0.5 -ContactRate 0.1 -InfectionProbability 0.2 -DetectionRate 0.01 |
///     Invoke-SirSimulation -MaxTime 200 | Get-ObservedGraph -Time 100
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "ObservedGraph")]
[OutputType(typeof(ContactGraph))]
public sealed class GetObservedGraphCommand : EpiCmdlet
{
    private readonly Workspace _workspace = new();

    /// <summary>A run from Invoke-SirSimulation, or a graph with detection times.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Live]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>Keep those detected at or before this time; several times give a graph each. The default is the end.</summary>
    [Parameter]
    [Time(IsList = true)]
    public object[]? Time { get; set; }

    /// <summary>
    /// For a run: link the detected by Contact, the default, or by Infection as a line list does. With Infection, people on a
    /// given network count as detected when they become infectious.
    /// </summary>
    [Parameter]
    public LinkKind LinkKind { get; set; }

    private protected override void Begin() => _workspace.Cancellation = Cancellation;

    private protected override void Process()
    {
        double[]? times = Timescales.Of(InputObject).Moments(Time, nameof(Time));
        Refuse("on a graph", InputObject.BaseObject is ContactGraph ? [nameof(LinkKind)] : []);
        ContactGraph all = InputObject.BaseObject switch
        {
            SimulationRun run => run.Observe(_workspace, times?.Max(), LinkKind),
            ContactGraph graph => ObservedGraph.InDetectionOrder(graph, "Get-ObservedGraph"),
            object other => throw new EpiException(
                "InvalidInput",
                $"A {other.GetType().Name} has no observed graph. Pipe in a run, or a graph with detection times."),
        };
        WriteAll(times?.Select(time => ObservedGraph.At(all, time)) ?? [all]);
    }
}
