using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Gives the normalised error between two mean epidemic curves.</summary>
/// <remarks>
/// <para>
/// This is Ahmad and Xu's measure: the area between the mean curves as fractions of the people, summed over the compartments and
/// divided by the shorter of the two mean durations. The standard error comes from resampling the runs.
/// </para>
/// <para>
/// Either side can be runs, or the rows of a curve. Rows are joined by straight lines, the comparison ends at their last time,
/// and that time counts as their duration.
/// </para>
/// </remarks>
/// <example>
/// <para>What a fixed time step costs in accuracy.</para>
/// <code>
/// $model = New-ContactGraph -ErdosRenyi -NodeCount 500 -MeanDegree 10 |
///     New-SirModel -TransmissionRate 0.3 -RecoveryRate 1 -InitialInfected 10
/// $exact = $model | Invoke-SirSimulation -Runs 100
/// $model | Invoke-SirSimulation -Runs 100 -Method TimeStep -TimeStep 0.5 | Compare-EpiCurve -Reference $exact
/// </code>
/// </example>
[Cmdlet(VerbsData.Compare, "EpiCurve")]
[OutputType(typeof(CurveComparison))]
public sealed class CompareEpiCurveCommand : ThreadedCmdlet
{
    private readonly List<PSObject> _difference = [];

    /// <summary>The runs, or the rows of a curve, to compare against.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Live]
    public PSObject[] Reference { get; set; } = [];

    /// <summary>The other runs or rows.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Live]
    public PSObject[] Difference { get; set; } = [];

    /// <summary>The step of the integration. The default is a thousandth of the longest run.</summary>
    [Parameter]
    [Time]
    public object? Step { get; set; }

    /// <summary>The number of bootstrap samples. The default is 100.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Replicates { get; set; } = CurveComparison.DefaultReplicates;

    /// <summary>Gives the same bootstrap again. Without it a seed is drawn, and shown on the result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    private protected override void Process() => _difference.AddRange(Difference);

    private protected override void End() =>
        WriteObject(
            CurveComparison.Of(
                CurveRows.Read(Reference, nameof(Reference)), CurveRows.Read(_difference, nameof(Difference)), SeedOrDrawn(Seed),
                Timescales.Of(Reference.Concat(_difference)).Length(Step, nameof(Step)), Replicates,
                 Work("Replaying runs", ThrottleLimit)));
}
