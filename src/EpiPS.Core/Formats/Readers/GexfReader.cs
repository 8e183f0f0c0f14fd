using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>GEXF 1.1 to 1.3. The spells of edges become timed contacts.</summary>
internal sealed class GexfReader(InputFile file)
{
    private const string Label = "label";

    private readonly TableBuilder _nodes = new(file, "id"), _edges = new(file, "source", "target");
    private readonly Dictionary<(string? Owner, string Id), string> _titles = [];
    private readonly List<(int Line, string Id, string? Label, (string, string)[] Values)> _people = [];
    private readonly List<Spell> _spells = [];
    private string? _origin;

    public GraphTables Read()
    {
        XmlItem? graph = null;
        string? layers = null;
        foreach (XmlItem item in XmlItem.Read(file, "gexf", "description", "keywords", "attribute", "node", "edge", "graph"))
        {
            switch (item.Name)
            {
                case "description" when item.Text.StartsWith($"{GraphContent.OriginName}=", StringComparison.Ordinal):
                    _origin = item.Text.Split('=', 2)[1];
                    break;
                case "keywords" when item.Text.StartsWith($"{GraphContent.LayersName}=", StringComparison.Ordinal):
                    layers = item.Text.Split('=', 2)[1];
                    break;
                case "attribute":
                    Declare(item);
                    break;
                case "node":
                    _people.Add((item.Line, item.Required("id"), item[Label], Values(item)));
                    file.Notes.Count("spells of nodes not read", Spells(item).Count(IsTimed));
                    break;
                case "edge":
                    AddEdge(item);
                    break;
                case "graph":
                    graph = item;
                    break;
            }
        }

        if (graph is null)
        {
            throw file.Empty();
        }

        return new(Edges(graph), Nodes()) { Layers = layers };
    }

    private static string? Start(XmlItem item) => item["start"] ?? item["startopen"] ?? item["timestamp"];

    private static string? End(XmlItem item) => item["end"] ?? item["endopen"] ?? item["timestamp"];

    private static bool IsTimed(XmlItem item) => (Start(item) ?? End(item)) is not null;

    private static IEnumerable<XmlItem> Spells(XmlItem item) => item.Descendants("spell", "slice").DefaultIfEmpty(item);

    private void Declare(XmlItem attribute)
    {
        string id = attribute.Required("id");
        string title = attribute["title"] ?? id;
        string? owner = attribute.Parent!["class"];
        _titles[(owner, id)] = title;
        if (attribute.Parent["mode"] != "dynamic" && owner is ("node" or "edge"))
        {
            string? absent = attribute.Descendants("default").FirstOrDefault()?.Text;
            (owner == "node" ? _nodes : _edges).Declare(title, XmlTypes.KindOf(id, attribute["type"]), absent);
        }
    }

    private (string, string)[] Values(XmlItem item)
    {
        ILookup<bool, XmlItem> values = item.Descendants("attvalue").ToLookup(IsTimed);
        file.Notes.Count("attribute values that change over time not read", values[true].Count());
        string Title(string id) => _titles.GetValueOrDefault((item.Name, id), id);
        return [.. values[false].Select(value => (Title(value["for"] ?? value.Required("id")), value["value"] ?? ""))];
    }

    private void AddEdge(XmlItem edge)
    {
        file.Notes.Count(
            GraphTables.Directed, (edge["type"] ?? edge.Ancestor("graph")?["defaultedgetype"]) == "directed" ? 1 : 0);
        (string, string)[] values = edge["weight"] is { } weight ? [.. Values(edge), ("weight", weight)] : Values(edge);
        string[] ends = [edge.Required("source"), edge.Required("target")];
        string? zone = edge.Ancestor("graph")?["timezone"];
        IEnumerable<(int Line, string? Start, string? End)> spells = Listed(edge)
            ?? Spells(edge).Select(spell => (spell.Line, Start(spell), End(spell)));
        _spells.AddRange(
            spells.Select(spell => new Spell(spell.Line, ends, InZone(spell.Start, zone), InZone(spell.End, zone), values)));
    }

