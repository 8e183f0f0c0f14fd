using System.Net;
using System.Text.RegularExpressions;
using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>Pajek networks. Labels are the ids unless two are alike; then the numbers are.</summary>
internal sealed partial class PajekReader(InputFile file)
{
    private readonly Dictionary<int, string> _labels = [];
    private readonly List<(int Line, int Source, int Target, string? Weight)> _ties = [];
    private readonly MatrixTies _matrix = new(file);
    private int? _count;
    private int _matrixRows;

    /// <summary>
    /// In a two-mode network, the nodes of the first mode. Its matrix has a row for each, and a column for the others.
    /// </summary>
    private int _firstMode;

    public GraphTables Read()
    {
        string section = "";
        foreach ((int line, string text) in file.Lines().Where(line => line.Text[0] != '%'))
        {
            string[] words = [.. Word().Matches(text).Select(word => word.Value)];
            if (text[0] == '*')
            {
                section = StartSection(line, section, words);
            }
            else
            {
                ReadLine(line, section, words);
                file.Notes.Count("lines whose times were not read", words[^1] is [not '"', .., ']'] ? 1 : 0);
            }
        }

        int count = _count ?? throw file.Malformed(null, "it has no *Vertices line");
        if (_matrixRows != 0 && _matrixRows != (_firstMode > 0 ? _firstMode : count))
        {
            throw file.Malformed(null, $"its matrix has {_matrixRows} rows for {count} nodes");
        }

        string Label(int node) => _labels.GetValueOrDefault(node) ?? MatrixTies.Number(node);
        bool byLabel = _labels.Count == 0
            || Enumerable.Range(0, count).Select(Label).Where(label => label != "").Distinct().Count() == count;
        Func<int, string> name = byLabel ? Label : MatrixTies.Number;
        GraphTables tables = GraphTables.FromTies(
            file,
            Enumerable.Range(0, count).Select(name),
            _ties.Select(tie => new TableRow(tie.Line, [name(tie.Source), name(tie.Target), tie.Weight ?? "1"]))
                .Concat(_matrix.Edges(name, isHalf: _firstMode > 0)),
            _matrix.IsWeighted || _ties.Exists(tie => tie.Weight is not null));
        IEnumerable<TableRow> labelled = Enumerable.Range(0, count).Select(node => new TableRow(0, [name(node), Label(node)]));
        return byLabel ? tables : tables with
        {
            Nodes = Table.FromRows(file.Path, file.Options, ["id", "label"], labelled) with { Kinds = [null, ColumnKind.Text] },
        };
    }

    /// <summary>A third word that is no number starts the drawing's settings, or the times.</summary>
    private static string? Weight(string[] words) =>
        words is [_, _, [not ('[' or '"') and var first, ..] weight, ..] && !char.IsLetter(first) ? weight : null;

    private string StartSection(int line, string before, string[] words)
    {
        string section = words[0].ToUpperInvariant();
        if (section is "*PARTITION" or "*VECTOR" or "*PERMUTATION" or "*CLUSTER")
        {
            file.Notes.Count("partitions and vectors not read");
            return "skipped";
        }

        // Those of a project file have a *Vertices line of their own.
        if (section == "*VERTICES" && before != "skipped")
        {
            if (_count is not null)
            {
                throw file.Malformed(line, "a second network starts, and a file may hold only one");
            }

            _count = MatrixTies.DeclaredCount(file, line, words.ElementAtOrDefault(1));
            _firstMode = words.Length > 2 && int.TryParse(words[2], out int first) && first < _count ? Math.Max(0, first) : 0;
        }

        return section == "*VERTICES" && before == "skipped" ? before : section;
    }

    private void ReadLine(int line, string section, string[] words)
    {
        int Node(string word) => MatrixTies.Index(file, line, word, _count ?? 0);
        int before = _ties.Count;
        switch (section)
        {
            case "*VERTICES":
                string label = words.ElementAtOrDefault(1) ?? words[0];
                _labels[Node(words[0])] = Entity().Replace(label.Trim('"'), entity => WebUtility.HtmlDecode(entity.Value));
                break;
            case "*EDGES" or "*ARCS" when words.Length > 1:
                _ties.Add((line, Node(words[0]), Node(words[1]), Weight(words)));
                break;
            case "*EDGESLIST" or "*ARCSLIST":
                _ties.AddRange(words.Skip(1).Select(word => (line, Node(words[0]), Node(word), (string?)null)));
                break;
            case "*MATRIX" when words.Length == _count - _firstMode && _matrixRows < _count:
                for (int column = 0; column < words.Length; column++)
                {
                    _matrix.Add(line, _matrixRows, _firstMode + column, words[column]);
                }

                _matrixRows++;
                break;
            case not "skipped":
                throw file.Malformed(
                    line, section == "" ? "it stands before *Vertices" : $"it does not fit the section {section}");
        }

        file.Notes.Count(GraphTables.Directed, section is "*ARCS" or "*ARCSLIST" ? _ties.Count - before : 0);
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex("&#[0-9]+;")]
    private static partial Regex Entity();
}
