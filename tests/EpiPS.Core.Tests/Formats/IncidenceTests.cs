using EpiPS.Formats;

namespace EpiPS.Tests.Formats;

public class IncidenceTests : FileTest
{
    private const string Gappy = "day,cases\n4,9\n1,2\n2,5\n5,9\n6,10\n7,12";

    public static TheoryData<string, IncidenceReadOptions, string> Series => new()
    {
        { Gappy, new(), "0:2 1:5 2: 3:9 4:9 5:10 6:12" },
        { Gappy, new() { MissingAsZero = true }, "0:2 1:5 2:0 3:9 4:9 5:10 6:12" },
        { Gappy, new() { Cumulative = true }, "0:2 1:3 2:2 3:2 4:0 5:1 6:2" },
        { "day,cases\n0,2\n2,3\n5,6", new() { Cumulative = true }, "0:2 1:0 2:1 3:1 4:1 5:1" },
        { Gappy, new() { Cumulative = true, MissingAsZero = true }, "0:2 1:3 2:0 3:4 4:0 5:1 6:2" },
        { Gappy, new() { Step = 2 }, "0:7 2: 4:19 6:" },
        { Gappy, new() { Step = 3, Prevalence = true }, "0:2 3:9 6:12" },
        { Gappy, new() { LineList = true, Step = 2, TimeOrigin = "0" }, "0:1 2:1 4:2 6:2" },
        { "n,reported\n3,2024-01-08\n1,2024-01-01", new(), "0:1 7:3" },
        { "week,cases\n2020-W53,1\n2021-W01,NA\n2021-W02,4", new(), "0:1 7: 14:4" },
        { "time;count\n0,1;1\n0,2;2\n0,3;3", new(), "0:1 0.1:2 0.2:3" },
        { "date\n31 Jan 2024\n2 Feb 2024\n2 Feb 2024", new() { LineList = true }, "0:1 1:0 2:2" },
    };

    [Theory]
    [MemberData(nameof(Series))]
    public void Rows_land_on_even_steps(string text, IncidenceReadOptions options, string expected)
    {
        IReadOnlyList<IncidenceRow> rows = IncidenceFile.Read(Save(text), options).Rows;
        Assert.Equal(expected, string.Join(' ', rows.Select(row => FormattableString.Invariant($"{row.Time}:{row.Count}"))));
        Assert.All(rows, row => Assert.Equal(options.Prevalence ? Measure.Prevalence : Measure.Incidence, row.Measure));
    }

    [Theory]
    [InlineData("day,cases\n1,2\n1,3", "InvalidValue", "line 2 has it too")]
    [InlineData("day,cases\n1,few", "InvalidValue", "found 'few'")]
    [InlineData("day,cases\n1,50\n3,4\n4,6", "FallingTotal", "line 3: the total falls from 50 to 4")]
    [InlineData("day,onset,death\n1,2,0", "MissingColumn", "-CountColumn")]
    [InlineData("id,date\n1,2024-01-01", "MissingColumn", "-LineList")]
    [InlineData("day,cases\n0,1\n1,1\n1e9,1", "FileTooLarge", "-Step")]
    public void A_series_that_makes_no_sense_is_refused(string text, string id, string mention) =>
        Refused(id, mention, () => IncidenceFile.Read(Save(text), new() { Cumulative = true }));

    [Fact]
    public void Counts_on_uneven_days_are_refused_with_the_step_that_reads_them()
    {
        string path = Save("day,cases\n0,2\n2,3\n5,4");
        Refused("InvalidValue", "-Step 1 if", () => IncidenceFile.Read(path, new()));
        Assert.Equal([2, null, 3, null, null, 4], IncidenceFile.Read(path, new() { Step = 1 }).Rows.Select(row => row.Count));
    }
}
