using System.Collections.Concurrent;
using System.Diagnostics;

namespace EpiPS.Execution;

/// <summary>
/// The far end of a cluster: it runs a range of an order on its own threads, and gives the results in parts as it goes.
/// </summary>
/// <param name="fetch">Gives a parcel's content by name.</param>
internal sealed class RangeWorker(IWorkCodec codec, Func<string, byte[]> fetch)
{
    private const int MostResultsInPart = 100_000;

    // Parts grow with the time spent, so a killed worker loses about a tenth of its work, and a long one writes few files.
    private const double PartShare = 0.1;
    private static readonly TimeSpan s_shortestPart = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan s_longestPart = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan s_pulse = TimeSpan.FromMilliseconds(20);

    private (string Name, IWorkContext Value)? _context;
    private (string Name, WorkTask Value)? _task;

    /// <summary>
    /// Parts that cover the range in order. Nulls come between them many times a second, so that the caller can stop.
    /// </summary>
    public IEnumerable<ResultPart?> Run(WorkOrder order, PieceRange range, int threads)
    {
        using var stop = new CancellationTokenSource();
        using var done = new BlockingCollection<object?>(MostResultsInPart);
        Task<WorkRefusal?> work = Task.Factory.StartNew(
            () => Compute(order, range, new(new() { ThrottleLimit = threads, Cancellation = stop.Token }), done),
            TaskCreationOptions.LongRunning);
        try
        {
            long started = Stopwatch.GetTimestamp();
            long first = range.First;
            TimeSpan due = s_shortestPart;
            List<object?> results = [];
            while (first < range.End)
            {
                Gather(done, results);
                WorkRefusal? refusal = done.IsCompleted ? work.GetAwaiter().GetResult() : null;
                var part = new PieceRange(first, refusal is null ? first + results.Count : range.End);
                TimeSpan spent = Stopwatch.GetElapsedTime(started);
                if (part.End == range.End || results.Count >= MostResultsInPart || (results.Count > 0 && spent >= due))
                {
                    yield return ResultPart.Create(codec, order, part, results, refusal);
                    first = part.End;
                    results = [];
                    due =
                        spent
                        + TimeSpan.FromTicks(Math.Clamp((spent * PartShare).Ticks, s_shortestPart.Ticks, s_longestPart.Ticks));
                }
                else
                {
                    yield return null;
                }
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny(work);
        }
    }

    /// <summary>Runs the range to its end, or until cancelled.</summary>
    public void Run(WorkOrder order, PieceRange range, int threads, Action<ResultPart> deliver, CancellationToken cancellation)
    {
        foreach (ResultPart? part in Run(order, range, threads))
        {
            if (part is not null)
            {
                deliver(part);
            }

            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static void Gather(BlockingCollection<object?> done, List<object?> results)
    {
        for (
            long started = Stopwatch.GetTimestamp();
            results.Count < MostResultsInPart
                && Stopwatch.GetElapsedTime(started) < s_pulse
                && done.TryTake(out object? result, s_pulse);
)
        {
            results.Add(result);
        }
    }

    private WorkRefusal? Compute(WorkOrder order, PieceRange range, Workers workers, BlockingCollection<object?> done)
    {
        try
        {
            _context =
                _context?.Name == order.Context
                    ? _context
                    : (order.Context, codec.Unpack<IContextRecipe>(order.Context, fetch).Build());
            _task = _task?.Name == order.Name ? _task : (order.Name, codec.Unpack<WorkTask>(order.Task, fetch));
            foreach (object? result in _task.Value.Value.Run(_context.Value.Value, range, workers))
            {
                done.Add(result, workers.Cancellation);
            }

            return null;
        }
        catch (EpiException error)
        {
            return new(error.Id, error.Message, error.Kind);
        }
        finally
        {
            done.CompleteAdding();
        }
    }
}
