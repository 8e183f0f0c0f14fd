using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>A detected case keeps only a share of its transmission, until that infection ends.</summary>
internal sealed class Isolations : Process
{
    /// <summary>
    /// For each person who was isolated: one more than the number of that infection, and a bit for each measure that did.
    /// </summary>
    private readonly PersonMap<(int Stamp, uint Measures)> _isolated = new();

    /// <summary>By bit: the share of transmission that is left, in the layers that the measure covers.</summary>
    private (double Share, bool[]? Layers)[] _effects = [];
    private int _count;

    public override bool BlocksContacts => true;

    public override void Begin(Process? earlier)
    {
        var parent = (Isolations?)earlier;
        _isolated.Begin(Outbreak.Simulator.People, parent?._isolated);
        _count = parent?._count ?? 0;
        _effects = parent?._effects ?? Array.ConvertAll(Outbreak.Plan.Isolating, place =>
            Outbreak.Plan.Planned[place] is { Measure: Isolation isolation, Layers: var layers }
                ? (isolation.RemainingTransmission, layers)
                : (0, null));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnDetection(int measure, int node, double time)
    {
        int bit = Outbreak.Plan.Isolating.AsSpan().IndexOf(measure);
        if (bit < 0 || _effects[bit].Share == 1)
        {
            return;
        }

        uint before = MeasuresOn(node);
        _isolated[node] = (Outbreak.Census.Infections(node) + 1, before | (1u << bit));
        if (before == 0)
        {
            _count++;
            Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.Isolation));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Remaining(int source, int target, int layer, double time)
    {
        double share = 1;
        for (uint measures = MeasuresOn(source); measures != 0; measures &= measures - 1)
        {
            (double left, bool[]? layers) = _effects[BitOperations.TrailingZeroCount(measures)];
            share = layers?[layer] == false ? share : Hardware.Min(share, left);
        }

        return share;
    }

    public override bool CutsOff(int source, int target, int layer, double time) => Remaining(source, target, layer, time) == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prefetch(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly Event due in events)
        {
            Hardware.Prefetch(_isolated.Values, due.Source);
        }
    }

    public override Outcome Report(Outcome outcome) => outcome with { Isolations = _count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint MeasuresOn(int node)
    {
        (int stamp, uint measures) = _isolated[node];
        return stamp == Outbreak.Census.Infections(node) + 1 ? measures : 0;
    }
}
