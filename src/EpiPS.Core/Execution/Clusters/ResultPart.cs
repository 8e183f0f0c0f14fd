using System.IO.Compression;
using System.Text;
using EpiPS.Formats;

namespace EpiPS.Execution;

/// <summary>One task over one context, by the names of their parcels.</summary>
internal sealed record WorkOrder(string Context, string Task)
{
    public string Name { get; } = Parcel.NameOf(Encoding.ASCII.GetBytes(Context + Task));
}

/// <summary>
/// A refusal that the work itself raised. It would recur on any worker, so it travels back in place of results.
/// </summary>
internal sealed record WorkRefusal(string Id, string Message, EpiErrorKind Kind);

/// <summary>The results of consecutive pieces, under a checksum, with the order and range that they belong to.</summary>
internal sealed record ResultPart(PieceRange Range, byte[] Bytes)
{
    private static readonly SavedFile s_file = new("results", 1);

    public static ResultPart Create(
        IWorkCodec codec, WorkOrder order, PieceRange range, List<object?> results, WorkRefusal? refusal)
    {
        MemoryStream packed = new();
        MemoryStream whole = new();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            codec.Write(deflate, new Content<object?>(Label(order, range), results, refusal));
        }

        s_file.Write(whole, packed.ToArray());
        return new(range, whole.ToArray());
    }

    /// <exception cref="EpiException">The file is missing, damaged, or not of this order and range.</exception>
    public static Content<T> Read<T>(IWorkCodec codec, WorkOrder order, PieceRange range, string path) =>
        s_file.Read(path, bytes =>
        {
            using var deflate = new DeflateStream(
                new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress);
            Content<T> content = codec.Read<Content<T>>(deflate);
            if (content.Label != Label(order, range))
            {
                throw new InvalidDataException("it holds the results of other work");
            }

            return content;
        });

    private static string Label(WorkOrder order, PieceRange range) => $"{order.Name} {range}";

    /// <param name="Results">One for each piece of the range; with a refusal, those before it.</param>
    public sealed record Content<T>(string Label, List<T> Results, WorkRefusal? Refusal);
}
