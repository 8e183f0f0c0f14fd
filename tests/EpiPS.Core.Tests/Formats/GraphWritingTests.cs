using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Tests.Formats;

public class GraphWritingTests : FileTest
{
    private static readonly string[] s_pieces =
    [
        "a",
        "B",
        "007",
        "1",
        "=",
        "+",
        "-",
        "@",
        "'",
        "\"",
        ",",
        ";",
        "|",
        " ",
        "\t",
        "\n",
        "\r",
        "#",
        "%",
        "*",
        "<",
        "&",
        "&#65;",
        "&amp;",
        "\\",
        "[",
        "]",
        "NA",
        "é",
        "e\u0301",
        "山",
        "🙂",
    ];

    [Theory]
    [InlineData("epigraph")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("csv")]
    public void A_generated_graph_comes_back_with_its_contacts_on_the_same_clock(string ending) =>
        Generated.Graph.ForAll(100, graph =>
    {
        string path = Scratch($"graph.{ending}");
        string people = ending == "csv" ? Scratch("people.csv") : null;
        GraphFile.Write(graph, path, nodePath: people);
        ContactGraph back = GraphFile.Read(path, new() { NodePath = people }).Graph;
        Assert.Equal(Attribute(graph, "factor"), Attribute(back, "factor"));
        Assert.Equal(graph.Adjacency.Neighbors, back.Adjacency.Neighbors);
        Assert.Equal(graph.Adjacency.Weights, back.Adjacency.Weights);
        Assert.Equal(
            graph.Contacts?.Starts ?? [], (back.Contacts?.Starts ?? []).Select(start => start + back.TimeOrigin),
            (one, other) => Math.Abs(one - other) < 1e-12);
    });

    [Theory]
    [InlineData("epigraph")]
    [InlineData("graphml")]
    [InlineData("gexf.gz")]
    [InlineData("gml")]
    [InlineData("net")]
    [InlineData("csv")]
    public void Export_then_import_is_the_identity(string ending)
    {
        for (int seed = 0; seed < 120; seed++)
        {
            ContactGraph graph = RandomGraph(new(seed), ending);
            string path = Scratch($"graph.{ending}"), people = ending == "csv" ? Scratch("people.csv") : null;
            string warning = GraphFile.Write(graph, path, nodePath: people);
            ContactGraph back = GraphFile.Read(path, new() { NodePath = people }).Graph;
            Assert.Equal(Describe(graph), Describe(back));
            Assert.Null(warning);
        }
    }

    [Theory]
    [InlineData(
        "cases.csv",
        "people without links left out (-NodePath keeps them): 1; attributes left out (-NodePath keeps them): DetectionTime")]
    [InlineData("cases.net", "attributes left out: DetectionTime, infector")]
    [InlineData("cases.gml", "dates written as text: onset; truth values written as 0 and 1: hospitalised")]
    [InlineData("ward.net", "contacts written without their times: 3")]
    [InlineData("ward.csv", "import with -TimeOrigin 100")]
    public void What_a_format_cannot_hold_is_in_the_warning(string name, string mention) =>
        Assert.Contains(
            mention, GraphFile.Write(name.StartsWith('c') ? Cases() : Ward(new() { TimeOrigin = "100" }), Scratch(name)));

