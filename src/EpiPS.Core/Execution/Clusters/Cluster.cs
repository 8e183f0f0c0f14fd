using System.Diagnostics;

namespace EpiPS.Execution;

// A Cluster packs a task and its context into parcels, and asks a backend for ranges of results. Finished ranges are kept in a
// JobFolder, so that work can resume. HostBackend deals ranges to sessions, and a RangeWorker computes them there.

/// <summary>
/// Runs one command's tasks through a backend, and keeps the finished ranges in a folder until the command is complete. The
/// folder is named after the command's first context, so the same command finds it again, and no other does.
/// </summary>
/// <param name="root">Where the job folder goes. Null takes a temporary one, which is never kept.</param>
internal sealed class Cluster(IBackend backend, IWorkCodec codec, string? root, ClusterLog log) : IDisposable
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private (IWorkContext Value, IReadOnlyList<Parcel> Parcels)? _context;
    private JobFolder? _folder;
    private IDisposable? _lock;

    /// <summary>After this long, waiting for results ends in an error.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// The results in index order, each exactly once. Work that is still out when the reader stops is cancelled.
    /// </summary>
    public IEnumerable<T> Map<T>(
        IWorkContext context, WorkTask task, PieceRange range, Workers workers, Func<long, WorkProgress> progress,
        ReaderHints? hints)
    {
        Shipment shipment = Pack(context, task);
        JobFolder folder = _folder ?? Open(shipment.Order, workers.Cancellation);
        folder.CreateFolder(shipment.Order.Name);
        var dealer = new RangeDealer(backend, folder, shipment, log);
        try
        {
            for (long next = range.First; ;)
            {
                foreach (PieceRange part in dealer.Look(next).Where(part => part.Contains(next) && next < range.End))
                {
                    foreach (T result in dealer.Read<T>(codec, part, new(next, range.End)))
                    {
                        workers.Cancellation.ThrowIfCancellationRequested();
                        next++;
                        yield return result;
                    }

                    workers.Report(progress(next - range.First));
                }

                if (next == range.End)
                {
                    yield break;
                }

                hints?.Waiting?.Invoke();
                RequireTime(folder);
                dealer.Deal(new(next, range.End), hints?.Expected, workers.Cancellation);
                WorkProgress own = progress(next - range.First);
                workers.Report(own with { Status = $"{own.Status}; {dealer.Status}" });
                dealer.Wait(workers.Cancellation);
            }
        }
        finally
        {
            backend.Stop();
        }
    }

    /// <summary>Deletes the finished ranges, once the command has given all its results.</summary>
    public void Complete()
    {
        backend.Dispose();
        if (_folder?.TryDelete() == false)
        {
            log.Warn($"The work is done, but {_folder.FullName} could not be deleted. It is no longer needed.");
        }
    }

    public void Dispose()
    {
        backend.Dispose();
        if (root is null)
        {
            _folder?.TryDelete();
        }

        _lock?.Dispose();
    }

    private Shipment Pack(IWorkContext context, WorkTask task)
    {
        _context = ReferenceEquals(_context?.Value, context) ? _context : (context, codec.Pack(context.Recipe));
        IReadOnlyList<Parcel> shared = _context!.Value.Parcels;
        IReadOnlyList<Parcel> own = codec.Pack(task);
        return new(new(shared[0].Name, own[0].Name), [.. shared, .. own]);
    }

    private JobFolder Open(WorkOrder first, CancellationToken cancellation)
    {
        var folder = new JobFolder(
            Path.Join(root ?? Path.GetTempPath(), $"epips-{(root is null ? Guid.NewGuid() : first.Context)}"));
        folder.Create();
        _lock = FileLock.TryTake(folder.FullName)
            ?? throw new EpiException(
                "CheckpointInUse",
                $"Another command is doing this same work in {folder.FullName}. "
                    + $"Wait for it to end, or give this one a folder of its own.");
        _folder = folder;
        log.Note($"Finished ranges are kept in {folder.FullName}.");
        backend.Open(folder, cancellation);
        return folder;
    }

    private void RequireTime(JobFolder folder)
    {
        if (Stopwatch.GetElapsedTime(_started) > TimeLimit)
        {
            throw new EpiException(
                "TimeLimit", $"Time ran out. What is finished is kept in {folder.FullName}. Run the same command again to go on.",
                EpiErrorKind.LimitExceeded);
        }
    }
}
