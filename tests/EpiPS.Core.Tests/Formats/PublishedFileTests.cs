using System.Formats.Tar;
using System.IO.Compression;
using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Tests.Formats;

/// <summary>Public data sets, against counts that were made with other programs.</summary>
public class PublishedFileTests : FileTest
{
    [RealDataTheory]
    [InlineData("thiers_2011.csv", 126, 1709, 28_561 - 1 - 21)]
    [InlineData("thiers_2012.csv", 180, 2220, 45_047)]
    [InlineData("listcontacts_2009_04_28.txt", 200, 714, 5943)]
    [InlineData("hospital_lyon_contacts.dat.gz", 75, 1139, 32_424)]
    [InlineData("ht2009_contact_list.dat.gz", 113, 2196, 20_818)]
    public void SocioPatterns_lists_are_recognised(string name, int nodes, int edges, int contacts)
    {
        GraphReadResult result = GraphFile.Read(RealData.File(name));
        Assert.Equal((nodes, edges, contacts), (result.Graph.NodeCount, result.Graph.EdgeCount, result.Graph.ContactCount));
        Assert.DoesNotContain("taken for times", result.Warning ?? "");
    }

    [RealDataTheory]
    [InlineData("ht2009_15min.gexf.gz", 113, 2163, "change over time")]
    [InlineData("karate.gml", 34, 78, null)]
    [InlineData("karate_igraph.graphml", 34, 78, null)]
    [InlineData("karate.mtx", 34, 78, null)]
    [InlineData("lesmis_gephi.graphml", 77, 254, "undirected: 254")]
    [InlineData("LesMiserables.gexf", 77, 254, "undirected: 254")]
    [InlineData("raccoon_networkx.graphml", 23, 63, null)]
    [InlineData("dolphins.net", 62, 159, null)]
    [InlineData("CA-GrQc.txt", 5242, 14_484, "self-contacts dropped: 12")]
    [InlineData("out.hiv", 40, 41, null)]
    [InlineData("class555_matrix.csv", 24, 58, "undirected: 77")]
    [InlineData("sorority_matrix_wmissingdata.csv", 72, 120, "undirected: 157")]
    [InlineData("mers_korea_2015_contacts.csv", 97, 98, "not read: exposure")]
    [InlineData("mers_korea_2015_linelist.csv", 162, 0, "no links")]
    [InlineData("MERS-CoV-cases-rok-21Jul15.xlsx", 185, 0, "title rows skipped: 3")]
    [InlineData("measles_hagelloch_1861.csv", 188, 184, null)]
    [InlineData("linelist_20140701.xlsx", 169, 0, "no links")]
    [InlineData("contacts_20140701.xlsx", 88, 60, "not read: source")]
    [InlineData("godata_relationships.csv", 95, 100, "columns kept with the links")]
    public void Files_load_as_they_are(string name, int nodes, int edges, string? warning)
    {
        GraphReadResult result = GraphFile.Read(RealData.File(name));
        Assert.Equal((nodes, edges), (result.Graph.NodeCount, result.Graph.EdgeCount));
        Assert.True(warning is null ? result.Warning is null : result.Warning?.Contains(warning) == true, result.Warning);
    }

    [RealDataFact]
    public void The_untidy_line_list_loads()
    {
        GraphReadResult result = GraphFile.Read(RealData.File("linelist_raw.xlsx"), new() { DetectionTimeColumn = "date onset" });

        // Of its 5,889 distinct ids one is a single space, and 92 of its 3,892 distinct links lead to that.
        Assert.Equal(5889 - 1, result.Graph.FindColumn("row_num").Values.Count(double.IsFinite));
        Assert.Equal(3892 - 92, result.Graph.EdgeCount);
        Assert.Equal(ColumnKind.Date, result.Graph.FindColumn("infection date").Kind);
    }

    [RealDataFact]
    public void The_escort_list_loads_once_its_times_are_named()
    {
        Refused("AmbiguousColumn", "-TimeColumn", () => GraphFile.Read(RealData.File("escort.CSV")));
        ContactGraph graph = GraphFile.Read(RealData.File("escort.CSV"), new() { TimeColumn = "3" }).Graph;
        Assert.Equal((16_730, 39_044, 50_632 - 207, 2232), (graph.NodeCount, graph.EdgeCount, graph.ContactCount, graph.Span));
    }

    [RealDataFact]
    public void The_gallery_archive_loads_after_unpacking()
    {
        string archive = RealData.File("sciencegallery_infectious_contacts.tgz");
        Refused("UnsupportedFormat", "Unpack it", () => GraphFile.Read(archive));
        using var tar = new GZipStream(File.OpenRead(archive), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(tar, Scratch(""), overwriteFiles: false);
        string[] days = [.. Directory.GetFiles(Scratch(""), "listcontacts_*").Order()];
        Assert.Equal(415_912, days.Sum(day => GraphFile.Read(day).Graph.ContactCount));
        ContactGraph all = Read(string.Concat(days.Select(File.ReadAllText))).Graph;
        Assert.Equal((69, 10_972, 44_517), (days.Length, all.NodeCount, all.EdgeCount));
    }

    [RealDataTheory]
    [InlineData("thiers_2011.csv", "highschool_2011_metadata.txt", null, 126)]
    [InlineData("thiers_2012.csv", "highschool_2012_metadata.txt", null, 180)]
    [InlineData("contacts_20140701.xlsx", "linelist_20140701.xlsx", "date_of_onset", 169)]
    public void Lists_of_people_join_their_links(string links, string people, string? detection, int listed)
    {
        ContactGraph graph = GraphFile
            .Read(RealData.File(links), new() { NodePath = RealData.File(people), DetectionTimeColumn = detection })
            .Graph;
        Assert.Equal(listed, graph.Columns[0].Values.Count(double.IsFinite));
    }

    [RealDataTheory]
    [InlineData("influenza_england_1978_school.csv", "in_bed", 298)]
    [InlineData("bsflu_data.txt", "B", 293)]
    public void The_boarding_school_series_peak_as_published(string name, string column, double peak)
    {
        var rows = IncidenceFile.Read(RealData.File(name), new() { CountColumn = column, Prevalence = true }).Rows;
        Assert.Equal((14, peak), (rows.Count, rows.Max(row => row.Count)));
    }

    [RealDataTheory]
    [InlineData("zika_girardot_2015.csv", null, 93, 1936)]
    [InlineData("ebola_kikwit_1995.csv", "onset", 192, 292)]
    [InlineData("ebola_kikwit_1995.csv", "death", 192, 236)]
    public void Daily_counts_add_up(string name, string? column, int days, double total)
    {
        var rows = IncidenceFile.Read(RealData.File(name), new() { CountColumn = column }).Rows;
        Assert.Equal((days, total), (rows.Count(row => row.Count is not null), rows.Sum(row => row.Count)));
    }

    [RealDataTheory]
    [InlineData("mers_korea_2015_linelist.csv", "dt_onset", 162 - 27)]
    [InlineData("MERS-CoV-cases-rok-21Jul15.xlsx", "Date of symptoms onset", 185 - 13)]
    public void Line_lists_bin_by_week(string name, string column, double cases)
    {
        var rows = IncidenceFile.Read(RealData.File(name), new() { TimeColumn = column, LineList = true, Step = 7 }).Rows;
        Assert.Equal((new DateTime(2015, 5, 11), cases), (rows[0].Date, rows.Sum(row => row.Count)));
    }
}
