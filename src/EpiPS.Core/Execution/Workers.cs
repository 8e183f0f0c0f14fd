using System.Diagnostics;

namespace EpiPS.Execution;

// Work is a range of indices, whose results come back in order. Workers runs it on threads, each with a Workspace, or hands a
// WorkTask to a Cluster. The folders Clusters and Slurm have the other machines.

/// <summary>
/// Runs numbered pieces of work on threads and hands the results back in index order, so that nothing depends on which
/// finished first. Workers keep their <see cref="Workspace"/> from one call to the next.
/// </summary>
internal sealed class Workers
{
    private static readonly TimeSpan s_progressInterval = TimeSpan.FromMilliseconds(200);

    private readonly WorkOptions _options;
    private readonly List<Workspace> _workspaces = [];
    private long _lastReport = Stopwatch.GetTimestamp();

    public Workers(WorkOptions? options = null)
    {
        _options = options ?? new();
        Require.AtLeast(_options.ThrottleLimit, 1, nameof(WorkOptions.ThrottleLimit));
    }

    public CancellationToken Cancellation => _options.Cancellation;

    public bool HasCluster => _options.Cluster is not null;

    private bool IsReportDue => _options.Progress is not null && Stopwatch.GetElapsedTime(_lastReport) >= s_progressInterval;

    /// <summary>
    /// The results for 0 .. count − 1. Workers run only a little ahead of the reader, and stop when the reader does.
    /// </summary>
    /// <param name="progress">Describes the state after so many results. By default, as a share of the count.</param>
    public IEnumerable<T> Map<T>(long count, Func<Workspace, long, T> work, Func<long, WorkProgress>? progress = null)
    {
        progress ??= ShareOf(count);
        int threads = (int)Math.Clamp(count, 1, _options.ThrottleLimit);
        while (_workspaces.Count < threads)
        {
            _workspaces.Add(new());
        }

        using var ranges = new RangeQueue<T>(count, work, _workspaces[..threads], _options.Cancellation);
        for (long done = 0; done < count;)
        {
            T[] results = ranges.Take(s_progressInterval);
            foreach (T result in results)
            {
                yield return result;
            }

            done += results.Length;
            if (IsReportDue)
            {
                Report(progress(done));
            }
        }
    }

    /// <summary>
    /// The results of a task for a range of indices: from the cluster if there is one, and otherwise from threads.
    /// </summary>
    public IEnumerable<T> Map<TContext, T>(
        TContext context, WorkTask<TContext, T> task, PieceRange range, Func<long, WorkProgress>? progress = null,
        ReaderHints? hints = null)
        where TContext : IWorkContext
    {
        if (_options.Cluster is { } cluster && range.Count > 0)
        {
            return cluster.Map<T>(context, task, range, this, progress ?? ShareOf(range.Count), hints);
        }

        Func<Workspace, long, T> work = task.Bind(context);
        return Map(range.Count, range.First == 0 ? work : (workspace, index) => work(workspace, range.First + index), progress);
    }

    /// <summary>For work on the caller's own thread: stops if cancelled, and passes progress on a few times a second.</summary>
    public void Report(WorkProgress progress)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (IsReportDue)
        {
            _lastReport = Stopwatch.GetTimestamp();
            _options.Progress!(progress);
        }
    }

    private static Func<long, WorkProgress> ShareOf(long count) => done => new($"{done:N0} of {count:N0}", (double)done / count);
}
