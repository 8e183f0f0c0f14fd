using EpiPS.Formats;

namespace EpiPS.Cmdlets.Formats;

/// <summary>Reads case counts over time, or bins a line list.</summary>
/// <remarks>
/// <para>
/// Rows may come in any order. The result has a row for every step from time 0; a step that the file lacks has no Count.
/// </para>
/// <para>
/// Times can be dates, ISO or MMWR weeks, months or numbers, in one column, spread over year, month, week and day, or as the
/// header of a column for each. From a table of several regions or ages, pick with -Where, split with -GroupBy, or add up with
/// -Sum.
/// </para>
/// </remarks>
/// <example>
/// <para>Daily counts with a day missing.</para>
/// <code>Import-EpiIncidence examples/data/daily.csv</code>
/// </example>
/// <example>
/// <para>A line list by week of onset, with weeks that start on a Monday.</para>
/// <code>Import-EpiIncidence examples/data/linelist.csv -LineList -TimeColumn onset -Step 7 -TimeOrigin 2024-02-26</code>
/// </example>
/// <example>
/// <para>A series for each region, from rows.</para>
/// <code>
/// 'week,region,cases', '2024-W01,North,5', '2024-W01,South,70', '2024-W02,North,6', '2024-W02,South,80' |
///     ConvertFrom-Csv | Import-EpiIncidence -GroupBy region
/// </code>
/// </example>
[Cmdlet(VerbsData.Import, "EpiIncidence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(IncidenceRow), typeof(GroupedIncidenceRow))]
public sealed class ImportEpiIncidenceCommand : TableReaderCmdlet
{
    /// <summary>The dates or times. The default is date, time, day, week, or the only column of dates.</summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? TimeColumn { get; set; }

    /// <summary>
    /// The counts. The default is count, cases, incidence, or the other of two columns. With *, each column that matches is a
    /// series.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? CountColumn { get; set; }

    /// <summary>
    /// The length of a step, such as 7 for weeks; finer counts are added up. The default is the smallest gap, or 1 for a line
    /// list.
    /// </summary>
    [Parameter]
    [Number]
    public double? Step { get; set; }

    /// <summary>Each row is one case.</summary>
    [Parameter]
    public SwitchParameter LineList { get; set; }

    /// <summary>
    /// The counts are running totals. A rise is spread over the steps since the last total, and a fall comes off those before.
    /// </summary>
    [Parameter]
    public SwitchParameter Cumulative { get; set; }

    /// <summary>The counts are people ill at the time, not new cases.</summary>
    [Parameter]
    public SwitchParameter Prevalence { get; set; }

    /// <summary>A step without a count had no cases.</summary>
    [Parameter]
    public SwitchParameter MissingAsZero { get; set; }

    /// <summary>Columns whose values split the rows into series. Each row of the result then names its Series.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? GroupBy { get; set; }

    /// <summary>
    /// Adds up the rows that have the same time. Those that are totals of the others are left out, with a warning.
    /// </summary>
    [Parameter]
    public SwitchParameter Sum { get; set; }

    /// <summary>The first date or time to keep.</summary>
    [Parameter]
    public object? From { get; set; }

    /// <summary>The last date or time to keep.</summary>
    [Parameter]
    public object? To { get; set; }

    /// <summary>
    /// The day on which weeks begin: Monday for ISO weeks, Sunday for MMWR weeks. Days are then added up into such weeks.
    /// </summary>
    [Parameter]
    public DayOfWeek? WeekStart { get; set; }

    private protected override void Begin()
    {
        if (LineList)
        {
            Refuse("on a line list", nameof(CountColumn), nameof(Cumulative), nameof(Prevalence), nameof(MissingAsZero),
                nameof(Sum));
        }

        if (Prevalence)
        {
            Refuse("on prevalence", nameof(Cumulative));
        }
    }

    private protected override TableOptions Options() => WithShared(new IncidenceReadOptions
    {
        TimeColumn = TimeColumn,
        CountColumn = CountColumn,
        Step = Step,
        LineList = LineList,
        Cumulative = Cumulative,
        Prevalence = Prevalence,
        MissingAsZero = MissingAsZero,
        GroupBy = GroupBy,
        Sum = Sum,
        From = TimeText(From),
        To = TimeText(To),
        WeekStart = WeekStart,
    });

    private protected override void Read(InputFile file)
    {
        (IReadOnlyList<IncidenceSeries> all, string? warning) = IncidenceFile.ReadSeries(file);
        Warn(warning);
        foreach ((string? name, IReadOnlyList<IncidenceRow> rows) in all)
        {
            WriteAll(name is null ? rows : rows.Select(row =>
                (object)new GroupedIncidenceRow(name, row.Time, row.Count, row.Date, row.Step, row.Measure)));
        }
    }
}
