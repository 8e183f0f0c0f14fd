using System.Management.Automation.Runspaces;
using EpiPS.Execution;

namespace EpiPS.Cmdlets.Execution;

/// <summary>A cmdlet whose work can run on a cluster, and go on from its finished ranges.</summary>
public abstract class ResumableCmdlet : ThreadedCmdlet
{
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
    /// A folder that keeps finished simulations or data sets until all are done, so that the same command with the same -Seed
    /// goes on from them.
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

    private protected Placement Placement => new(Slurm, Session, ThrottleLimit, CheckpointPath, TimeLimit);

    private protected override void Begin() => Place(Placement.RequireResumable());

    private protected override void End() => Cluster?.Complete();
}
