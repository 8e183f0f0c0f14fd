namespace EpiPS.Formats;

/// <summary>Bounds well above real use, so that a damaged or hostile file is refused before it fills the memory.</summary>
internal static class FileLimits
{
    public const int Bytes = 2_000_000_000;
    public const int WorkbookBytes = 1_000_000_000;
    public const int LineBytes = 10_000_000;
    public const int Nesting = 100;
    public const int Layers = 100;
    public const int DeclaredNodes = 20_000_000;
    public const int Cells = 200_000_000;
    public const int Steps = 1_000_000;
    public const int SeriesRows = 10_000_000;

    /// <param name="what">A plural, such as "nodes".</param>
    public static void Check(string source, double count, int limit, string what)
    {
        if (count > limit)
        {
            throw new EpiException(
                "FileTooLarge", $"{source} has over {limit:N0} {what}, which is the limit. Check the file, or split it.",
                    EpiErrorKind.LimitExceeded);
        }
    }
}
