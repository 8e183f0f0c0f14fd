using System.IO.Compression;
using System.Text;

namespace EpiPS.Plotting;

/// <summary>
/// The frame of a one-page PDF (ISO 32000-1, §7.5). It holds no date, so one chart always gives the same bytes.
/// </summary>
internal static class PdfFile
{
    public static string Text(string text) => $"<FEFF{Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text))}>";

    /// <param name="page">The entries of the page's dictionary.</param>
    public static void Write(Stream stream, string title, string page, string content)
    {
        var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(Encoding.ASCII.GetBytes(content));
        }

        // Latin-1 gives each byte one character, so the length of the text so far is the offset in the file.
        string drawing = Encoding.Latin1.GetString(packed.ToArray());
        string[] objects =
        [
            "<< /Type /Catalog /Pages 2 0 R >>",
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            $"<< /Type /Page /Parent 2 0 R /Contents 4 0 R {page} >>",
            $"<< /Length {drawing.Length} /Filter /FlateDecode >>\nstream\n{drawing}\nendstream",
            $"<< /Title {Text(title)} /Producer (EpiPS) >>",
        ];
        string file = "%PDF-1.5\n%âãÏÓ\n";
        string table = $"xref\n0 {objects.Length + 1}\n0000000000 65535 f \n";
        for (int place = 0; place < objects.Length; place++)
        {
            table += $"{file.Length:D10} 00000 n \n";
            file += $"{place + 1} 0 obj\n{objects[place]}\nendobj\n";
        }

        stream.Write(Encoding.Latin1.GetBytes(
            $"{file}{table}trailer\n<< /Size {objects.Length + 1} /Root 1 0 R /Info {objects.Length} 0 R "
                + $">>\nstartxref\n{file.Length}\n%%EOF\n"));
    }
}
