namespace EpiPS.Execution;

/// <summary>Gives each idle host the next range. A host that fails is dropped, and the others take over.</summary>
internal sealed class HostBackend(IReadOnlyList<IHost> hosts, ClusterLog log) : IBackend
{
    /// <summary>Enough that a slow host holds up little, few enough that round trips cost little.</summary>
    private const int RangesPerHost = 4;

    private static readonly TimeSpan s_patience = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan s_stopping = TimeSpan.FromSeconds(5);

    private readonly List<Slot> _slots = [];
    private CancellationTokenSource _stop = new();
    private JobFolder _folder = null!;
    private string _lastLoss = "";

    /// <summary>Each host can fail once, and a file may be damaged besides.</summary>
    public int RetryCount => hosts.Count + 1;

    public IEnumerable<PieceRange> Busy => _slots.Select(slot => slot.Range).OfType<PieceRange>();

    public string Status => $"{Busy.Count()} of {hosts.Count} hosts busy";

    public void Open(JobFolder folder, CancellationToken cancellation)
    {
        _folder = folder;
        _slots.AddRange(hosts.Select(host => new Slot(host)));
        _slots.ForEach(slot => slot.Start(() => slot.Threads = slot.Host.Connect(cancellation)));
        Task.WaitAny([Task.WhenAll(_slots.Select(slot => slot.Work!))], cancellation);
        cancellation.ThrowIfCancellationRequested();
        Collect();
        _slots.ForEach(slot => log.Note($"Threads on {slot.Host.Name}: {slot.Threads}."));
    }

    public void Deal(Shipment shipment, IReadOnlyList<PieceRange> gaps, long wave, CancellationToken cancellation)
    {
        if (_slots.Count == 0)
        {
            throw new EpiException(
                "HostsLost", $"No host is left to run the work. {_lastLoss} Open new sessions and run the command again.",
                EpiErrorKind.NotFound);
        }

        List<PieceRange> left = [.. gaps];
        double threads = _slots.Sum(slot => slot.Threads);
        CancellationToken stop = _stop.Token;
        foreach (Slot slot in _slots.Where(slot => slot.Work is null).TakeWhile(_ => left.Count > 0))
        {
            double share = hosts.Count == 1 ? wave : wave * (slot.Threads / threads) / RangesPerHost;
            PieceRange range = left[0].Chop(Math.Max(slot.Threads, (long)Math.Ceiling(share))).First();
            slot.Range = range;
            left = [.. left[0].Without([range]), .. left[1..]];
            slot.Start(() => slot.Host.Run(shipment, range, part => _folder.Save(shipment.Order, part), stop));
        }
    }

    public List<Ending> Wait(TimeSpan spent, CancellationToken cancellation)
    {
        Task.WaitAny([.. _slots.Select(slot => slot.Work).OfType<Task>()], (int)s_patience.TotalMilliseconds, cancellation);
        return Collect();
    }

    /// <summary>Hosts stop in their own time, and get new work only then.</summary>
    public void Stop()
    {
        _stop.Cancel();
        _stop = new();
        _slots.ForEach(slot => slot.Range = null);
    }

    /// <summary>Waits for the hosts to stop, so that their owner finds them free.</summary>
    public void Dispose()
    {
        Task.WaitAny([Task.WhenAll(_slots.Select(slot => slot.Work).OfType<Task>())], s_stopping);
        _slots.Clear();
        _stop.Dispose();
    }

    private List<Ending> Collect()
    {
        List<Ending> endings = [];
        foreach (Slot slot in _slots.Where(slot => slot.Work is { IsCompleted: true }).ToArray())
        {
            Exception? error = slot.Work!.Exception?.InnerException;
            if (error is EpiException)
            {
                slot.Work.GetAwaiter().GetResult();
            }

            if (error is not (null or OperationCanceledException))
            {
                _slots.Remove(slot);
                log.Warn(_lastLoss = $"Lost {slot.Host.Name}: {error.Message.Trim().TrimEnd('.')}.");
            }

            endings.AddRange(slot.Range is { } range ? [new(range, $"Work on {slot.Host.Name} ended early.")] : []);
            slot.Work = null;
            slot.Range = null;
        }

        return endings;
    }

    private sealed record Slot(IHost Host)
    {
        public int Threads { get; set; }

        public Task? Work { get; set; }

        /// <summary>Null if the work is no longer wanted.</summary>
        public PieceRange? Range { get; set; }

        public void Start(Action work) => Work = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
    }
}
