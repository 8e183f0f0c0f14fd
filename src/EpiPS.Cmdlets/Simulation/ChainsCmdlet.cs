using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>A cmdlet that reads who infected whom, from runs or from observed graphs.</summary>
public abstract class ChainsCmdlet : EachRunCmdlet
{
    /// <summary>A graph that was read from a line list or a list of pairs.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Graph))]
    [Live]
    public ContactGraph? Graph { get; set; }

    private protected sealed override void Process()
    {
        if (ParameterSetName != nameof(Graph))
        {
            base.Process();
            return;
        }

        var chains = Chains.Of(Graph!);
        WarnOnce(chains.Warning);
        Process(chains);
    }

    private protected sealed override void Process(SimulationRun run) => Process(new TransmissionTree(run, Workspace).ToGraph());

    /// <param name="tree">A run's.</param>
    private protected abstract void Process(ContactGraph tree);

    private protected abstract void Process(Chains chains);
}
