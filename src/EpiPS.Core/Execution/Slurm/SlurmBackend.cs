using System.Diagnostics;
using System.Text;

namespace EpiPS.Execution;

// SlurmBackend submits job arrays through SlurmClient, and watches the shared folder that each SlurmWorker writes to.

/// <summary>
/// Sends ranges out as job arrays. Results are seen in the shared folder, so the controller is asked only to learn of failures,
/// and at most once in a poll interval, as squeue(1) asks under PERFORMANCE.
/// </summary>
/// <param name="install">Puts the worker in the job folder, and gives the command that starts it there.</param>
internal sealed class SlurmBackend(SlurmOption option, Func<JobFolder, IReadOnlyList<string>> install, ClusterLog log) : IBackend
{
    private const int MostUnanswered = 20;
    private const int LogTail = 400;

    // The folder is looked at after a twentieth of the time spent, within these bounds.
    private const double LookShare = 0.05;
    private static readonly TimeSpan s_soonestLook = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan s_latestLook = TimeSpan.FromSeconds(5);

    /// <summary>NFS shows a folder's old listing for up to 60 s by default: acdirmax in nfs(5).</summary>
    private static readonly TimeSpan s_listingDelay = TimeSpan.FromSeconds(75);

    private readonly List<Submitted> _tasks = [];
    private readonly HashSet<string> _written = [];
    private SlurmClient _slurm = null!;
    private JobFolder _folder = null!;
    private IReadOnlyList<string> _worker = [];
    private string _jobName = "";
    private int _arrayLimit;
    private int _unanswered;
    private long _polledAt = Stopwatch.GetTimestamp();
    private long _submittedAt;
    private bool _wasAccepted;

    /// <summary>The most tasks to ask for at once. It halves while the queue is full, since a limit counts each task.</summary>
    private int _mostAtOnce = option.TaskCount;
    private bool _isQueueFull;

    /// <summary>
    /// Whether Slurm may have jobs of ours that are not among the tasks, as after an sbatch that was cut short.
    /// </summary>
    private bool _isUnsure;

    public int RetryCount => option.RetryCount;

    public IEnumerable<PieceRange> Busy => _tasks.Select(task => task.Range);

    public string Status =>
        (_isQueueFull ? "waiting for room in the queue; " : "")
        + "Slurm tasks: "
        + string.Join(
            ", ",
            _tasks
                .GroupBy(task =>
                    task.Seen switch
                    {
                        null => "submitted",
                        { State: "PENDING" } seen => $"pending ({seen.Reason})",
                        var seen => seen.State.ToLowerInvariant(),
                    })
                .Select(group => $"{group.Count()} {group.Key}"));

    public void Open(JobFolder folder, CancellationToken cancellation)
    {
        _folder = folder;
        _jobName = $"epips-{Parcel.NameOf(Encoding.UTF8.GetBytes(folder.FullName))[..12]}";
        _slurm = new(_jobName);
        _arrayLimit = SlurmClient.ArrayLimit(SlurmClient.Configuration(cancellation));

        // A killed command leaves its tasks running. What they have finished is in the folder, and the rest is dealt anew.
        _slurm.Cancel();
        folder.Write(SlurmWorker.ScriptName, Encoding.ASCII.GetBytes(SlurmWorker.Script));
        _worker = install(folder);
    }

    public void Deal(Shipment shipment, IReadOnlyList<PieceRange> gaps, long wave, CancellationToken cancellation)
    {
        // While tasks are out, what falls open is gathered into one array.
        int room = Math.Min(option.TaskCount - _tasks.Count, _mostAtOnce);
        if (room == 0 || ((_tasks.Count > 0 || _isQueueFull) && Stopwatch.GetElapsedTime(_submittedAt) < option.PollInterval))
        {
            return;
        }

        foreach (Parcel parcel in shipment.Parcels.Where(parcel => _written.Add(parcel.Name)))
        {
            _folder.Write(parcel.Name, parcel.Content);
        }

        long size = Math.Max(option.CpusPerTask, (gaps.Sum(gap => gap.Count) + room - 1) / room);
        foreach (PieceRange[] ranges in gaps.SelectMany(gap => gap.Chop(size)).Take(room).Chunk(Math.Max(1, _arrayLimit)))
        {
            Submit(shipment.Order, ranges, cancellation);
            if (_isQueueFull)
            {
                break;
            }
        }

        _submittedAt = Stopwatch.GetTimestamp();
    }

    public List<Ending> Wait(TimeSpan spent, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(
            TimeSpan.FromTicks(Math.Clamp((spent * LookShare).Ticks, s_soonestLook.Ticks, s_latestLook.Ticks)));
        cancellation.ThrowIfCancellationRequested();
        if (Stopwatch.GetElapsedTime(_polledAt) < option.PollInterval)
        {
            return [];
        }

        Submitted[] over = [.. _tasks.Where(task => task.IsOver)];
        List<Ending> endings = [.. over.Select(task => new Ending(task.Range, $"{task.Fate} {Tail(task.Log)}".Trim()))];
        _tasks.RemoveAll(over.Contains);
        Poll(cancellation);
        _polledAt = Stopwatch.GetTimestamp();
        return endings;
    }

