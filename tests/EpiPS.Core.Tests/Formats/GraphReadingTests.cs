using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Tests.Formats;

public class GraphReadingTests : FileTest
{
    [Theory]
    [InlineData(
        "from,to\na,b\nb,a\nc,c\nd,NA", "a-b",
        "rows without two ids dropped: 1; self-contacts dropped: 1; repeats merged: 1")]
    [InlineData("from,to,weight\na,b,1\nb,a,2", "a-b:3", "adding their weights: 1")]
    [InlineData("from,to,time,weight\na,b,5,2\nb,c,,2", "a-b@0", "columns not read: weight; rows without a time dropped: 1")]
    [InlineData("from,to,start,end\na,b,5,7\na,b,6,9", "a-b@0+4", "repeats merged: 1")]
    [InlineData("who,whom\nann,bo", "ann-bo who-whom", "'who, whom' was read as data")]
    [InlineData("from,to\n5,3\nx,5\n03,3\n3,9", "03-3 3-5 3-9 5-x", null)]
    [InlineData("ann,bo\nbo,cy", "ann-bo bo-cy", null)]
    [InlineData("#1,#2\n#2,#3", "#1-#2 #2-#3", null)]
    [InlineData("0,1,0\n1,0,1\n0,1,0", "1-2 2-3", null)]
    [InlineData(",7,8,9\n7,0,1,NA\n8,0,0,1\n9,0,1,0", "7-8 8-9", "no tie: 1; directed ties made undirected: 3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 3\n2 1 3", "1-2:3", null)]
    [InlineData("%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n2\n0", "1-2:1 2-3:2", null)]
    [InlineData("*Vertices 3\n*Arcslist\n1 2 3", "1-2 1-3", "directed ties made undirected: 2")]
    [InlineData(
        "*Vertices 2\n1 \"x\"\n2 \"x\"\n*Matrix\n0 2\n2 0\n*Partition p\n*Vertices 2\n1\n1", "1-2:2",
        "partitions and vectors not read: 1")]
    [InlineData("% bip unweighted\n1 1\n1 2", "L1-R1 L1-R2", "prefixes")]
    [InlineData("% sym positive\n1 2 1 100\n2 3 1 130", "1-2@0 2-3@30", null)]
    [InlineData("20 1 2\n40 1 3", "1-2@0 1-3@20", "the first column was taken for times")]
    public void Whatever_is_dropped_merged_or_assumed_is_in_the_warning(string text, string edges, string? warning)
    {
        GraphReadResult result = Read(text);
        Assert.Equal(edges, Edges(result.Graph));
        Assert.True(warning is null ? result.Warning is null : result.Warning?.Contains(warning) == true, result.Warning);
    }

    [Theory]
    [InlineData("", "EmptyFile", "holds no data")]
    [InlineData("from,to\n", "EmptyFile", "holds no data")]
    [InlineData("a b 3\nb c 4", "AmbiguousColumn", "-TimeColumn or -WeightColumn")]
    [InlineData("20 40 3\n40 60 1\n60 80 2\n80 20 2", "AmbiguousColumn", "-TimeColumn or -WeightColumn")]
    [InlineData("row,who,whom\n1,a,b", "MissingColumn", "-SourceColumn and -TargetColumn")]
    [InlineData("from,to,weight\na,b,1\n\nb,c,-2", "InvalidValue", "line 4, column weight: found '-2'")]
    [InlineData("from,to,time\na,b,1\nb,c,2024-01-01", "InvalidValue", "line 3")]
    [InlineData("from,to,start,end\na,b,2,1", "InvalidValue", "no earlier")]
    [InlineData("from,to\na,b\nb,c,d", "MalformedFile", "line 3")]
    [InlineData("from,to\na,b\nfrom,to\nc,d", "MalformedFile", "header is repeated")]
    [InlineData("from,to\na,5\" b\nc,d\ne,6\" f", "MalformedFile", "line 2: a quote")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2", "MalformedFile", "declares 2 entries")]
    [InlineData("*Vertices 2\n*Edges\n1 3", "MalformedFile", "line 3")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "MalformedFile", "line 2: no node has the id 2")]
    [InlineData("graph {\n a -- b\n}", "UnsupportedFormat", "DOT")]
    [InlineData("{\"nodes\": []}", "UnsupportedFormat", "JSON")]
    public void What_cannot_be_read_is_refused_with_its_cause(string text, string id, string mention) =>
        Refused(id, mention, () => Read(text));

    [Fact]
    public void Parameters_that_do_not_fit_the_file_are_refused()
    {
        const string text = "from,to,time\na,b,5";
        Refused("FileNotFound", "absent.csv", () => GraphFile.Read(Scratch("absent.csv")));
        Refused("UnknownColumn", "from, to, time", () => Read(text, new() { WeightColumn = "strength" }));
        Refused("ConflictingColumns", "two things", () => Read(text, new() { SourceColumn = "to" }));
        Refused("ParameterHasNoEffect", "-Sheet", () => Read(text, new() { Sheet = "1" }));
        Refused("ParameterHasNoEffect", "-IdColumn", () => Read(text, new() { IdColumn = "from" }));
        Refused("ParameterHasNoEffect", "-TimeOrigin", () => Read("from,to\na,b", new() { TimeOrigin = "0" }));
        Refused("InvalidTimeOrigin", "no later than 5", () => Read(text, new() { TimeOrigin = "6" }));
        Refused("ParameterHasNoEffect", "-TimeColumn", () =>
            GraphFile.Read(Fixture("version1-ward.epigraph"), new() { TimeColumn = "1" }));
    }

