using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiPS.Execution;

/// <summary>A task as squeue shows it. The reason says why it is pending.</summary>
internal sealed record SlurmTask(string Id, string State, string Reason)
{
    /// <summary>The base states in which a job never runs again, from squeue(1), JOB STATE CODES.</summary>
    public bool HasEnded =>
        State
            is "BOOT_FAIL"
                or "CANCELLED"
                or "COMPLETED"
                or "DEADLINE"
                or "FAILED"
                or "NODE_FAIL"
                or "OUT_OF_MEMORY"
                or "PREEMPTED"
                or "TIMEOUT";
}

/// <summary>
/// Slurm's own commands, for the user's jobs of one name. Accounting is optional at a site, so sacct is never used.
/// </summary>
internal sealed partial class SlurmClient(string jobName)
{
    public const string Failed = "SlurmFailed";

    private static readonly TimeSpan s_cancelPatience = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Where our jobs may be; "" is the local cluster. SBATCH_CLUSTERS sends them elsewhere, and only sbatch reads it.
    /// </summary>
    private readonly HashSet<string> _clusters =
        [.. (Environment.GetEnvironmentVariable("SBATCH_CLUSTERS") ?? "").Split(',', StringSplitOptions.TrimEntries)];

    /// <summary>Whether sbatch refused only because the user's share of the queue, or the whole queue, is full for now.</summary>
    public static bool IsQueueFull(EpiException error) => FullQueue().IsMatch(error.Message);

    /// <summary>
    /// The most tasks in an array, or 0 if the site allows no arrays: MaxArraySize and max_array_tasks in slurm.conf(5).
    /// </summary>
    public static int ArrayLimit(string configuration) =>
        ArraySetting()
            .Matches(configuration)
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(0)
            .Min();

    public static string Configuration(CancellationToken cancellation) => Run("scontrol", ["show", "config"], cancellation);

    /// <summary>
    /// Gives the job's id and cluster. Failed tasks are ours to submit again, which bounds their number, so Slurm must not
    /// requeue them.
    /// </summary>
    public (string Job, string Cluster) Submit(
        IEnumerable<string> options, IEnumerable<string> command, CancellationToken cancellation)
    {
        string answer = Run(
            "sbatch", ["--parsable", "--no-requeue", $"--job-name={jobName}", "--output=/dev/null", .. options, .. command],
            cancellation);
        if (JobId().Match(answer) is not { Success: true, Groups: var parts })
        {
            throw new EpiException(Failed, $"sbatch gave no job id, but '{answer.Trim()}'.");
        }

        _clusters.Add(parts["cluster"].Value);
        return (parts["job"].Value, parts["cluster"].Value);
    }

    /// <summary>
    /// An ended task is listed for MinJobAge, five minutes by default. Without --all, those in hidden partitions never are.
    /// </summary>
    public Dictionary<string, SlurmTask> List(string cluster, CancellationToken cancellation) =>
        Run(
                "squeue",
                [.. OurJobs(cluster), "--all", "--array", "--states=all", "--noheader", "--format=%i|%T|%r"],
                cancellation)
            .Split('\n')
            .Select(line => line.Trim().Split('|', 3))
            .Where(fields => fields.Length == 3)
            .DistinctBy(fields => fields[0])
            .ToDictionary(fields => fields[0], fields => new SlurmTask(fields[0], fields[1], fields[2]));

    /// <summary>By name, which also reaches a job whose id never came back, or that a killed command left.</summary>
    public void Cancel()
    {
        using var patience = new CancellationTokenSource(s_cancelPatience);
        try
        {
            foreach (string cluster in _clusters)
            {
                Run("scancel", OurJobs(cluster), patience.Token);
            }
        }
        catch (OperationCanceledException)
        {
            throw new EpiException(Failed, $"scancel did not answer.");
        }
    }

    private string[] OurJobs(string cluster) =>
        ["--me", $"--name={jobName}", .. cluster == "" ? (string[])[] : [$"--clusters={cluster}"]];

    private static string Run(string program, IEnumerable<string> arguments, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's defaults could hide our tasks, make scancel prompt, or make sbatch wait. The other SBATCH_ defaults hold.
        start
            .Environment.Keys.Where(name => ForeignDefault().IsMatch(name))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        using Process process = Start(start);
        process.StandardInput.Close();
        using CancellationTokenRegistration kill = cancellation.Register(process.Kill);
        Task<string> output = process.StandardOutput.ReadToEndAsync(cancellation);
        Task<string> errors = process.StandardError.ReadToEndAsync(cancellation);
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw new EpiException(
                Failed, $"{program} failed: {errors.GetAwaiter().GetResult().Trim().ReplaceLineEndings(" ").TrimEnd('.')}.");
        }

        return output.GetAwaiter().GetResult();
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new EpiException(
                "SlurmNotFound",
                $"Cannot start {start.FileName}. "
                    + $"Run this on a machine that has Slurm's commands on its PATH, such as a login node.",
                EpiErrorKind.NotFound);
        }
    }

    [GeneratedRegex(
        @"\b(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ArraySetting();

    [GeneratedRegex("MaxSubmit|temporarily unable to accept job|Resource temporarily unavailable")]
    private static partial Regex FullQueue();

    [GeneratedRegex(@"^(?<job>[0-9]+)(;(?<cluster>.*))?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex("^(SQUEUE_.*|SCANCEL_.*|SBATCH_(WAIT|ARRAY_INX|ERROR))$")]
    private static partial Regex ForeignDefault();
}
