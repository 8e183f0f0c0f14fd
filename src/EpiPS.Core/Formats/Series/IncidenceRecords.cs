namespace EpiPS.Formats;

/// <summary>What a series counts.</summary>
public enum Measure
{
    /// <summary>New cases in [Time, Time + Step).</summary>
    Incidence,

    /// <summary>People who are ill at Time.</summary>
    Prevalence,
}

/// <summary>One step of an observed series. Count is null where the data has none.</summary>
public sealed record IncidenceRow(double Time, double? Count, DateTime? Date, double Step, Measure Measure);

/// <summary>One step of one of several series.</summary>
public sealed record GroupedIncidenceRow(string Series, double Time, double? Count, DateTime? Date, double Step, Measure Measure);

/// <summary>How to read a series. The names are Import-EpiIncidence's.</summary>
public sealed record IncidenceReadOptions : TableOptions
{
    public string? TimeColumn { get; init; }

    public string? CountColumn { get; init; }

    public double? Step { get; init; }

    public bool LineList { get; init; }

    public bool Cumulative { get; init; }

    public bool Prevalence { get; init; }

    public bool MissingAsZero { get; init; }

    /// <summary>Columns whose values split the rows into series.</summary>
    public IReadOnlyList<string>? GroupBy { get; init; }

    /// <summary>Add up the rows that have the same time.</summary>
    public bool Sum { get; init; }

    /// <summary>The first and the last time to keep, each a number or a date.</summary>
    public string? From { get; init; }

    public string? To { get; init; }

    /// <summary>The day on which weeks begin: Monday for ISO weeks, Sunday for MMWR weeks.</summary>
    public DayOfWeek? WeekStart { get; init; }
}

/// <summary>One series of a table. Its name is null unless the table was split.</summary>
public sealed record IncidenceSeries(string? Name, IReadOnlyList<IncidenceRow> Rows);
