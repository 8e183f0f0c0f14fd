using EpiPS.Graphs;
using EpiPS.Simulation;

namespace EpiPS.Cmdlets.Simulation;

/// <summary>Lists what happened in a run: who, when, what and by whom.</summary>
/// <remarks>
/// <para>
/// Events come in order of time. Source is the infector, or the detected case that led to a tracing or a dose; the first cases
/// have none. On a graph with layers, Layer says where a contact was. The run is replayed from its seed, so nothing had to be
/// stored.
/// </para>
/// </remarks>
/// <example>
/// <para>The first ten events of an outbreak.</para>
/// <code>
/// New-ContactGraph -Complete -NodeCount 30 | Invoke-SirSimulation -TransmissionRate 0.2 -RecoveryRate 1 -Seed 1 |
///     Get-EpiEvent | Select-Object -First 10
/// </code>
/// </example>
[Cmdlet(VerbsCommon.Get, "EpiEvent", DefaultParameterSetName = nameof(Run))]
[OutputType(typeof(EpiEvent))]
public sealed class GetEpiEventCommand : EachRunCmdlet
{
    /// <summary>Node attributes, such as age, to add as columns for the person of each event.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Attribute { get; set; }

    private protected override void Process(SimulationRun run)
    {
        ContactGraph? graph = Attribute is null ? run.Model.Graph : run.Model.RequiredGraph;
        NodeColumn[] columns = Array.ConvertAll(Attribute ?? [], name => graph!.Column(name, nameof(Attribute)));
        if (columns.FirstOrDefault(column => typeof(EpiEvent).GetProperties()
            .Any(own => own.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase))) is { } clash)
        {
            throw new EpiException(Require.Conflict, $"An event has a {clash.Name} of its own. Rename the attribute.");
        }

        foreach (EpiEvent one in run.ListEvents(Workspace))
        {
            int node = columns.Length > 0 ? graph!.Ids.IndexOf(one.Node) : -1;
            object row =
                Columns.Add(one, [.. columns.Select(column => KeyValuePair.Create(column.Name, node < 0 ? null : column[node]))]);
            if (graph is { IsLayered: true })
            {
                PSObject.AsPSObject(row).TypeNames.Insert(0, $"{typeof(EpiEvent).FullName}#Layer");
            }

            WriteObject(row);
        }
    }
}
