using System.Globalization;

namespace EpiPS.Graphs;

/// <summary>
/// The users' names for nodes 0 .. Count − 1. Ids are text, compared exactly; they are made only when asked for.
/// </summary>
internal sealed class NodeIds(int count, Func<int, string> nameOf)
{
    private Func<string, int>? _find;

    public NodeIds(IReadOnlyList<string> names)
        : this(names.Count, node => names[node])
    {
    }

    public int Count => count;

    public string this[int node] => nameOf(node);

    /// <summary>The ids "0", "1", ... of a generated graph.</summary>
    public static NodeIds Numbered(int count) =>
        new(count, Write)
        {
            _find = id =>
                int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out int node)
                && node < count
                && Write(node) == id
                    ? node
                    : -1,
        };

    /// <summary>The node with this id, or −1.</summary>
    public int IndexOf(string id) => (_find ??= BuildIndex())(id);

    /// <summary>The node with this id, or an error that names the parameter it came from.</summary>
    public int Resolve(string id, string parameter)
    {
        if (IndexOf(id) is >= 0 and int node)
        {
            return node;
        }

        throw new EpiException(
            "UnknownNode",
            $"{parameter} names '{id}', which is not in the graph. Ids are text and case matters; Get-ContactNode lists them "
                + $"(the first are {Require.List(Enumerable.Range(0, Math.Min(count, 3)).Select(nameOf))}).",
            EpiErrorKind.NotFound);
    }

    public NodeIds Take(int[] nodes) => new(nodes.Length, node => nameOf(nodes[node]));

    private static string Write(int node) => node.ToString(CultureInfo.InvariantCulture);

    private Func<string, int> BuildIndex()
    {
        Dictionary<string, int> index = Enumerable.Range(0, count).ToDictionary(nameOf, StringComparer.Ordinal);
        return id => index.GetValueOrDefault(id, -1);
    }
}
