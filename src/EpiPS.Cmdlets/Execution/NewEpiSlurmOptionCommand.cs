using EpiPS.Execution;

namespace EpiPS.Cmdlets.Execution;

/// <summary>Describes how work goes to a Slurm cluster.</summary>
/// <remarks>
/// <para>
/// Give the result as -Slurm to Invoke-SirSimulation, Invoke-AbcFit or Test-AbcFit, on a machine that has sbatch. Ranges of runs
/// or proposals then go out as job arrays, and the result is the one that this machine would give for the same seed. The nodes
/// need PowerShell 7.4 or later; EpiPS itself goes to them through the work folder.
/// </para>
/// <para>
/// Finished ranges stay in the work folder until the command is done. If it is stopped or killed, run it again with the same seed
/// to go on. Ctrl+C cancels its jobs.
/// </para>
/// </remarks>
/// <example>
/// <para>Up to 100 tasks of 8 CPUs. Pass it on as in: $model | Invoke-SirSimulation -Runs 100000 -Seed 1 -Slurm $slurm</para>
/// <code>
/// $slurm = New-EpiSlurmOption -WorkFolder ./work -Partition batch -TaskTime 02:00:00 -Memory 4G -CpusPerTask 8 -TaskCount 100
/// $slurm
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "EpiSlurmOption")]
[OutputType(typeof(SlurmOption))]
public sealed class NewEpiSlurmOptionCommand : EpiCmdlet
{
    private static readonly SlurmOption s_defaults = new() { WorkFolder = "" };

    /// <summary>
    /// A folder that this machine and the nodes all see under the same path. It is made when work starts, and commands can share
    /// it.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0)]
    public string WorkFolder { get; set; } = "";

    /// <summary>The partition, or several with commas between them. The default is the site's.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Partition { get; set; }

    /// <summary>The account to charge. The default is the site's.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Account { get; set; }

    /// <summary>
    /// The time limit of each task, as in '02:30:00'. Two days are '48:00:00' or '2-00:00:00'. The default is the partition's.
    /// </summary>
    [Parameter]
    [TimeSpanText]
    public TimeSpan? TaskTime { get; set; }

    /// <summary>The memory of each task, with its unit, as in 500M or 4G. The default is the site's.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Memory { get; set; }

    /// <summary>The CPUs of each task, which runs as many threads on one copy of the graph. The default is 1.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int CpusPerTask { get; set; } = s_defaults.CpusPerTask;

    /// <summary>
    /// The most tasks queued or running at once. The default is 16. More than the site allows in one array go out as several.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int TaskCount { get; set; } = s_defaults.TaskCount;

    /// <summary>
    /// How often a range whose task saved nothing is submitted again before the command fails. The default is 3.
    /// </summary>
    [Parameter]
    [Number(Whole = true)]
    public int RetryCount { get; set; } = s_defaults.RetryCount;

    /// <summary>
    /// The least time between two calls of squeue. The default is 30 seconds. Results are seen sooner; only failures wait for it.
    /// </summary>
    [Parameter]
    [TimeSpanText]
    public TimeSpan PollInterval { get; set; } = s_defaults.PollInterval;

    /// <summary>The pwsh program on the nodes. The default is the one that runs this command, at the same path.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? PowerShellPath { get; set; }

    /// <summary>Further options for sbatch, each as one text, as in '--qos=long', '--constraint=avx512'.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] ArgumentList { get; set; } = [];

    private protected override void Process() => WriteObject(new SlurmOption
    {
        WorkFolder = GetUnresolvedProviderPathFromPSPath(WorkFolder),
        Partition = Partition,
        Account = Account,
        TaskTime = TaskTime,
        Memory = Memory,
        CpusPerTask = CpusPerTask,
        TaskCount = TaskCount,
        RetryCount = RetryCount,
        PollInterval = PollInterval,
        PowerShellPath = PowerShellPath,
        ArgumentList = ArgumentList.ToArray(),
    }.Validate());
}
