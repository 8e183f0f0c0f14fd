using System.Text;
using EpiPS.Formats;

namespace EpiPS.Tests.Formats;

/// <summary>The same data as people, Windows and spreadsheets save it.</summary>
public class SavedFormTests : FileTest
{
    private const string Numbered = "1-2:1.5 1-3:4 2-3:2 3-4:1250.25";

    [Theory]
    [InlineData("town.csv", Town)]
    [InlineData("town-matrix.csv", Town)]
    [InlineData("town.graphml", Town)]
    [InlineData("town.gexf", Town)]
    [InlineData("town.gml", Town)]
    [InlineData("town.net", Town)]
    [InlineData("town.mtx", Numbered)]
    [InlineData("out.town", Numbered)]
    [InlineData("town.adjlist", "007-cy ann-bo ann-cy bo-cy")]
    [InlineData("town-snap.txt", "1-2 1-3 2-3 3-4")]
    [InlineData("town-scans.txt", "1-2@0 1-2@20 2-3@60 3-4@100")]
    public void Every_reader_takes_every_encoding_and_line_end(string name, string edges)
    {
        string text = File.ReadAllText(Fixture(name));
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        string[] texts =
        [
            text,
            text.Replace("\n", "\r\n"),
            text.Replace('\n', '\r'),
            text.TrimEnd(),
            $"\n{text}\n \n",
            text.Replace("\n", " \n\n"),
        ];
        byte[][] forms =
        [
            .. encodings.Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(text)]),
            Encoding.Unicode.GetBytes(text),
            .. texts.Select(Encoding.UTF8.GetBytes),
            Pack(Encoding.UTF8.GetBytes(text)),
        ];
        Assert.All(forms, form => Assert.Equal(edges, Edges(GraphFile.Read(Save(form, name)).Graph)));
    }

    [Theory]
    [InlineData("source;target;weight\na;007;1,5\nb;a;1.250")]
    [InlineData("source\ttarget\tweight\na\t007\t1,5\nb\ta\t1 250")]
    [InlineData("source|target|weight\na|007|1.5\nb|a|1,250")]
    [InlineData("source  target weight\n a 007\t1.5\nb a 1.25e3")]
    [InlineData("\"source\",\"target\",\"weight\"\n\"a\",\"007\",\"1,5\"\n\"b\",\"a\",\"1250\"")]
    [InlineData(" Source , TARGET ,Weight \na, \"007\", 1.5\nb ,a,1250")]
    [InlineData("sep=;\nsource;target;weight;\na;007;1,5;\n;;;\nb;a;1250;\n;;;")]
    [InlineData("Ward 3, first floor\n\nsource,target,weight\na,007,1.5\nb,a,1250\nTotal,,1251.5\n")]
    [InlineData("Exported,2024-03-01\nSource,the ward\n\nweight,to,from\n1.5,a,007\n1250,b,a")]
    [InlineData("People,,Tie\nsource,target,weight\na,007,1.5\n# checked\nb,a,1250")]
    [InlineData("```csv\nsource,target,weight,note\na,007,1.5,\"two\nlines\"\nb,a,1250,\n```")]
    [InlineData("\"\",\"who\",\"whom\",\"weight\"\n\"1\",\"a\",\"007\",1.5\n\"2\",\"b\",\"a\",1250")]
    [InlineData("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"007\" 1.5\n\"2\" \"b\" \"a\" 1250")]
    public void An_edge_list_reads_alike_however_it_is_laid_out(string text) =>
        Assert.Equal("007-a:1.5 a-b:1250", Edges(Read(text).Graph));

    [Theory]
    [InlineData("2024-01-31", "2024-02-02")]
    [InlineData("2024/1/31", "2024/2/2")]
    [InlineData("31/01/2024", "02/02/2024")]
    [InlineData("1/31/2024 12:00:00 AM", "2/2/2024 12:00:00 AM")]
    [InlineData("31.01.2024", "02.02.2024")]
    [InlineData("31 Jan 2024", "2-Feb-24")]
    [InlineData("31JAN2024", "\"February 2, 2024\"")]
    [InlineData("2024-01-31T02:00:00+02:00", "2024-02-02T00:00:00Z")]
    [InlineData("20240131", "20240202")]
    [InlineData("45322", "45324")]
    public void Dates_read_alike_in_every_spelling(string first, string second)
    {
        var graph = Read($"from,to,date\nb,c,{second}\na,b,{first}", new() { TimeColumn = "date" }).Graph;
        Assert.Equal(("a-b@0 b-c@2", new DateTime(2024, 1, 31)), (Edges(graph), graph.StartDate));
    }

    [Fact]
    public void An_ambiguous_date_names_the_parameter_that_settles_it()
    {
        const string text = "from,to,time\na,b,01/02/2024\nb,c,02/02/2024";
        Refused("AmbiguousDate", "line 2, column time: found '01/02/2024'. Give -DateOrder", () => Read(text));
        Assert.Equal(1, Read(text, new() { DateOrder = DateOrder.DayFirst }).Graph.Span);
        Assert.Equal(31, Read(text, new() { DateOrder = DateOrder.MonthFirst }).Graph.Span);
        Refused("AmbiguousDate", "-DateOrder", () => Read("from,to,time\na,b,15/05/20"));
    }

    [Theory]
    [InlineData("from;to;weight\na;b;1.250", 1.25, 1250)]
    [InlineData("from,to,weight\na,b,\"1,250\"", 1250, 1.25)]
    public void An_ambiguous_number_names_the_parameter_that_settles_it(string text, double withPoint, double withComma)
    {
        double? Weight(DecimalMark mark) => Read(text, new() { DecimalMark = mark }).Graph.GetEdges().Single().Weight;
        Refused("AmbiguousNumber", "-DecimalMark", () => Read(text));
        Assert.Equal((withPoint, withComma), (Weight(DecimalMark.Point), Weight(DecimalMark.Comma)));
    }

    [Theory]
    [InlineData("windows-1252", 1252, "Zoë")]
    [InlineData("cp1251", 1251, "Ваня")]
    [InlineData("932", 932, "山田")]
    public void A_code_page_is_asked_for_and_never_guessed(string name, int page, string id)
    {
        string path = Save(CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes($"from,to\nA,{id}\n"));
        Refused("UnknownEncoding", "line 2, is not utf-8 text", () => GraphFile.Read(path));
        Assert.Equal($"A-{id}", Edges(GraphFile.Read(path, new() { Encoding = name }).Graph));
    }

    [Fact]
    public void Xml_is_read_in_the_encoding_that_it_declares()
    {
        string text = File.ReadAllText(Fixture("town.graphml")).Replace("UTF-8", "ISO-8859-1").Replace("ann", "Zoë");
        Assert.Equal("Zoë", GraphFile.Read(Save(Encoding.Latin1.GetBytes(text))).Graph.Ids[0]);
    }

    [Fact]
    public void An_accent_is_one_id_however_it_is_stored_and_look_alikes_are_pointed_out()
    {
        GraphReadResult result = Read("from,to\nZo\u00EB,bo\nZoe\u0308,BO\n12,12.0");
        Assert.Equal(5, result.Graph.NodeCount);
        Assert.Contains("bo and BO, 12 and 12.0", result.Warning);
    }

    [Fact]
    public void Attribute_values_that_look_alike_are_kept_apart_and_pointed_out()
    {
        GraphReadResult result = Read("from,to\na,b", new() { NodePath = Save("id,ward\na,East\nb,east\nc,West", "people.csv") });
        Assert.Equal("Text: East,east,West", Attribute(result.Graph, "ward"));
        Assert.EndsWith("kept apart: East and east in ward.", result.Warning);
    }

    [Fact]
    public void Sheets_are_chosen_by_name_or_number()
    {
        string path = Save(Workbook(
            ("Notes", "Read me"), ("Links", $"A town\n\n{File.ReadAllText(Fixture("town.csv"))}"), ("People", "id,age\nzed,3")));
        Assert.Equal(Town, Edges(GraphFile.Read(path, new() { Sheet = "links" }).Graph));
        Assert.Equal("Integer: 3,,,,", Attribute(
            GraphFile.Read(path, new() { Sheet = "2", NodePath = path, NodeSheet = "People" }).Graph, "age"));
        Assert.Equal(Town, Edges(GraphFile.Read(path).Graph));
        Refused("MissingColumn", "-Sheet 'Notes' of 3", () => GraphFile.Read(path, new() { Sheet = "1" }));
        Refused("UnknownSheet", "Notes, Links, People", () => GraphFile.Read(path, new() { Sheet = "Cases" }));
    }
}
