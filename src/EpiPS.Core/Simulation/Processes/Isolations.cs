using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>A detected case keeps only a share of its transmission, until that infection ends.</summary>
internal sealed class Isolations : Process
{
    /// <summary>
    /// For each person who was isolated: one more than the number of that infection, and the strictest measure so far.
    /// </summary>
    private readonly PersonMap<(int Stamp, int Measure)> _isolated = new();
    private double[] _shares = [];
    private int _count;

    public override bool BlocksContacts => true;

    public override void Start()
    {
        _isolated.Clear(Outbreak.Simulator.People);
        _shares = Array.ConvertAll(Outbreak.Plan.Measures, measure =>
            measure is ContactTracing ? 0 : (measure as Isolation)?.RemainingTransmission ?? 1);
        _count = 0;
    }

    public override void Resume(Process earlier)
    {
        var other = (Isolations)earlier;
        _isolated.CopyFrom(other._isolated, Outbreak.Simulator.People);
        _shares = other._shares;
        _count = other._count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnDetection(int measure, int node, double time)
    {
        double before = ShareOf(node);
        if (_shares[measure] >= before)
        {
            return;
        }

        _isolated[node] = (Outbreak.Census.Infections(node) + 1, measure);
        if (before == 1)
        {
            _count++;
            Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.Isolation));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Remaining(int source, int target, int layer, double time) => ShareOf(source);

    public override bool CutsOff(int source, int target, int layer, double time) => ShareOf(source) == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prefetch(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly Event due in events)
        {
            _isolated.Prefetch(due.Source);
        }
    }

    public override Outcome Report(Outcome outcome) => outcome with { Isolations = _count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ShareOf(int node)
    {
        (int stamp, int measure) = _isolated[node];
        return stamp == Outbreak.Census.Infections(node) + 1 ? _shares[measure] : 1;
    }
}
