using System.Management.Automation.Runspaces;
using EpiPS.Cmdlets.Execution;
using EpiPS.Cmdlets.Models;
using EpiPS.Execution;
using EpiPS.Inference;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Simulates outbreaks, exactly and on all cores.</summary>
/// <remarks>
/// <para>
/// It takes a model of any kind, a fit, or a graph with New-SirModel's parameters. Parameters given with a model or a fit replace
/// its own. From a fit, each run draws the other fitted parameters from the posterior by weight, and ends with the data unless
/// -MaxTime is later.
/// </para>
/// <para>
/// Runs are small records that come out as they are done. Get-EpiCurve, Get-EpiEvent and Get-ObservedGraph replay them for
/// details. One seed gives the same runs on any number of threads, and all the inputs of one command share a seed, so they are
/// paired.
/// </para>
/// <para>With -Slurm or -Session the runs are spread over other machines, and are still the same runs.</para>
/// </remarks>
/// <example>
/// <para>Five outbreaks on a scale-free network.</para>
/// <code>
/// New-ContactGraph -BarabasiAlbert -NodeCount 10000 -EdgesPerNode 5 |
///     Invoke-SirSimulation -TransmissionRate 0.3 -RecoveryRate 1 -Runs 5
/// </code>
/// </example>
/// <example>
/// <para>A grid of scenarios in, a table of results out.</para>
/// <code>
/// $graph = New-ContactGraph -ErdosRenyi -NodeCount 2000 -MeanDegree 8
/// 'TransmissionRate,RecoveryRate', '0.1,1', '0.2,1', '0.2,0.5' | ConvertFrom-Csv |
///     Invoke-SirSimulation -Graph $graph -Runs 200 -Summary
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "SirSimulation")]
[OutputType(typeof(SimulationRun), typeof(GrowthRun), typeof(EnsembleSummary))]
public sealed class InvokeSirSimulationCommand : SirModelCmdlet
{
    private bool _hasRunFastReinfection;
    private bool _hasRunMeasures;

    /// <summary>The model, from New-SirModel, New-GrowthModel or New-CompartmentModel.</summary>
    [Parameter]
    [Live]
    public EpidemicModel? Model { get; set; }

    /// <summary>A fit from Invoke-AbcFit, to draw parameters from.</summary>
    [Parameter]
    [Live]
    public AbcFit? Fit { get; set; }

    /// <summary>The number of outbreaks. The default is 1.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int Runs { get; set; } = 1;

    /// <summary>Gives the same runs again. Without it a seed is drawn, and shown on the results.</summary>
    [Parameter]
    [Number(Whole = true)]
    public long? Seed { get; set; }

    /// <summary>The most threads to use. The default is one for each core. It changes no result.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int? ThrottleLimit { get; set; }

    /// <summary>
    /// Give one record on the final size, with the model's parameters, in place of the runs. It is faster, and keeps no run.
    /// </summary>
    [Parameter]
    public SwitchParameter Summary { get; set; }

    /// <summary>Run the work as Slurm job arrays, as set by New-EpiSlurmOption. It changes no result.</summary>
    [Parameter]
    [ValidateNotNull]
    [Live]
    public SlurmOption? Slurm { get; set; }

    /// <summary>
    /// Run the work in these sessions from New-PSSession, each on -ThrottleLimit threads or all its cores. It changes no result.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSSession[]? Session { get; set; }

    /// <summary>
    /// A folder that keeps finished runs until all are done, so that the same command with the same -Seed goes on from them.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CheckpointPath { get; set; }

    /// <summary>
    /// With -CheckpointPath or -Slurm: stop with an error after this long, as in '02:30:00'. The same command goes on.
    /// </summary>
    [Parameter]
    [TimeSpanText]
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>
    /// Those that place the work hold for the whole command, so a grid's column of such a name is not one of them.
    /// </summary>
    private protected override IEnumerable<string> OtherParameters =>
    [
        nameof(Model), nameof(Fit), nameof(Runs), nameof(Seed), nameof(ThrottleLimit), nameof(Summary),
        .. ((string[])[nameof(Slurm), nameof(Session), nameof(CheckpointPath), nameof(TimeLimit)]).Where(IsGiven),
    ];

    private Placement Placement => new(Slurm, Session, ThrottleLimit, CheckpointPath, TimeLimit);

    private protected override void Begin() => Place(Placement.RequireResumable());

    private protected override void Process()
    {
        object?[] sources =
        [
            FromRow(nameof(Model), Model),
            FromRow(nameof(Fit), Fit),
            InputObject?.BaseObject is EpidemicModel or AbcFit ? InputObject.BaseObject : null,
        ];
        if (sources.Count(source => source is not null) > 1)
        {
            throw new EpiException(Require.Conflict, $"Give one model or fit: piped in, as -Model or as -Fit.");
        }

        if (Cluster is not null && FromRow<int?>(nameof(ThrottleLimit), null) is not null)
        {
            throw new EpiException(
                Require.Idle,
                $"A column ThrottleLimit has no effect with -Slurm, -Session or -CheckpointPath. Leave it out.");
        }

        Placement.RequireSeed(FromRow(nameof(Seed), Seed));
        int runs = FromRow(nameof(Runs), Runs);
        long seed = SeedOrDrawn(FromRow(nameof(Seed), Seed));
        AbcFit? fit = sources.OfType<AbcFit>().FirstOrDefault();
        Ensemble ensemble = fit is null
            ? new(Bind(sources[0] as EpidemicModel ?? new SirModel()), runs, seed)
            : fit.Predict(runs, seed, model => InputObject?.BaseObject is AbcFit ? Apply(model) : Bind(model));
        WarnOf(ensemble.Model, ensemble.Drawn);
        WarnOfUnpairedMethod(ensemble);
        WorkOptions work = Work("Simulating", FromRow(nameof(ThrottleLimit), ThrottleLimit));
        WriteVerbose($"{runs} runs of {ensemble.Model} by the {ensemble.Method} method, with seed {seed}.");
        if (FromRow(nameof(Summary), Summary.IsPresent))
        {
            IEnumerable<KeyValuePair<string, object?>> parameters = fit is null
                ? ensemble.Model.Parameters.Select(pair => KeyValuePair.Create(pair.Key, (object?)pair.Value))
                : [];
            WriteObject(Columns.Add(ensemble.Summarize(work), [.. ensemble.Model.Scenario, .. parameters]));
            return;
        }

        WriteAll(
            ensemble
                .Simulate(work)
                .Select(run =>
                    Columns.Add(
                        run,
                        [
                            .. run.OwnCompartments.Select(own => KeyValuePair.Create(own.Name, (object?)own.Count)),
                            .. run.PopulationColumns,
                            .. run.Model.Scenario,
                        ])));
    }

    private protected override void End() => Cluster?.Complete();

    /// <summary>The inputs of one command share a seed, which pairs their runs only within one method.</summary>
    private void WarnOfUnpairedMethod(Ensemble ensemble)
    {
        bool isAuto = ensemble.Model is NetworkModel { Method: SimulationMethod.Auto };
        _hasRunFastReinfection |= isAuto && ensemble.Method == SimulationMethod.CompositionRejection;
        _hasRunMeasures |= ensemble.Model.Intervention.Any(measure => !measure.IsIdle);
        if (_hasRunFastReinfection && _hasRunMeasures)
        {
            WarnOnce(
                "Some of these scenarios run by CompositionRejection and others by EventDriven, so their runs are not paired. "
                + "Each is right by itself. To compare them run by run, give -Method EventDriven.");
        }
    }
}
