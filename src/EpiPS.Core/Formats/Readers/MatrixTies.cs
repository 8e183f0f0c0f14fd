using System.Globalization;

namespace EpiPS.Formats;

/// <summary>The entries of a matrix that are not 0. A symmetric matrix states each edge twice, which is no repeat.</summary>
internal sealed class MatrixTies(InputFile file)
{
    /// <summary>What a node costs while it is read: its row, its id as text, and its place in the table of ids.</summary>
    private const int BytesPerNode = 100;

    private readonly List<(int Line, int Row, int Column, double Weight)> _ties = [];

    public bool IsWeighted => _ties.Exists(tie => tie.Weight != 1);

    /// <summary>The id of a node that has only its place.</summary>
    public static string Number(int node) => (node + 1).ToString(CultureInfo.InvariantCulture);

    public static int DeclaredCount(InputFile file, int line, string? word)
    {
        if (!(InvariantNumber.TryParse(word, out double number) && number >= 0 && double.IsInteger(number)))
        {
            throw file.Malformed(line, $"'{word}' is not a number of nodes");
        }

        double count = number;
        FileLimits.Check(file.Path, count, FileLimits.DeclaredNodes, "declared nodes");
        Require.Memory(count * BytesPerNode, () => Message.Invariant($"{file.Path}, with {count:N0} declared nodes,"));
        return (int)count;
    }

    public static int Index(InputFile file, int line, string word, int count)
    {
        if (int.TryParse(word, out int number) && number >= 1 && number <= count)
        {
            return number - 1;
        }

        throw file.Malformed(line, $"'{word}' is not a node from 1 to {count}");
    }

    public void Add(int line, int row, int column, string word)
    {
        bool isWeight = InvariantNumber.TryParse(word, out double weight) && weight >= 0;
        if (!isWeight)
        {
            throw file.Malformed(line, $"'{word}' is not a weight of 0 or more");
        }

        Add(line, row, column, weight);
    }

    public void Add(int line, int row, int column, double weight)
    {
        if (weight != 0)
        {
            _ties.Add((line, row, column, weight));
        }
    }

    /// <param name="isHalf">The file gives one triangle of a symmetric matrix.</param>
    public IEnumerable<TableRow> Edges(Func<int, string> name, bool isHalf = false)
    {
        HashSet<(int, int, double)> all = isHalf ? [] : [.. _ties.Select(tie => (tie.Row, tie.Column, tie.Weight))];
        bool mirrored = !isHalf && _ties.TrueForAll(tie => all.Contains((tie.Column, tie.Row, tie.Weight)));
        file.Notes.Count(GraphTables.Directed, isHalf || mirrored ? 0 : _ties.Count);
        return _ties.Where(tie => !mirrored || tie.Row <= tie.Column)
            .Select(tie => new TableRow(tie.Line, [name(tie.Row), name(tie.Column), InvariantNumber.Format(tie.Weight)]));
    }
}
