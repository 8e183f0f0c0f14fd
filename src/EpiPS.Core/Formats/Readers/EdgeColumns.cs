namespace EpiPS.Formats;

/// <summary>Which column of an edge list is which.</summary>
internal sealed record EdgeColumns(int Source, int Target)
{
    public static string[] Infectors { get; } = ["infector", "infector_id", "infected_by"];

    public static string[] Sources { get; } =
        [.. Infectors, "source_id", "source_uuid", "source", "from", "from_id", "i", "node1", "id1", "person1", "ego", "tail"];

    public static string[] Targets { get; } =
        ["target_id", "target_uuid", "target", "to", "to_id", "infectee", "j", "node2", "id2", "person2", "alter", "head"];

    public static string[] Times { get; } = ["time", "t", "timestamp", "start"];

    public int? Time { get; init; }

    public int? Duration { get; init; }

    public int? End { get; init; }

    public int? Weight { get; init; }

    public int? Layer { get; init; }

    /// <summary>The columns that belong to each link and mean nothing to a graph.</summary>
    public int[] Others { get; init; } = [];

    public static EdgeColumns Find(GraphTables tables, GraphReadOptions options, FileNotes notes)
    {
        Table table = tables.Edges!;

        // In a line list a weight or a time is the person's own, unless the user says otherwise.
        int? Measure(string? given, bool look, params string[] usual) =>
            table.Find(given, look && !tables.IsLineList ? usual : []);
        int? time = Measure(
            options.TimeColumn, options.WeightColumn is null, table.Find(null, "terminus") is null ? Times : [.. Times, "onset"]);
        (int? source, int? target) = Ends(table, options);
        int? weight = Measure(options.WeightColumn, time is null, "weight");
        if (table.Header is null && table.UsedColumns.Count() > 2 && (time ?? weight ?? source ?? target) is null)
        {
            time = ScanList.TimeColumn(table, notes);
        }

        bool lasts = time is not null && options is { ContactDuration: null, EndColumn: null };
        int? duration = Measure(options.DurationColumn, lasts, "duration");
        int? end = Measure(options.EndColumn, lasts && duration is null, "end", "terminus");
        Check(options, time);

        int? layer = table.Find(options.LayerColumn, [GraphContent.LayersName]);
        int?[] taken = [time, duration, end, weight, layer, source, target];
        List<int> free = [.. table.UsedColumns.Where(column => !taken.Contains(column) && table.Header?[column] != "")];
        int needed = (source is null ? 1 : 0) + (target is null ? 1 : 0);

        // Under a header, the ends go by position only if no other column could be meant. The first may hold row names.
        bool hasOthers = table.Header is { } header
            && (free.Count > needed || table.UsedColumns.Skip(1).Any(column => header[column] == ""));
        if (free.Count < needed || (needed > 0 && hasOthers))
        {
            throw table.MissingColumn(
                "which two columns hold the ids", "-SourceColumn and -TargetColumn, or -Format LineList for a list of people");
        }

        if (taken.OfType<int>().GroupBy(column => column).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            throw new EpiException(
                "ConflictingColumns",
                $"The column {table.NameOf(twice.Key)} would be read as two things. Give each its own column.");
        }

        return new(source ?? free[0], target ?? free[needed - 1])
        {
            Time = time,
            Duration = duration,
            End = end,
            Weight = weight,
            Layer = layer,
            Others = tables.IsLineList ? [] : [.. free.Skip(needed)],
        };
    }

    public static bool NamesInfector(Table table) => table.SourceIsInfector ?? table.Find(null, Infectors) is not null;

    /// <summary>The two ends, as far as names tell. The other end of an infector is the row's own id.</summary>
    public static (int? Source, int? Target) Ends(Table table, GraphReadOptions options)
    {
        int? source = table.SourceIsInfector is false ? null : table.Find(options.SourceColumn, Sources);
        int? target = table.Find(options.TargetColumn, Targets);
        bool namesInfector = options.SourceColumn is not null || NamesInfector(table);
        int? id = target is null && namesInfector
            ? table.Find(options.NodePath is null ? options.IdColumn : null, NodeTable.Ids)
            : null;
        return (source, target ?? (id == source ? null : id));
    }

    private static void Check(GraphReadOptions options, int? time)
    {
        int lengths = new object?[] { options.DurationColumn, options.EndColumn, options.ContactDuration }.Count(
            given => given is not null);
        string? conflict = (time, lengths) switch
        {
            (null, > 0) => "Contacts that last need their times. Give -TimeColumn",
            (_, > 1) => "-DurationColumn, -EndColumn and -ContactDuration each say how long contacts last. Give one",
            (not null, _) when options.WeightColumn is not null =>
                "Timed contacts cannot have weights. Leave out -WeightColumn or -TimeColumn",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new EpiException("ConflictingColumns", $"{conflict}.");
        }
    }
}
