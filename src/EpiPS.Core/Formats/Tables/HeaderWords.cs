namespace EpiPS.Formats;

/// <summary>The names by which a header is known, as keys: the usual ones, and those that the user asked for.</summary>
internal sealed class HeaderWords
{
    private readonly HashSet<string> _known;

    /// <param name="given">Names or numbers of columns; null where none was given.</param>
    public HeaderWords(IEnumerable<string> usual, IEnumerable<string?> given)
    {
        Asked = [.. given.OfType<string>().Where(name => !int.TryParse(name, out _) && !name.Contains('*')).Select(Table.Key)];
        _known = [.. usual.Select(Table.Key), .. Asked];
    }

    public HashSet<string> Asked { get; }

    public bool IsKnown(string cell) => _known.Contains(Table.Key(cell));
}
