using EpiPS.Cmdlets.Simulation;
using EpiPS.Graphs;

namespace EpiPS.Cmdlets.LineLists;

/// <summary>Lists who infected whom, link by link.</summary>
/// <remarks>
/// <para>
/// Each row has Infector, Infectee, the SerialInterval between their detection times, and the link's own columns. Problem says
/// why a link cannot be: a case is its own source, it is part of a cycle, or the onset is long before the source's. For a run,
/// SerialInterval is the time between the two infections.
/// </para>
/// </remarks>
/// <example>
/// <para>The links of a line list.</para>
/// <code>Import-ContactGraph examples/data/linelist.csv -DetectionTimeColumn onset | Get-TransmissionLink</code>
/// </example>
[Cmdlet(VerbsCommon.Get, "TransmissionLink", DefaultParameterSetName = nameof(Run))]
[OutputType(RowType)]
public sealed class GetTransmissionLinkCommand : ChainsCmdlet
{
    private const string RowType = "EpiPS.TransmissionLink";

    private static readonly string[] s_own = ["Infector", "Infectee", "SerialInterval", "Problem"];

    private protected override void Process(ContactGraph tree) =>
        Process(Chains.Of(tree.WithColumns(tree.FindColumn("InfectionTime")! with { Name = NodeColumn.DetectionTime })));

    private protected override void Process(Chains chains)
    {
        var names = new EpiPS.Formats.UniqueNames(s_own);
        string[] columns = [.. s_own, .. chains.Table.Columns.Select(column => names.Take(column.Name))];
        WriteAll(chains.Links.Select((link, place) =>
        {
            object?[] values =
            [
                chains.Graph.Ids[link.Source], chains.Graph.Ids[link.Target],
                chains.IntervalOf(link) is not double.NaN and var interval ? interval : null,
                chains.Problems[place], .. chains.Table.Columns.Select(column => column[link.Row]),
            ];
            return columns.Zip(values).Aggregate(Row.Create(RowType), (row, cell) => row.With(cell.First, cell.Second));
        }));
    }
}
