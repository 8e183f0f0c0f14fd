namespace EpiPS.Formats;

/// <summary>Whatever was dropped, merged or assumed in reading or writing, gathered for one warning.</summary>
internal sealed class FileNotes
{
    private readonly List<string> _order = [];
    private readonly Dictionary<string, long> _counts = [];

    public void Add(string note) => _order.Add(note);

    public void Count(string what, long count = 1)
    {
        if (count > 0 && !_counts.TryAdd(what, count))
        {
            _counts[what] += count;
        }
        else if (count > 0)
        {
            Add(what);
        }
    }

    public void List(string what, IEnumerable<string> names)
    {
        if (names.ToArray() is { Length: > 0 } all)
        {
            Add($"{what}: {Require.List(all)}");
        }
    }

    /// <param name="activity">Completes "While ...".</param>
    public string? Warning(string activity) => _order.Count == 0
        ? null
        : $"While {activity}, {string.Join("; ", _order.Select(WithCount))}.";

    private string WithCount(string note) => _counts.TryGetValue(note, out long count) ? $"{note}: {count}" : note;
}