    [Theory]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("gml")]
    public void Time_0_comes_back_even_before_the_first_contact(string ending)
    {
        GraphFile.Write(Ward(new() { TimeOrigin = "100" }), Scratch($"ward.{ending}"));
        ContactGraph back = GraphFile.Read(Scratch($"ward.{ending}")).Graph;
        Assert.Equal(("007-bo@100 ann-bo@20 ann-bo@40", 100), (Edges(back), back.TimeOrigin));
    }

    [Theory]
    [InlineData("epigraph")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("gml")]
    [InlineData("net")]
    [InlineData("csv")]
    public void A_graph_without_edges_comes_back(string ending)
    {
        var graph = ContactGraph.FromEdges([], ["Ann Lee", "2", "c"]);
        string path = Scratch($"graph.{ending}"), people = ending == "csv" ? Scratch("people.csv") : null;
        GraphFile.Write(graph, path, nodePath: people);
        Assert.Equal(Describe(graph), Describe(GraphFile.Read(path, new() { NodePath = people }).Graph));
    }

    [Fact]
    public void No_csv_cell_starts_a_formula()
    {
        var graph = ContactGraph.FromEdges([("=1+1", "@x"), ("-a", "+b")])
            .WithColumns(NodeColumn.FromText("=n", ["=A1", null, "\t=1", "x"]));
        GraphFile.Write(graph, Scratch("links.csv"), nodePath: Scratch("people.csv"));
        Assert.Equal("source,target\n'=1+1,'@x\n'-a,'+b\n", File.ReadAllText(Scratch("links.csv")));
        Assert.Equal("id,'=n\n'=1+1,'=A1\n'@x,\n'-a,\"'\t=1\"\n'+b,x\n", File.ReadAllText(Scratch("people.csv")));
    }

    [Fact]
    public void A_failed_export_leaves_the_old_file_and_no_draft()
    {
        string path = Save("old", "graph.graphml");
        Refused("UnwritableValue", "XML cannot hold", () => GraphFile.Write(ContactGraph.FromEdges([("a\u0001", "b")]), path));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Scratch("")))));
    }

    [Fact]
    public void Files_of_version_1_still_load()
    {
        Assert.Equal(Describe(Cases()), Describe(GraphFile.Read(Fixture("version1-cases.epigraph")).Graph));
        Assert.Equal("007-bo@80+20 ann-bo@0+40", Edges(GraphFile.Read(Fixture("version1-ward.epigraph")).Graph));
    }

    private static ContactGraph Cases() => GraphFile.Read(Example("linelist.csv"), new() { DetectionTimeColumn = "onset" }).Graph;

    private static ContactGraph Ward(GraphReadOptions options) => GraphFile.Read(Example("ward.csv"), options).Graph;

    private static string Describe(ContactGraph graph) => string.Join(
        " / ",
        [
            $"{graph.Kind} {graph.StartDate:o} {graph.TimeOrigin} {graph.Span}", Edges(graph), .. graph.GetNodes()
                .Select(node => node.Id),
            .. graph.Attributes.Select(name => $"{name} {Attribute(graph, name)}"),
        ]);

    /// <summary>With awkward text, and with everything that the format claims to hold.</summary>
    private static ContactGraph RandomGraph(Random random, string ending)
    {
        string Text() => string.Concat(random.GetItems(s_pieces, random.Next(1, 4)));
        string[] ids = ["first", "second", .. Enumerable.Range(0, random.Next(10)).Select(_ => Text()).Distinct()];
        int kind = random.Next(ending == "net" ? 2 : 4);
        var edges = new EdgeList(weighted: kind == 1);
        var contacts = new ContactList(hasDurations: kind == 3);
        for (int i = 0; i < 2 * ids.Length; i++)
        {
            // The first contact is at time 0. Eighths add without rounding.
            (int source, int target, double start) = i == 0
                ? (0, 1, 0)
                : (random.Next(ids.Length), random.Next(ids.Length), random.Next(400) / 8.0);
            edges.Add(source, target, random.NextDouble() * Math.Pow(10, random.Next(-20, 20)));
            contacts.Add(source, target, start, start + (kind == 3 ? random.Next(1, 20) / 8.0 : 0));
        }

        double[] Values(Func<double> draw) => [.. ids.Select((_, node) => node > 0 && random.Next(4) == 0 ? double.NaN : draw())];
        NodeColumn[] columns =
        [
            NodeColumn.FromText("note", ids.Select((_, node) => node == 0 ? "words" : random.Next(4) == 0 ? null : Text())),
            new("age", ColumnKind.Integer, Values(() => random.Next(-5, 99))),
            new("load", ColumnKind.Number, Values(() => random.Next(2) == 0 ? 3 : random.NextDouble() * 1e-6)),
            new("ill", ColumnKind.Boolean, Values(() => random.Next(2))),
            new("born", ColumnKind.Date, Values(() => random.NextInt64(-1L << 41, 1L << 41))),
        ];
        (Adjacency adjacency, ContactTimes times) = kind < 2 ? (edges.Build(ids.Length), null) : contacts.Build(ids.Length);
        TimeAxis axis = kind < 2 ? null : random.Next(2) == 0
            ? new(random.Next())
            : new(0, new DateTime(2020, 2, 3, random.Next(2), 0, 0));
        return new(adjacency, new(ids), columns[..(ending == "net" ? 0 : ending == "gml" ? 3 : 5)], times, axis);
    }
}
