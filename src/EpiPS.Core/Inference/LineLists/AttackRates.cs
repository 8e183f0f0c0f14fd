using EpiPS.Graphs;

namespace EpiPS.Inference;

/// <summary>The share of a first case's contacts in one setting who fell ill after it, with its 95% interval.</summary>
public sealed record SecondaryAttackRate(string Layer, int Contacts, int Cases, double Rate, double Lower, double Upper);

internal static class AttackRates
{
    private const double Normal95 = 1.959963984540054;

    /// <summary>By a column of the listed links, which point from a case to a contact; or else by layer.</summary>
    public static IEnumerable<SecondaryAttackRate> Of(ContactGraph graph, string? groupBy)
    {
        double[] onsets = CaseTimes.Of(graph, null, "");

        // Those who were ill by the first case's onset were not at risk from it.
        (int Contacts, int Cases) Tally(int source, IEnumerable<int> contacts) => double.IsNaN(onsets[source])
            ? (0, 0)
            : contacts.Distinct().Where(contact => !(onsets[contact] <= onsets[source]))
                .Aggregate((0, 0), (sum, contact) => (sum.Item1 + 1, sum.Item2 + (double.IsNaN(onsets[contact]) ? 0 : 1)));
        if (groupBy is not null)
        {
            LinkTable table = LinkTable.Of(graph);
            NodeColumn column = Array.Find(table.Columns, one => one.Name.Equals(groupBy, StringComparison.OrdinalIgnoreCase))
                ?? throw new EpiException(
                "UnknownColumn",
                $"The links have no column '{groupBy}'. They have: {Require.List(table.Columns.Select(one => one.Name))}.",
                EpiErrorKind.NotFound);
            return table.In(graph).GroupBy(link => column.TextAt(link.Row) ?? "(missing)")
                .Select(setting => Describe(setting.Key, setting.GroupBy(link => link.Source, link => link.Target, Tally)));
        }

        ContactLayer[] layers = [.. graph.Layers.Where(layer => layer.HasNamedContacts)];
        IEnumerable<int> people = Enumerable.Range(0, graph.NodeCount);
        if (layers.Length == 0)
        {
            throw new EpiException(
                "NothingObserved",
                $"Attack rates need contacts who did not fall ill too. Import a list of contacts, "
                    + $"or add households with Add-ContactLayer.");
        }

        return layers.Select(layer => Describe(layer.Name, layer.Edges is { Adjacency: var edges }
            ? people.Select(node => Tally(node, edges[node].ToArray()))
            : people.GroupBy(node => layer.GroupOf(node)).Where(group => group.Key >= 0)
                .Select(group =>
                    Tally(group.MinBy(node => double.IsNaN(onsets[node]) ? double.MaxValue : onsets[node]), group))));
    }

    /// <summary>Wilson's interval, widened by how much more the first cases differ than chance would have them.</summary>
    private static SecondaryAttackRate Describe(string name, IEnumerable<(int Contacts, int Cases)> tallies)
    {
        (int Contacts, int Cases)[] sources = [.. tallies.Where(tally => tally.Contacts > 0)];
        int contacts = sources.Sum(source => source.Contacts);
        int cases = sources.Sum(source => source.Cases);
        if (contacts == 0)
        {
            return new(name, 0, 0, 0, 0, 1);
        }

        double rate = (double)cases / contacts;
        double spread = sources.Sum(source =>
            Math.Pow(source.Cases - rate * source.Contacts, 2)) * sources.Length / Math.Max(1, sources.Length - 1);
        double clustering = rate is > 0 and < 1 ? Math.Max(1, spread / (contacts * rate * (1 - rate))) : 1;
        double added = Normal95 * Normal95 * clustering / contacts;
        double half = Math.Sqrt(added * rate * (1 - rate) + added * added / 4);
        return new(name, contacts, cases, rate, Math.Max(0, (rate + added / 2 - half) / (1 + added)),
            Math.Min(1, (rate + added / 2 + half) / (1 + added)));
    }
}