    [Fact]
    public void A_long_edge_list_whose_first_ids_lie_on_the_grid_is_not_misread_silently()
    {
        string text = string.Concat(Enumerable.Range(0, 300).Select(row => $"{20 * (row / 3)} {row * 7 % 101} {1 + row % 9}\n"));
        Assert.Contains("-SourceColumn 1", Read(text).Warning);
        Assert.Equal(GraphKind.Static, Read(text, new() { WeightColumn = "3" }).Graph.Kind);
    }

    [Fact]
    public void One_line_list_makes_an_observed_graph()
    {
        const string text =
            "Case ID,infector,onset,how,weight\n1,,2024-03-02,random,60\n2,1,,Traced,70\n2,9,2024-03-05,Traced,71\n,1,,,\n3,,,,";
        GraphReadResult result = Read(
            text, new() { DetectionTimeColumn = "onset", DetectionTypeColumn = "how", TimeOrigin = "2024-03-01" });
        Assert.Equal("1-2 2-9", Edges(result.Graph));
        Assert.Equal("Number: 1,4,,", Attribute(result.Graph, "DetectionTime"));
        Assert.Equal("Text: Spontaneous,Traced,,", Attribute(result.Graph, "DetectionType"));
        Assert.Equal("Integer: 60,70,,", Attribute(result.Graph, "weight"));
        Assert.Contains("repeat an id merged: 1; values that differ from an id's first dropped: 2; rows without an id dropped: 1",
            result.Warning);
        Refused("InvalidValue", "Spontaneous or Traced", () => Read(text, new() { DetectionTypeColumn = "weight" }));
    }

    [Theory]
    [InlineData("1", "NA", "Integer: 1,")]
    [InlineData("1", "2,5", "Number: 1,2.5")]
    [InlineData("12", "007", "Text: 12,007")]
    [InlineData("1", "12345678901234567", "Text: 1,12345678901234567")]
    [InlineData("TRUE", "false", "Boolean: True,False")]
    [InlineData("1/2/2024", "13/2/2024", "Date: 2024-02-01,2024-02-13")]
    [InlineData("1/2/2024", "3/2/2024", "Text: 1/2/2024,3/2/2024")]
    public void A_table_attribute_takes_the_narrowest_type(string first, string second, string expected) =>
        Assert.Equal(expected, Attribute(
            Read("from,to\na,b", new() { NodePath = Save($"id;x\na;{first}\nb;{second}", "people.csv") }).Graph, "x"));

    [Theory]
    [InlineData("town.graphml", "Number: 34,7,,50", "Text: 12,3,3,3")]
    [InlineData("town.gexf", "Number: 34,7,,50", "Text: 12,3,3,3")]
    [InlineData("town.gml", "Integer: 34,7,,50", "Text: 12,3,3,")]
    public void Declared_types_and_defaults_hold(string name, string ages, string wards)
    {
        GraphReadResult result = GraphFile.Read(Fixture(name));
        Assert.Equal((ages, wards, null), (Attribute(result.Graph, "age"), Attribute(result.Graph, "ward"), result.Warning));
    }

    [Fact]
    public void A_node_file_adds_to_the_nodes_of_a_graph_file()
    {
        GraphReadResult result = GraphFile.Read(Fixture("town.graphml"), new() { NodePath = Save("id,ward\nbo,East\nzed,West") });
        Assert.Equal(
            ("Number: 34,7,,50,", "Text: ,East,,,West"), (Attribute(result.Graph, "age"), Attribute(result.Graph, "ward")));
        Assert.Contains("replaced by those of -NodePath: ward", result.Warning);
    }

    [Fact]
    public void Gexf_spells_become_contacts_and_their_weights_are_reported()
    {
        GraphReadResult result = Read("""
            <gexf><graph mode="dynamic" timeformat="date" end="2024-01-10"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
            <edge source="a" target="b" weight="2"><spells><spell start="2024-01-01" end="2024-01-03"/><spell start="2024-01-05"/></spells></edge>
            <edge source="b" target="c" start="2024-01-02" end="2024-01-04"/></edges></graph></gexf>
            """);
        Assert.Equal("a-b@0+2 a-b@4+5 b-c@1+2", Edges(result.Graph));
        Assert.Contains("that of the recording: 1; columns not read: weight", result.Warning);
    }

    [Fact]
    public void Ids_are_numbered_as_a_dictionary_would()
    {
        var random = new Random(1);
        var ids = new NodeIdTable();
        Dictionary<string, int> expected = [];
        for (int i = 0; i < 20_000; i++)
        {
            string id = $"{new[] { "", "0", "p", "99999" }[random.Next(4)]}{random.Next(3000)}";
            expected.TryAdd(id, expected.Count);
            Assert.Equal(expected[id], ids.Intern(id));
        }

        Assert.All(expected, pair => Assert.Equal(pair.Key, ids.ToIds()[pair.Value]));
    }
}
