using System.IO.Compression;

namespace EpiPS.Formats;

internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the end of the last member"u8;

    public static bool HasMark(ReadOnlySpan<byte> content) => content is [0x1F, 0x8B, ..];

    /// <summary>Measures first, so that nothing is allocated for content past the limit.</summary>
    /// <exception cref="InvalidDataException">The file is damaged or cut short.</exception>
    public static ArraySegment<byte> Unpack(byte[] packed, string source, CancellationToken cancellation)
    {
        // GZipStream ends quietly where a download was cut short. A member added at the end comes out only after whole ones.
        using var marked = new MemoryStream();
        marked.Write(packed);
        using (var member = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        long Pass(Stream target)
        {
            marked.Position = 0;
            using var unpacked = new GZipStream(marked, CompressionMode.Decompress, leaveOpen: true);
            var block = new byte[1 << 16];
            long length = 0;
            for (int count; (count = unpacked.Read(block)) > 0; target.Write(block, 0, count))
            {
                cancellation.ThrowIfCancellationRequested();
                FileLimits.Check(source, length += count, FileLimits.Bytes, "bytes once unpacked");
            }

            return length;
        }

        var content = new byte[Pass(Stream.Null)];
        Pass(new MemoryStream(content));
        if (!content.AsSpan().EndsWith(EndMark))
        {
            throw new InvalidDataException();
        }

        return new(content, 0, content.Length - EndMark.Length);
    }
}
