using System.Text;
using System.Xml;

namespace EpiPS.Formats;

/// <summary>An XML element, in any namespace. XElement would hold the whole file, or else not bound the nesting.</summary>
internal sealed class XmlItem
{
    private readonly (string Name, string Value)[] _attributes;
    private readonly InputFile _file;
    private StringBuilder? _text;

    private XmlItem(InputFile file, XmlReader reader, XmlItem? parent, int linesBefore)
    {
        _file = file;
        Name = reader.LocalName;
        Line = linesBefore + ((IXmlLineInfo)reader).LineNumber;
        Parent = parent;
        _attributes = new (string, string)[reader.AttributeCount];
        for (int i = 0; reader.MoveToNextAttribute(); i++)
        {
            _attributes[i] = (reader.LocalName, reader.Value);
        }

        reader.MoveToElement();
    }

    public string Name { get; }

    public int Line { get; }

    public XmlItem? Parent { get; }

    public List<XmlItem> Children { get; } = [];

    public string Text => _text?.ToString() ?? "";

    public string? this[string attribute] => Array.Find(_attributes, pair => pair.Name == attribute).Value;

    /// <summary>
    /// Each element with one of these names as it ends, and then forgets it. DTDs are skipped and no entity is resolved.
    /// </summary>
    public static IEnumerable<XmlItem> Read(InputFile file, string root, params string[] names)
    {
        // Blank lines before the declaration are a common slip.
        int blanks = Math.Max(0, file.Text.AsSpan().IndexOfAnyExcept(" \t\r\n"u8));
        int linesBefore = file.Text.AsSpan(0, blanks).Count((byte)'\n');
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CloseInput = true };
        using var reader = XmlReader.Create(InputFile.OpenText(file.Text[blanks..]), settings);
        XmlItem? open = null;
        while (Step(file, reader))
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                FileLimits.Check(file.Path, reader.Depth, FileLimits.Nesting, "levels of nesting");
                if (!(open is not null || reader.LocalName == root))
                {
                    throw file.Malformed(null, $"it starts with <{reader.LocalName}> in place of <{root}>");
                }

                open = new(file, reader, open, linesBefore);
            }
            else if (open is { Name: "data" or "default" or "description" or "keywords" }
                && reader.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                (open._text ??= new()).Append(Value(file, reader));
            }

            if (open is not null && (reader.IsEmptyElement || reader.NodeType == XmlNodeType.EndElement))
            {
                if (names.Contains(open.Name))
                {
                    yield return open;
                }
                else
                {
                    open.Parent?.Children.Add(open);
                }

                open = open.Parent;
            }
        }
    }

    public string Required(string attribute)
    {
        if (this[attribute] is not { Length: > 0 } value)
        {
            throw _file.Malformed(Line, $"<{Name}> has no {attribute}");
        }

        return value;
    }

    public IEnumerable<XmlItem> Descendants(params string[] names) =>
        Children.SelectMany(child => names.Contains(child.Name) ? [child] : child.Descendants(names));

    public XmlItem? Ancestor(string name) => Parent is null || Parent.Name == name ? Parent : Parent.Ancestor(name);

    private static bool Step(InputFile file, XmlReader reader)
    {
        file.Options.Cancellation.ThrowIfCancellationRequested();
        return Guarded(file, reader, static reader => reader.Read());
    }

    // Long text is parsed only when it is asked for, and may fail then.
    private static string Value(InputFile file, XmlReader reader) => Guarded(file, reader, static reader => reader.Value);

    private static T Guarded<T>(InputFile file, XmlReader reader, Func<XmlReader, T> read)
    {
        try
        {
            return read(reader);
        }
        catch (XmlException error)
        {
            throw file.Malformed(null, error.Message);
        }
    }
}
