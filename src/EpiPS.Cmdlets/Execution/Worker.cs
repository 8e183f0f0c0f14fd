using System.ComponentModel;
using System.IO.Compression;
using EpiPS.Execution;
using EpiPS.Inference;

namespace EpiPS.Cmdlets.Execution;

/// <summary>What EpiPS's own scripts call on a Slurm node or in a session. It is public only so that they can.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Worker
{
    private readonly RangeWorker _worker;
    private readonly List<byte> _received = [];
    private readonly Dictionary<string, byte[]> _parcels = [];

    public Worker() => _worker = new(Prepare(), name => _parcels[name]);

    public static void RunSlurmTask(string folder, string plan, int task) => SlurmWorker.Run(new(folder), plan, task, Prepare());

    /// <summary>Forgets every other parcel, and gives those of these that must still be sent.</summary>
    public string[] Expect(string[] names)
    {
        _received.Clear();
        _parcels.Keys.Except(names).ToList().ForEach(name => _parcels.Remove(name));
        return [.. names.Except(_parcels.Keys)];
    }

    public void Receive(MemoryStream compressed) => _received.AddRange(compressed.ToArray());

    /// <summary>Makes a parcel of the parts received.</summary>
    public void Unpack()
    {
        using var compressed = new MemoryStream([.. _received]);
        _received.Clear();
        _received.TrimExcess();
        using var brotli = new BrotliStream(compressed, CompressionMode.Decompress);
        using var content = new MemoryStream();
        brotli.CopyTo(content);
        Parcel parcel = Parcel.Of(content.ToArray());
        _parcels[parcel.Name] = parcel.Content;
    }

    /// <summary>Each part as its range, a space and its bytes in base 64, with many nulls between them.</summary>
    public IEnumerable<string?> Run(string context, string task, long first, long end, int threads) =>
        _worker
            .Run(new(context, task), new(first, end), threads)
            .Select(part => part is null ? null : $"{part.Range} {Convert.ToBase64String(part.Bytes)}");

    private static WorkCodec Prepare()
    {
        new ModuleInitializer().OnImport();
        return new(ScriptDistance.Compile);
    }
}
