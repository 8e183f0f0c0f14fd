using EpiPS.Graphs;

namespace EpiPS.Formats;

/// <summary>How to read a graph. The names are Import-ContactGraph's; a column is a name or a number from 1.</summary>
public sealed record GraphReadOptions : TableOptions
{
    public GraphFormat Format { get; init; }

    public string? SourceColumn { get; init; }

    public string? TargetColumn { get; init; }

    public string? TimeColumn { get; init; }

    public string? DurationColumn { get; init; }

    public string? EndColumn { get; init; }

    public string? WeightColumn { get; init; }

    /// <summary>The column whose values name the layer of each edge.</summary>
    public string? LayerColumn { get; init; }

    /// <summary>
    /// What the edges say. By default they are infections in a line list or under the header infector, and else contacts.
    /// </summary>
    public LinkKind? LinkKind { get; init; }

    public string? NodePath { get; init; }

    public string? NodeSheet { get; init; }

    public string? IdColumn { get; init; }

    public string? DetectionTimeColumn { get; init; }

    public string? DetectionTypeColumn { get; init; }

    public double? ContactDuration { get; init; }

    public bool DropZeroWeight { get; init; }

    public bool Aggregate { get; init; }

    public AggregateWeight AggregateWeight { get; init; }

    /// <summary>Rows that take the place of the file NodePath.</summary>
    internal IReadOnlyList<string[]>? NodeRows { get; init; }

    internal (string Name, object? Value)[] LinkColumns =>
    [
        (nameof(SourceColumn), SourceColumn), (nameof(TargetColumn), TargetColumn), (nameof(TimeColumn), TimeColumn),
        (nameof(DurationColumn), DurationColumn), (nameof(EndColumn), EndColumn), (nameof(WeightColumn), WeightColumn),
        (nameof(ContactDuration), ContactDuration), (nameof(LayerColumn), LayerColumn), (nameof(LinkKind), LinkKind),
        (nameof(DropZeroWeight), DropZeroWeight ? true : null),
    ];

    internal (string Name, object? Value)[] PersonColumns =>
        [
            (nameof(IdColumn), IdColumn),
            (nameof(DetectionTimeColumn), DetectionTimeColumn),
            (nameof(DetectionTypeColumn), DetectionTypeColumn),
        ];
}
