using System.Collections;
using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

public sealed partial class NewContactGraphCommand
{
    private static readonly string[] s_fields = ["Source", "Target", "Weight", "Time", "Duration"];

    private readonly List<TableRow> _edges = [];

    /// <summary>Edges: objects or hashtables with Source and Target, and optionally Weight, or Time and Duration.</summary>
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Live]
    public PSObject[] InputObject { get; set; } = [];

    private protected override void Process()
    {
        foreach (PSObject row in InputObject)
        {
            _edges.Add(new(_edges.Count + 1, Array.ConvertAll(s_fields, name => Field(row, name))));
        }
    }

    // Cells.Filled would evaluate every property of each of a million rows.
    private static string Field(PSObject row, string name)
    {
        (bool has, object? value) = row.BaseObject is IDictionary table
            ? (table.Contains(name), table[name])
            : row.Properties[name] is { } property ? (true, property.Value) : (false, null);
        if (!has && name is ("Source" or "Target"))
        {
            throw new EpiException(
                "MissingColumn", $"A piped edge has no {name}. Pipe objects with Source and Target.", EpiErrorKind.InvalidData);
        }

        value = name is "Source" or "Target" ? value : Cells.WithPoint(value);
        return CellText.Of(NumberAttribute.Unwrap(value)) is var text && CellText.IsMissing(text) ? "" : text;
    }

    private ContactGraph CreateFromPipeline()
    {
        string[] header = [.. s_fields.Select((name, field) => field < 2 || _edges.Exists(row => row[field] != "") ? name : "")];
        var options = new GraphReadOptions { Cancellation = Cancellation };
        GraphReadResult result = GraphFile.Read(Table.FromRows("The pipeline", options, header, _edges), options);
        if (result.Warning is not null)
        {
            WriteWarning(result.Warning);
        }

        return result.Graph;
    }
}
