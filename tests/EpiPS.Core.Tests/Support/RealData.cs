namespace EpiPS.Tests.Support;

/// <summary>The public data sets, which keep their own licences and so live outside the project.</summary>
internal static class RealData
{
    public static string ProjectRoot { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Folder { get; } =
        Environment.GetEnvironmentVariable("EPIPS_DATA") ?? Path.GetFullPath(Path.Join(ProjectRoot, "..", "shared", "data"));

    public static string SkipReason => Directory.Exists(Folder) || Environment.GetEnvironmentVariable("EPIPS_REQUIRE_DATA") == "1"
        ? null
        : $"The public data sets are not in {Folder}. Set EPIPS_DATA to their folder.";

    public static string File(string name) => Path.Join(Folder, name);

    public static string Fixture(string area, string name) =>
        Path.Join(ProjectRoot, "tests", "EpiPS.Core.Tests", area, "fixtures", name);

    private static string FindRoot(string folder) =>
        Path.Exists(Path.Join(folder, "EpiPS.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}

public sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = RealData.SkipReason;
}

public sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = RealData.SkipReason;
}
