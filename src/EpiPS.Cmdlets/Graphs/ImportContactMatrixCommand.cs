using EpiPS.Cmdlets.Formats;
using EpiPS.Formats;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.Graphs;

/// <summary>Reads a survey's contacts by age, for New-ContactPopulation.</summary>
/// <remarks>
/// <para>
/// A long table has the columns age, contact_age and contacts, or the names that Prem and others use, and gives a matrix for each
/// value of a column setting. A square table has a row for each age band of the participants. Bands are written as 5-9, 5 to 9,
/// [5,10) or 75+.
/// </para>
/// </remarks>
/// <example>
/// <para>One matrix for each setting.</para>
/// <code>Import-ContactMatrix examples/data/mixing.csv</code>
/// </example>
[Cmdlet(VerbsData.Import, "ContactMatrix", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ContactMatrix))]
public sealed class ImportContactMatrixCommand : TableReaderCmdlet
{
    /// <summary>The setting of a table that names none, such as home or school.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Setting { get; set; }

    /// <summary>The lowest age of each band, for a square table that does not name them.</summary>
    [Parameter]
    [Number(Whole = true)]
    public int[]? AgeFrom { get; set; }

    /// <summary>The square table has a column for each band of participants, and a row for each band of their contacts.</summary>
    [Parameter]
    public SwitchParameter ParticipantsInColumns { get; set; }

    private protected override void Begin() => Refuse("on a contact matrix", nameof(TimeOrigin), nameof(DateOrder));

    private protected override TableOptions Options() => WithShared(new TableOptions());

    private protected override void Read(InputFile file)
    {
        ContactMatrix[] matrices = ContactMatrixReader.Read(file, Setting, AgeFrom, ParticipantsInColumns);
        Warn(file.Notes.Warning($"reading {System.IO.Path.GetFileName(file.Path)}"));
        WriteAll(matrices);
    }
}
