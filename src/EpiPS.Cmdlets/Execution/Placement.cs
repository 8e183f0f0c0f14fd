using System.Management.Automation.Runspaces;
using EpiPS.Execution;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Execution;

/// <summary>Where a command's work is to run, from the parameters of these names.</summary>
/// <param name="CheckpointPath">A folder for finished ranges, unless Slurm's work folder has them.</param>
internal sealed record Placement(
    SlurmOption? Slurm, PSSession[]? Session, int? ThrottleLimit, string? CheckpointPath, TimeSpan? TimeLimit = null)
{
    /// <summary>For work whose finished ranges are its only checkpoint: refuses what could not take effect.</summary>
    public Placement RequireResumable()
    {
        (string Name, string Reason)? idle =
            Slurm is not null && CheckpointPath is not null
                ? (nameof(CheckpointPath), "with -Slurm, whose work folder keeps the finished ranges")
            : Slurm is null && CheckpointPath is null && TimeLimit is not null
                ? (nameof(TimeLimit), "without -CheckpointPath or -Slurm, since nothing would be kept")
            : null;
        if (idle is not null)
        {
            throw Require.NoEffect(idle.Value.Name, idle.Value.Reason);
        }

        return this;
    }

    /// <summary>The same command would draw another seed, and so never find its finished ranges.</summary>
    public void RequireSeed(long? seed)
    {
        if (seed is null && (CheckpointPath is not null || TimeLimit is not null))
        {
            throw new EpiException(
                "MissingSeed", $"Only a command with the same seed can go on from finished ranges. Give -Seed.");
        }
    }

    /// <summary>Null if the work simply runs on this process's threads.</summary>
    public Cluster? CreateCluster(ClusterLog log)
    {
        if (Slurm is not null && Session is not null)
        {
            throw new EpiException(Require.Conflict, $"Give -Slurm or -Session, not both.");
        }

        Require.AtLeast(ThrottleLimit ?? 1, 1, nameof(ThrottleLimit));
        Require.AtLeast(TimeLimit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(TimeLimit));
        IBackend? backend =
            Slurm is not null
                ? new SlurmBackend(Slurm.Validate(), folder => WorkerFiles.Install(folder, Slurm.PowerShellPath), log)
            : Session is not null
                ? new HostBackend(
                    [
                        .. Session
                            .DistinctBy(session => session.InstanceId)
                            .Select(session => new SessionHost(session, ThrottleLimit)),
                    ],
                    log)
            : CheckpointPath is not null
                ? new HostBackend(
                    [new LocalHost(new WorkCodec(ScriptDistance.Compile), ThrottleLimit ?? Environment.ProcessorCount)], log)
            : null;
        return backend is null
            ? null
            : new(backend, new WorkCodec(), Slurm is null ? CheckpointPath : Path.GetFullPath(Slurm.WorkFolder), log)
            {
                TimeLimit = TimeLimit,
            };
    }
}
