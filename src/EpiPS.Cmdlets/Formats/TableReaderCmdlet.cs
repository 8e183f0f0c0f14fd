using System.Collections;
using EpiPS.Formats;

namespace EpiPS.Cmdlets.Formats;

/// <summary>The parameters for what users' own files cannot always say about themselves.</summary>
public abstract class TableReaderCmdlet : ReaderCmdlet
{
    private readonly PipedRows _rows = new();

    /// <summary>
    /// Rows to read in place of a file, as from Import-Csv, Import-Excel or a database query. Together they give one result.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject InputObject { get; set; } = null!;

    /// <summary>Read only the rows with these values, as in @{ region = 'North'; age = '0-4', '5-17' }.</summary>
    [Parameter]
    [ValidateNotNull]
    public IDictionary? Where { get; set; }

    /// <summary>
    /// Further codes for a missing value: a list for every column, or a table by column, as in @{ infector = 0 }.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public object? MissingValue { get; set; }

    /// <summary>The code page of text that is not Unicode, by name or number, such as windows-1252 or 932.</summary>
    [Parameter]
    public string? Encoding { get; set; }

    /// <summary>
    /// The worksheet of a workbook, by name or number. The default is the first visible one with the columns sought.
    /// </summary>
    [Parameter]
    public string? Sheet { get; set; }

    /// <summary>Whether 01/02/2024 has its day or its month first, where the file does not show it.</summary>
    [Parameter]
    public DateOrder DateOrder { get; set; }

    /// <summary>Whether a point or a comma stands before decimals, where numbers such as 1,234 do not show it.</summary>
    [Parameter]
    public DecimalMark DecimalMark { get; set; }

    /// <summary>The number or date that becomes time 0. The default is the earliest time in the data.</summary>
    [Parameter]
    public object? TimeOrigin { get; set; }

    private protected static string? TimeText(object? time) => time is null ? null : CellText.Of(NumberAttribute.Unwrap(time));

    /// <summary>Whatever is piped binds to -InputObject, so files are told from rows here.</summary>
    private protected sealed override void Process()
    {
        if (ParameterSetName != nameof(InputObject))
        {
            base.Process();
            return;
        }

        bool isList = InputObject.BaseObject is IList;
        foreach (PSObject item in isList ? LanguagePrimitives.ConvertTo<PSObject[]>(InputObject.BaseObject) : [InputObject])
        {
            if (PipedRows.IsRow(item))
            {
                _rows.Add(item);
            }
            else
            {
                ReadAll([PipedRows.LiteralPathOf(item) ?? item.ToString()], isLiteral: PipedRows.LiteralPathOf(item) is not null);
            }
        }
    }

    private protected sealed override void End()
    {
        if (_rows.Count > 0)
        {
            Read(new InputFile("the input", Options(), new(), _rows.ToTable()));
        }
    }

    private protected sealed override void Read(string file) => Read(new InputFile(file, Options(), new()));

    private protected abstract TableOptions Options();

    private protected abstract void Read(InputFile file);

    private protected T WithShared<T>(T options)
        where T : TableOptions => (T)((TableOptions)options with
        {
            Encoding = Encoding,
            Sheet = Sheet,
            DateOrder = DateOrder,
            DecimalMark = DecimalMark,
            TimeOrigin = TimeText(TimeOrigin),
            Where = ByColumn(Where),
            MissingValue = ByColumn(NumberAttribute.Unwrap(MissingValue) switch
            {
                null => null,
                IDictionary table => table,
                var codes => new Hashtable { ["*"] = codes },
            }),
            Cancellation = Cancellation,
            Progress = Work("Reading").Progress,
        });

    private static Dictionary<string, IReadOnlyList<string>>? ByColumn(IDictionary? table) => table is null
        ? null
        : Cells.All(table).ToDictionary(cell => cell.Key, cell => (IReadOnlyList<string>)
            [.. (LanguagePrimitives.GetEnumerable(cell.Value)?.Cast<object?>() ?? [cell.Value])
                .Select(value => CellText.Of(NumberAttribute.Unwrap(value)))]);
}
