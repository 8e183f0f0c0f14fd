namespace EpiPS.Execution;

/// <summary>
/// A worker that stays up and runs one range at a time. An <see cref="EpiException"/> from it ends the command; any other
/// exception means that the host is lost.
/// </summary>
internal interface IHost
{
    string Name { get; }

    /// <summary>Makes the host ready, and gives the number of threads that it will use.</summary>
    int Connect(CancellationToken cancellation);

    void Run(Shipment shipment, PieceRange range, Action<ResultPart> deliver, CancellationToken cancellation);
}

/// <summary>This process as a host, for work that stays here but is to be resumable.</summary>
internal sealed class LocalHost : IHost
{
    private readonly int _threads;
    private readonly RangeWorker _worker;
    private IReadOnlyList<Parcel> _parcels = [];

    public LocalHost(IWorkCodec codec, int threads)
    {
        _threads = threads;
        _worker = new(codec, name => _parcels.First(parcel => parcel.Name == name).Content);
    }

    public string Name => "this machine";

    public int Connect(CancellationToken cancellation) => _threads;

    public void Run(Shipment shipment, PieceRange range, Action<ResultPart> deliver, CancellationToken cancellation)
    {
        _parcels = shipment.Parcels;
        _worker.Run(shipment.Order, range, _threads, deliver, cancellation);
    }
}