    public void Release(Predicate<PieceRange> isFinished) => _tasks.RemoveAll(task => isFinished(task.Range));

    public void Stop()
    {
        bool hasJobs = _tasks.Count > 0 || _isUnsure;
        _tasks.Clear();
        _isUnsure = false;
        try
        {
            if (hasJobs)
            {
                _slurm.Cancel();
            }
        }
        catch (EpiException error)
        {
            log.Warn($"{error.Message} Tasks may still be running. End them with: scancel --name={_jobName}");
        }
    }

    public void Dispose() => Stop();

    private void Submit(WorkOrder order, PieceRange[] ranges, CancellationToken cancellation)
    {
        string plan = $"plan-{Guid.NewGuid():N}";
        bool wasUnsure = _isUnsure;
        _folder.Write(plan, SlurmWorker.Plan(order, option.CpusPerTask, ranges));
        try
        {
            _isUnsure = true;
            (string job, string cluster) = _slurm.Submit(
                [.. option.ToArguments(), .. _arrayLimit > 0 ? [$"--array=0-{ranges.Length - 1}"] : (string[])[]],
                [_folder[SlurmWorker.ScriptName], _folder.FullName, plan, .. _worker],
                cancellation);
            _tasks.AddRange(
                ranges.Select(
                    (range, task) =>
                        new Submitted(
                            range, _arrayLimit > 0 ? $"{job}_{task}" : job, cluster, _folder[SlurmWorker.LogName(plan, task)])));
            _isUnsure = wasUnsure;
            _wasAccepted = true;
            _isQueueFull = false;
            _mostAtOnce = (int)Math.Min(2L * _mostAtOnce, option.TaskCount);
            log.Note(
                $"Submitted Slurm job {job}, named {_jobName}, an array of {ranges.Length}, "
                    + $"for {ranges.Sum(range => range.Count)} pieces from {ranges[0].First}.");
        }
        catch (EpiException error) when (SlurmClient.IsQueueFull(error))
        {
            if (!_isQueueFull)
            {
                log.Warn($"{error.Message} Waiting for room in the queue, and asking for fewer tasks at once.");
            }

            _isUnsure = wasUnsure;
            _isQueueFull = true;
            _mostAtOnce = Math.Max(1, ranges.Length / 2);
        }
        catch (EpiException error) when (_wasAccepted)
        {
            // These options were good before, so the controller is probably busy.
            _tasks.AddRange(ranges.Select(range => new Submitted(range, "", "", null) { Fate = error.Message }));
        }
    }

    private void Poll(CancellationToken cancellation)
    {
        try
        {
            foreach (IGrouping<string, Submitted> cluster in _tasks.Where(task => task.Fate is null)
                .GroupBy(task => task.Cluster))
            {
                Dictionary<string, SlurmTask> listed = _slurm.List(cluster.Key, cancellation);
                _unanswered = 0;
                foreach (Submitted task in cluster)
                {
                    task.See(listed.GetValueOrDefault(task.Id));
                }
            }
        }
        catch (EpiException error) when (++_unanswered < MostUnanswered)
        {
            // Tasks run on while the controller restarts, and their results still arrive.
            log.Note(error.Message);
        }
    }

    private static string Tail(string? path)
    {
        try
        {
            string text = path is null ? "" : File.ReadAllText(path).Trim().ReplaceLineEndings(" ");
            return text.Length == 0 ? "" : $"Its log {path} ends: {text[^Math.Min(LogTail, text.Length)..].TrimEnd('.')}.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "It left no log, so it never started, or its node cannot write to the work folder.";
        }
    }

    private sealed record Submitted(PieceRange Range, string Id, string Cluster, string? Log)
    {
        private long _seenAt;

        public SlurmTask? Seen { get; private set; }

        /// <summary>How it ended; null while it may yet run.</summary>
        public string? Fate { get; set; }

        /// <summary>
        /// Whether no more results can be expected. Those of a task that may have succeeded can be hidden by a network file
        /// system's cache. A task that failed gets one poll for its last file.
        /// </summary>
        public bool IsOver => Fate is not null && (!MayHaveSucceeded || Stopwatch.GetElapsedTime(_seenAt) >= s_listingDelay);

        private bool MayHaveSucceeded => Id != "" && Seen is null or { State: "COMPLETED" };

        public void See(SlurmTask? listed)
        {
            Seen = listed;
            _seenAt = Stopwatch.GetTimestamp();
            if (listed is not { HasEnded: false })
            {
                Fate = $"Slurm task {Id} ended{(listed is null ? "" : $" as {listed.State}")}.";
            }
        }
    }
}
