using EpiPS.Graphs;

namespace EpiPS.Simulation.Transmission;

/// <summary>A temporal graph's contacts in order of their start: all together, and person by person.</summary>
internal sealed class Timeline
{
    private Timeline(ContactGraph graph)
    {
        Contacts = [.. graph.Contacts!.All(graph.Adjacency).OrderBy(contact => contact.Start)];
        First = new int[graph.NodeCount + 1];
        foreach (Contact contact in Contacts)
        {
            First[contact.Source + 1]++;
            First[contact.Target + 1]++;
        }

        for (int node = 0; node < graph.NodeCount; node++)
        {
            First[node + 1] += First[node];
        }

        Starts = new double[First[^1]];
        Partners = new int[First[^1]];
        int[] next = First[..^1];
        foreach (Contact contact in Contacts)
        {
            Add(contact.Source, contact.Target, contact);
            Add(contact.Target, contact.Source, contact);
        }

        void Add(int node, int partner, Contact contact)
        {
            int place = next[node]++;
            Starts[place] = contact.Start;
            Partners[place] = partner;
        }
    }

    public Contact[] Contacts { get; }

    /// <summary>Person v's contacts are First[v] .. First[v + 1] of the arrays below.</summary>
    public int[] First { get; }

    public double[] Starts { get; }

    public int[] Partners { get; }

    public static Timeline Of(ContactGraph graph) => graph.Derived(graph => new Timeline(graph));
}
