using EpiPS.Execution;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>A cmdlet that replays runs one at a time.</summary>
public abstract class EachRunCmdlet : EpiCmdlet
{
    /// <summary>Runs from Invoke-SirSimulation.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Run))]
    [Runs]
    public SimulationRun[] Run { get; set; } = [];

    private protected Workspace Workspace { get; } = new();

    private protected sealed override void Begin() => Workspace.Cancellation = Cancellation;

    private protected override void Process() => Array.ForEach(Run, Process);

    private protected abstract void Process(SimulationRun run);
}
