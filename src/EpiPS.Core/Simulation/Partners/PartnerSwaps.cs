using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Partners change and degrees stay: two random edges break at once, and their four ends pair anew. Loops and repeated pairs can
/// arise, as in the configuration model. This is the dynamic fixed-degree model of Miller, Slim and Volz.
/// </summary>
internal sealed class PartnerSwaps : PartnerNetwork
{
    /// <summary>Person v owns the ends from _first[v] until before _first[v + 1].</summary>
    private readonly int[] _first;

    /// <summary>For each end, its person. An odd total gets one more, which belongs to −1.</summary>
    private readonly int[] _owners;

    /// <summary>For each end, the other of its edge.</summary>
    private readonly int[] _mates;
    private readonly double _meanWait;

    public PartnerSwaps(PersonOutbreak outbreak, int layer, PartnerSwaps? earlier)
        : base(outbreak, layer, earlier)
    {
        var model = (NetworkModel)outbreak.Simulator.Model;
        Adjacency? graph = model.Graph?.ModelLayers[layer].Edges!.Adjacency;
        _first = earlier?._first ?? graph?.Offsets
            ?? Transmission.PairingRoute.DrawEnds(model.PopulationSize, model.Mixing.Degrees!, ref Random);
        _owners = earlier?._owners ?? OwnersOf(_first);
        _mates = earlier is not null ? [.. earlier._mates] : graph is null ? RandomMates(_owners.Length, ref Random) : MatesOf(
            graph);

        // A swap takes two of the edges, each of which has two ends.
        _meanWait = 4 / (model.PartnerChangeRateOf(layer) * _mates.Length);
        Next = outbreak.Time + Random.NextExponential() * _meanWait;
    }

    public override bool LinksSites => true;

    public override int Slots(int node) => _first[node + 1] - _first[node];

    public override int Partner(int node, int slot) => _owners[_mates[_first[node] + slot]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Step(double time)
    {
        int end = Random.NextIndex(_mates.Length);
        int other = Random.NextIndex(_mates.Length);
        int mate = _mates[end];
        int otherMate = _mates[other];
        if (other != end && other != mate)
        {
            Remember(_owners[end], _owners[mate], time);
            Remember(_owners[other], _owners[otherMate], time);
            _mates[end] = other;
            _mates[other] = end;
            _mates[mate] = otherMate;
            _mates[otherMate] = mate;
        }

        Next = time + Random.NextExponential() * _meanWait;
    }

    private static int[] OwnersOf(int[] first)
    {
        var owners = new int[first[^1] + first[^1] % 2];
        Array.Fill(owners, -1);
        for (int node = 0; node + 1 < first.Length; node++)
        {
            owners.AsSpan(first[node]..first[node + 1]).Fill(node);
        }

        return owners;
    }

    private static int[] MatesOf(Adjacency graph)
    {
        // Rows are sorted, so a node's neighbours come to it in the order of its own row.
        int[] next = [.. graph.Offsets];
        return Array.ConvertAll(graph.Neighbors, neighbor => next[neighbor]++);
    }

    private static int[] RandomMates(int count, ref RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle<int>(order);
        var mates = new int[count];
        for (int place = 0; place < count; place++)
        {
            mates[order[place]] = order[place ^ 1];
        }

        return mates;
    }
}
