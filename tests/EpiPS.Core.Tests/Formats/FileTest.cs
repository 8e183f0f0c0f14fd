using System.IO.Compression;
using System.Security;
using System.Text;
using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Tests.Formats;

/// <summary>A scratch folder, and graphs as short text that does not depend on the order of their nodes.</summary>
public abstract class FileTest : IDisposable
{
    protected const string Town = "007-cy:1250.25 ann-bo:1.5 ann-cy:4 bo-cy:2";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("epips");

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Fixture(string name) => RealData.Fixture("Formats", name);

    protected static string Example(string name) => Path.Join(RealData.ProjectRoot, "examples", "data", name);

    /// <summary>As "a-b:weight", or "a-b@time+duration".</summary>
    protected static string Edges(ContactGraph graph) => string.Join(' ', graph.GetEdges()
        .Select(edge => string.Join('-', new[] { edge.Source, edge.Target }.Order(StringComparer.Ordinal))
            + Part(':', edge.Weight) + Part('@', edge.Time) + Part('+', edge.Duration))
        .Order(StringComparer.Ordinal));

    /// <summary>As "Kind: value,value".</summary>
    protected static string Attribute(ContactGraph graph, string name) =>
        $"{graph.Column(name, "The test").Kind}: "
            + $"{string.Join(',', Enumerable.Range(0, graph.NodeCount).Select(graph.FindColumn(name).TextAt))}";

    protected static void Refused(string id, string mention, Func<object> action) => Verify.Refused(id, () => action(), mention);

    protected static byte[] Pack(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    /// <summary>A bare workbook. Rows are separated by line ends and cells by commas; digits make a number.</summary>
    protected static byte[] Workbook(params (string Name, string Rows)[] sheets)
    {
        const string space = "http://schemas.openxmlformats.org", relations = $"{space}/officeDocument/2006/relationships";
        static string Cell(string text) => InvariantNumber.TryParse(text, out _) && text[0] != '0'
            ? $"<c><v>{text}</v></c>"
            : $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }

            string names = Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='s{i}'/>");
            string links = Each(i => $"<Relationship Id='s{i}' Type='{relations}/worksheet' Target='worksheets/sheet{i}.xml'/>");
            Add("xl/workbook.xml",
                $"<workbook xmlns='{space}/spreadsheetml/2006/main' xmlns:r='{relations}'><sheets>{names}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{space}/package/2006/relationships'>{links}</Relationships>");
            foreach ((int index, (_, string rows)) in sheets.Index())
            {
                string data = string.Concat(
                    rows.TrimEnd().Split('\n').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>"));
                Add($"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet xmlns='{space}/spreadsheetml/2006/main'><sheetData>{data}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    protected string Scratch(string name) => Path.Join(_folder.FullName, name);

    protected string Save(string text, string name = "file.txt") => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] bytes, string name = "file.txt")
    {
        File.WriteAllBytes(Scratch(name), bytes);
        return Scratch(name);
    }

    protected GraphReadResult Read(string text, GraphReadOptions options = null) => GraphFile.Read(Save(text), options);

    private static string Part(char mark, double? value) => value is null ? "" : FormattableString.Invariant($"{mark}{value}");
}
