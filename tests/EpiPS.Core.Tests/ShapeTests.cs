using System.Text.RegularExpressions;

namespace EpiPS.Tests;

public class ShapeTests
{
    // Each folder of Core, and the others that it may know.
    [Theory]
    [InlineData("Randomness", "")]
    [InlineData("Graphs", "Randomness")]
    [InlineData("Execution", "Formats")]
    [InlineData("Formats", "Graphs")]
    [InlineData("Analysis", "Randomness Graphs Execution")]
    [InlineData("Matching", "Randomness Graphs Execution Analysis")]
    [InlineData("Simulation", "Randomness Graphs Execution")]
    [InlineData("Theory", "Randomness Graphs Analysis Simulation")]
    [InlineData("Inference", "Randomness Graphs Execution Formats Analysis Matching Simulation Theory")]
    public void Dependencies_point_one_way(string folder, string allowed)
    {
        string core = Path.Join(RealData.ProjectRoot, "src", "EpiPS.Core");
        string folders = string.Join('|', Directory.GetDirectories(core).Select(Path.GetFileName));
        string code = string.Concat(
            Directory.GetFiles(Path.Join(core, folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));

        // A folder's namespace is named in a using, or before one of its types.
        HashSet<string> named =
        [
            .. Regex
                .Matches(Regex.Replace(code, "//.*", ""), $@"(?:EpiPS\.({folders})\b|(?<![\w.])({folders})\.[A-Z])")
                .Select(match => match.Groups[1].Value + match.Groups[2].Value),
        ];
        Assert.Contains(folder, named);
        Assert.Empty(named.Except([folder, .. allowed.Split(' ')]));
    }

    [Fact]
    public void Core_knows_nothing_of_PowerShell() =>
        Assert.DoesNotContain(typeof(EpiException).Assembly.GetReferencedAssemblies(), name => name.Name.Contains("Automation"));
}
