using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace EpiPS.Execution;

/// <summary>
/// Deals consecutive ranges of indices to threads and returns them in order. PLINQ's ordered merge would do the same, but it
/// neither bounds how far workers run ahead nor keeps state per worker. With one workspace, the reader does the work itself.
/// </summary>
internal sealed class RangeQueue<T> : IDisposable
{
    private const int RangesAheadPerThread = 16;
    private const int LargestRange = 4096;

    /// <summary>Long enough that the reader seldom takes a core, short enough that little is wasted when it stops.</summary>
    private static readonly TimeSpan s_rangeTime = TimeSpan.FromMilliseconds(10);

    private readonly long _count;
    private readonly Func<Workspace, long, T> _work;
    private readonly List<Workspace> _workspaces;
    private readonly CancellationTokenSource _stop;
    private readonly Thread[] _threads;
    private readonly Queue<IndexRange> _dealt = new();
    private long _next;
    private int _size = 1;

    public RangeQueue(long count, Func<Workspace, long, T> work, List<Workspace> workspaces, CancellationToken cancellation)
    {
        _count = count;
        _work = work;
        _workspaces = workspaces;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        workspaces.ForEach(workspace => workspace.Cancellation = _stop.Token);
        _stop.Token.Register(Wake);
        _threads =
            workspaces.Count == 1
                ? []
                : [.. workspaces.Select(workspace => new Thread(() => Serve(workspace)) { IsBackground = true })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    /// <summary>The next range's results, or none if they are not ready in time.</summary>
    public T[] Take(TimeSpan patience)
    {
        if (_threads.Length == 0 && Deal() is { } own)
        {
            Run(own, _workspaces[0]);
        }

        lock (_dealt)
        {
            if (!HeadIsDone() && !_stop.IsCancellationRequested)
            {
                Monitor.Wait(_dealt, patience);
            }

            _stop.Token.ThrowIfCancellationRequested();
            if (!HeadIsDone())
            {
                return [];
            }

            IndexRange range = _dealt.Dequeue();
            Monitor.PulseAll(_dealt);
            range.Failure?.Throw();
            return range.Results;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        Array.ForEach(_threads, thread => thread.Join());
        _stop.Dispose();
    }

    private bool HeadIsDone() => _dealt.TryPeek(out IndexRange? head) && head.IsDone;

    private void Serve(Workspace workspace)
    {
        while (Deal() is { } range)
        {
            Run(range, workspace);
        }
    }

    private IndexRange? Deal()
    {
        lock (_dealt)
        {
            while (_dealt.Count >= RangesAheadPerThread * _workspaces.Count && !_stop.IsCancellationRequested)
            {
                Monitor.Wait(_dealt);
            }

            if (_next == _count || _stop.IsCancellationRequested)
            {
                return null;
            }

            // Ranges shrink toward the end, so that threads finish together.
            var range = new IndexRange(_next, new T[Math.Clamp((_count - _next) / (2 * _workspaces.Count), 1, _size)]);
            _next += range.Results.Length;
            _dealt.Enqueue(range);
            return range;
        }
    }

    private void Run(IndexRange range, Workspace workspace)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            for (int i = 0; i < range.Results.Length; i++)
            {
                workspace.Cancellation.ThrowIfCancellationRequested();
                range.Results[i] = _work(workspace, range.First + i);
            }
        }
        catch (Exception error)
        {
            workspace.Discard();
            range.Failure = ExceptionDispatchInfo.Capture(error);
        }

        double fitting = range.Results.Length * (s_rangeTime / Stopwatch.GetElapsedTime(started));
        lock (_dealt)
        {
            _size = (int)Math.Clamp(fitting, 1, Math.Min(2 * _size, LargestRange));
            range.IsDone = true;
            Monitor.PulseAll(_dealt);
        }
    }

    private void Wake()
    {
        lock (_dealt)
        {
            Monitor.PulseAll(_dealt);
        }
    }

    private sealed record IndexRange(long First, T[] Results)
    {
        public bool IsDone { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