    /// <summary>GEXF 1.3 can list times in one attribute, as &lt;[1, 2]; [4, 5]&gt;.</summary>
    private IEnumerable<(int, string?, string?)>? Listed(XmlItem edge)
    {
        static string[] Items(string list, params char[] marks) =>
            list.Split(marks, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        static string? Finite(string time) => time.Contains("inf", StringComparison.OrdinalIgnoreCase) ? null : time;
        (int, string?, string?) Interval(string text)
        {
            if (Items(text, '[', ']', '(', ')', ',') is not [var start, var end])
            {
                throw file.Malformed(edge.Line, $"'{text}' is not an interval such as [1, 2]");
            }

            return (edge.Line, Finite(start), Finite(end));
        }

        if (edge["timestamps"] is { } stamps)
        {
            return Items(stamps, '<', '>', '[', ']', ',', ';').Select(time => (edge.Line, (string?)time, (string?)time));
        }

        return edge["intervals"] is { } intervals ? Items(intervals, '<', '>', ';').Select(Interval) : null;
    }

    /// <summary>A time of day without a zone of its own is in the graph's.</summary>
    private string? InZone(string? time, string? zone)
    {
        if (zone is null || time is null || !time.Contains(':') || DateText.WithoutZone(time) != time
            || DateText.Parse(time) is not { } local)
        {
            return time;
        }

        if (TimeZoneInfo.TryFindSystemTimeZoneById(zone, out TimeZoneInfo? known))
        {
            return DateText.Format(DateText.ToDate(local - known.GetUtcOffset(DateText.ToDate(local)).TotalMilliseconds));
        }

        string withOffset = time + (zone is "UTC" or "GMT" ? "Z" : zone.TrimStart("UTCGM".ToCharArray()));
        if (DateText.Parse(withOffset) is null)
        {
            throw file.Malformed(
                null, $"this system does not know the time zone '{zone}'");
        }

        return withOffset;
    }

    /// <summary>Labels are an attribute unless they only repeat the ids.</summary>
    private Table Nodes()
    {
        bool labelled = !_nodes.Has(Label) && _people.Exists(person => (person.Label ?? person.Id) != person.Id);
        if (labelled)
        {
            _nodes.Declare(Label, ColumnKind.Text);
        }

        _people.ForEach(person =>
            _nodes.Add(person.Line, [person.Id], labelled ? [(Label, person.Label ?? ""), .. person.Values] : person.Values));
        return _nodes.ToNodes(_origin);
    }

    private Table Edges(XmlItem graph)
    {
        static double? Order(string time) => InvariantNumber.TryParse(time, out double number) ? number : DateText.Parse(time);
        string[] times = [.. _spells.SelectMany(spell => new[] { spell.Start, spell.End }).OfType<string>()];
        if (times.Length == 0)
        {
            _spells.ForEach(spell => _edges.Add(spell.Line, spell.Ends, spell.Values));
            return _edges.ToEdges(_origin);
        }

        // A missing bound is the graph's own.
        int open = _spells.Count(spell => spell.Start is null || spell.End is null);
        file.Notes.Count("spells without a start or an end run to that of the recording", open);
        (string first, string last) =
            open == 0 ? ("", "") : (InZone(Start(graph), graph["timezone"])
                ?? times.MinBy(Order)!, InZone(End(graph), graph["timezone"]) ?? times.MaxBy(Order)!);
        bool instants = open == 0 && _spells.TrueForAll(spell => spell.Start == spell.End);
        var contacts = new TableBuilder(file, instants ? ["source", "target", "time"] : ["source", "target", "time", "end"]);
        _spells.ForEach(spell => contacts.Add(
            spell.Line, instants
                ? [.. spell.Ends, spell.Start!]
                : [.. spell.Ends, spell.Start ?? first, spell.End ?? last], spell.Values));
        return contacts.ToEdges(_origin);
    }

    private sealed record Spell(int Line, string[] Ends, string? Start, string? End, (string, string)[] Values);
}
