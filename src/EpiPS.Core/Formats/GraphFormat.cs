namespace EpiPS.Formats;

/// <summary>The formats that are read.</summary>
public enum GraphFormat
{
    Detect,

    /// <summary>Delimited text or a worksheet, which may be an edge list, a line list or a matrix.</summary>
    Csv,
    EdgeList,
    LineList,
    AdjacencyMatrix,
    AdjacencyList,
    GraphML,
    Gml,
    Gexf,
    Pajek,
    MatrixMarket,
    Konect,
    EpiGraph,

    /// <summary>The JSON of NetworkX's node_link_data.</summary>
    NodeLink,

    /// <summary>NetworkX's edge list, with a Python dictionary after each pair.</summary>
    NetworkXEdgeList,
}

/// <summary>The formats that are written.</summary>
public enum GraphExportFormat
{
    Csv,
    GraphML,
    Gml,
    Gexf,
    Pajek,
    Dot,
    EpiGraph,
}
