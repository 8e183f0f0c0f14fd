namespace EpiPS.Formats;

internal static class LookAlikes
{
    /// <summary>Longer lists were not typed, and are not searched for slips.</summary>
    public const int MostTyped = 50_000;

    /// <summary>Texts that differ only in case, in full-width letters, or in a final "." or ".0".</summary>
    public static IEnumerable<string> Among(int count, Func<int, string> text)
    {
        static string Plain(string id)
        {
            const int fullWidth = '\uFF01' - '!';
            id = id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id.TrimEnd('.');
            return string.Concat(
                id.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - fullWidth) : letter));
        }

        return Enumerable.Range(0, count > MostTyped ? 0 : count).Select(text)
            .GroupBy(Plain, StringComparer.OrdinalIgnoreCase).Where(alike => alike.Count() > 1)
            .Select(alike => string.Join(" and ", alike.Take(2)));
    }
}
