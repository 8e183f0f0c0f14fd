using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>A cmdlet that gathers runs and then works on those of each model or fit together.</summary>
public abstract class RunsCmdlet : ThreadedCmdlet
{
    private readonly List<SimulationRun> _runs = [];

    /// <summary>
    /// Runs from Invoke-SirSimulation. Those of different models are kept apart, and told apart by a Scenario column.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Run))]
    [Runs]
    public SimulationRun[] Run { get; set; } = [];

    /// <summary>The runs of each scenario, with the columns that describe it.</summary>
    private protected (SimulationRun[] Runs, KeyValuePair<string, object?>[] Columns)[] Scenarios
    {
        get
        {
            SimulationRun[][] groups = [.. _runs.GroupBy(run => run.Ensemble.Source).Select(group => group.ToArray())];
            return [.. groups.Select((runs, place) => (runs, ColumnsOf(runs[0].Ensemble, place, groups.Length)))];
        }
    }

    /// <summary>The runs that the current input gives.</summary>
    private protected virtual IEnumerable<SimulationRun> Input => Run;

    private protected static double? LengthFor(SimulationRun[] runs, object? step) =>
        runs[0].Model.Timescale.Length(step, "Step");

    /// <summary>The columns that describe one of so many scenarios.</summary>
    private protected static KeyValuePair<string, object?>[] ColumnsOf(Ensemble ensemble, int place, int count) =>
    [
        .. ensemble.Model.Scenario
            .Concat(count > 1 ? [KeyValuePair.Create("Scenario", (object?)(place + 1))] : [])
            .DistinctBy(column => column.Key, StringComparer.OrdinalIgnoreCase),
    ];

    private protected override void Process() => _runs.AddRange(Input);
}
