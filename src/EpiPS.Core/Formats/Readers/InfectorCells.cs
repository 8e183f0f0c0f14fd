using System.Text.RegularExpressions;

namespace EpiPS.Formats;

/// <summary>Reads a cell that names who infected a case: nobody that is known, one person, or several who are possible.</summary>
/// <param name="people">The ids of the cases. A cell that is one of them is just that.</param>
internal sealed partial class InfectorCells(IEnumerable<string> people, FileNotes notes)
{
    private readonly Lazy<HashSet<string>> _listed = new(() => [.. people]);

    /// <summary>Null if the cell is one id as it stands.</summary>
    public string[]? Split(ReadOnlySpan<char> cell)
    {
        bool isUnknown = CellText.IsUnknown(cell);
        if ((!isUnknown && !Separator().IsMatch(cell)) || _listed.Value.Contains(cell.ToString()))
        {
            return null;
        }

        if (isUnknown)
        {
            notes.Count($"infectors given as '{cell}' read as not known");
            return [];
        }

        string[] parts = [.. Separator().Split(cell.ToString()).Where(part => part != "")];
        bool areIds = parts.Length > 1 && parts.Any(_listed.Value.Contains);
        notes.Count("cases with several possible infectors linked to each", areIds ? 1 : 0);
        return areIds ? parts : null;
    }

    [GeneratedRegex(@"\s*[,;|/&+]\s*|\s+(?:or|and)\s+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Separator();
}
