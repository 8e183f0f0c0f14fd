using EpiPS.Randomness;
using EpiPS.Simulation;
using EpiPS.Theory;

namespace EpiPS.Cmdlets.Theory;

/// <summary>Solves the differential equations that an epidemic follows in a large population.</summary>
/// <remarks>
/// <para>
/// Rows have Time, and Susceptible, Exposed, Infectious, Removed and Incidence as fractions. They go wherever Get-EpiCurve's go.
/// Volz's add Theta, InfectiousShare (p^I), SusceptibleShare (p^S) and the edge counts SusceptibleEdges,
/// SusceptibleInfectiousEdges and SusceptibleRemovedEdges. The measure-valued limit adds three lists by number of neighbours.
/// </para>
/// <para>
/// Of a graph, only the degrees are used. Volz's equations are exact for large random networks; the others are approximations.
/// </para>
/// </remarks>
/// <example>
/// <para>Volz's equations for Poisson degrees.</para>
/// <code>
/// Invoke-EpiOde -DegreeDistribution 'Poisson(10)' -TransmissionRate 0.3 -RecoveryRate 1 -InitialFraction 0.01 -MaxTime 6 -Step 1
/// </code>
/// </example>
/// <example>
/// <para>How far is mass action from the simulation?</para>
/// <code>
/// $model = New-ContactGraph -ErdosRenyi -NodeCount 5000 -MeanDegree 10 |
///     New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 50
/// $model | Invoke-EpiOde -Method MassAction | Compare-EpiCurve -Reference ($model | Invoke-SirSimulation -Runs 20)
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "EpiOde")]
[OutputType(typeof(OdePoint), typeof(VolzPoint), typeof(MeasurePoint))]
public sealed class InvokeEpiOdeCommand : TheoryCmdlet
{
    /// <summary>
    /// The equations: MassAction (without a network, the rate is the textbook β), MeanField (for regular graphs and G(n, p)),
    /// DegreeClass, Pairwise, Surrogate (Ramírez's), Volz or MeasureValued (Tran's). The default is the most faithful that fits.
    /// </summary>
    [Parameter]
    public OdeMethod Method { get; set; }

    /// <summary>For SIRS: the exponential distribution of the time that immunity lasts.</summary>
    [Parameter]
    [Distribution]
    [ArgumentCompleter(typeof(DistributionCompleter))]
    public Distribution? ImmunePeriod { get; set; }

    /// <summary>
    /// The share infectious at time 0, at random. The default is the first cases over the people or, without people, 0.001.
    /// </summary>
    [Parameter]
    [Number]
    public double? InitialFraction { get; set; }

    /// <summary>The last time. The default is when the epidemic is over.</summary>
    [Parameter]
    [Number]
    public double MaxTime { get; set; }

    /// <summary>
    /// The time between rows. It does not affect accuracy. The default is a round number that gives 40 to 100 rows.
    /// </summary>
    [Parameter]
    [Number]
    public double? Step { get; set; }

    /// <summary>The relative error that the solver allows in each of its steps. The default is 1e-9.</summary>
    [Parameter]
    [Number]
    public double Tolerance { get; set; } = new OdeOptions().Tolerance;

    private protected override IEnumerable<string> OtherParameters =>
        [.. base.OtherParameters, nameof(Method), nameof(InitialFraction), nameof(Step), nameof(Tolerance)];

    private protected override void Process()
    {
        SirModel model = BindModel();
        var equations = new EpidemicOde(model, new()
        {
            Method = FromRow(nameof(Method), Method),
            InitialFraction = FromRow(nameof(InitialFraction), InitialFraction),
            Step = FromRow(nameof(Step), Step),
            Tolerance = FromRow(nameof(Tolerance), Tolerance),
        });
        WarnOnce(equations.Warning);
        WriteVerbose($"Solving the {equations.Method} equations.");
        WriteAll(equations.Solve(Cancellation).Select(point => Columns.Add(point, model.Scenario)));
    }
}
