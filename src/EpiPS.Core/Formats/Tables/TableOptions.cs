namespace EpiPS.Formats;

/// <summary>Which comes first in a date such as 01/02/2024.</summary>
public enum DateOrder
{
    /// <summary>Decided by a number above 12 in the same column; without one the dates are refused.</summary>
    Detect,
    DayFirst,
    MonthFirst,
}

/// <summary>What stands before the decimals in delimited text. The other sign may group thousands.</summary>
public enum DecimalMark
{
    /// <summary>Decided by the column's numbers and the file's separator; where neither tells, the numbers are refused.</summary>
    Detect,
    Point,
    Comma,
}

/// <summary>What a file cannot always say about itself.</summary>
public record TableOptions
{
    /// <summary>The code page of text that is not Unicode, such as windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>A worksheet's name, or its number from 1.</summary>
    public string? Sheet { get; init; }

    public DateOrder DateOrder { get; init; }

    public DecimalMark DecimalMark { get; init; }

    /// <summary>The number or ISO date that becomes time 0, in place of the earliest time.</summary>
    public string? TimeOrigin { get; init; }

    /// <summary>Only the rows that have one of these values in each of these columns are read. Case is ignored.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Where { get; init; }

    /// <summary>Further codes for a missing value, by column. Those under "*" hold in every column.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? MissingValue { get; init; }

    public CancellationToken Cancellation { get; init; }

    public Action<WorkProgress>? Progress { get; init; }

    /// <summary>A parameter's number, or its date in milliseconds.</summary>
    internal (double Raw, bool IsDate) ReadTime(string text, string name)
    {
        if (InvariantNumber.TryParse(text, out double number))
        {
            return (number, false);
        }

        DateOrder order = DateText.OrderShown(text) is not DateOrder.Detect and var shown ? shown : DateOrder;
        double? date = DateText.IsLocal(text)
            && order != DateOrder.Detect ? DateText.ParseLocal(text, order) : DateText.Parse(text);
        return (date ?? throw new EpiException(
            $"Invalid{name}", $"-{name} {text} is not understood. Give a number, or a date such as 2023-12-25."), true);
    }

    /// <summary>Refuses the first of these parameters that has a value.</summary>
    /// <param name="reason">Completes "-Name has no effect ...".</param>
    internal static void Refuse(string reason, params (string Name, object? Value)[] parameters)
    {
        if (Array.Find(parameters, parameter =>
            parameter.Value is not (null or DateOrder.Detect or DecimalMark.Detect)).Name is { } name)
        {
            throw Require.NoEffect(name, reason);
        }
    }

    /// <summary>Refuses what applies to none of the tables that were read.</summary>
    internal void RefuseUnused(bool anyWorkbook, bool anyText, bool anyDelimited)
    {
        Refuse("without a workbook", (nameof(Sheet), anyWorkbook ? null : Sheet));
        Refuse("without a text file", (nameof(Encoding), anyText ? null : Encoding));
        Refuse("without delimited text", (nameof(DecimalMark), anyDelimited ? null : DecimalMark));
    }
}
