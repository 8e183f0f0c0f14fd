namespace EpiPS.Formats;

/// <summary>What every graph format is read into: a table of edges and, if the file lists them, a table of nodes.</summary>
/// <param name="Edges">Null for a line list without links.</param>
internal sealed record GraphTables(Table? Edges, Table? Nodes = null)
{
    public const string Directed = "directed ties made undirected";

    /// <summary>Whether each row is a person, and may name their infector.</summary>
    public bool IsLineList { get; init; }

    /// <summary>Whether the edges are the rows of a table, whose two ends keep the order that someone gave them.</summary>
    public bool AreRows { get; init; }

    /// <summary>In a line list: the column of ids, where the infectors showed which it is.</summary>
    public string? IdColumn { get; init; }

    /// <summary>The layers that EpiPS wrote into the file, as <see cref="LayerCodec"/> reads them.</summary>
    public string? Layers { get; init; }

    /// <summary>From the formats that have only named nodes and weights.</summary>
    /// <param name="ties">Cells are the source, the target and the weight.</param>
    public static GraphTables FromTies(InputFile file, IEnumerable<string> names, IEnumerable<TableRow> ties, bool weighted) =>
        new(
            Table.FromRows(file.Path, file.Options, weighted ? ["source", "target", "weight"] : ["source", "target"], ties),
            Table.FromRows(file.Path, file.Options, ["id"], names.Select(name => new TableRow(0, [name]))));
}
