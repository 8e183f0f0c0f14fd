using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Finds cases a fixed time after their onset, if they are still infectious, and tells the other processes. One uniform draw for
/// each infection serves all measures, so that those with the same probability find the same cases.
/// </summary>
internal sealed class Detections : Process
{
    /// <summary>For a fork: each case's onset and draw.</summary>
    private readonly PersonMap<(double Onset, double Draw)> _cases = new();

    public override bool WatchesOnsets => true;

    public override void Start() => _cases.Clear(Outbreak.CanFork ? Outbreak.Simulator.People : 0);

    public override void Resume(Process earlier)
    {
        _cases.Clear(Outbreak.Simulator.People);
        foreach (int node in Outbreak.Census.Touched.Where(Outbreak.IsInfectious))
        {
            // The measures whose time has passed have shown on which side of their probability the draw lies.
            (double onset, double draw) = ((Detections)earlier)._cases[node];
            (double low, double high) = (0, 1);
            foreach ((_, double probability, double delay) in Outbreak.Plan.Detections)
            {
                if (onset + delay <= Outbreak.Time)
                {
                    low = draw < probability ? low : Math.Max(low, probability);
                    high = draw < probability ? Math.Min(high, probability) : high;
                }
            }

            Queue(node, onset, low + (high - low) * Draw(node), after: Outbreak.Time, double.PositiveInfinity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnOnset(int node, double time, double latest) =>
        Queue(node, time, Draw(node), after: double.NegativeInfinity, latest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Handle(in Event due)
    {
        if (Outbreak.Census.Infections(due.Source) == due.Stamp && Outbreak.IsInfectious(due.Source)
            && Outbreak.Plan.Measures[due.Target].IsOnAt(due.Time))
        {
            Outbreak.Detect(measure: due.Target, due.Source, due.Time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Draw(int node) =>
        Outbreak.Key[RunStreams.Detection][RunStreams.Stay(node, Outbreak.Census.Infections(node))].Stream().NextDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(int node, double onset, double draw, double after, double latest)
    {
        if (Outbreak.CanFork)
        {
            _cases[node] = (onset, draw);
        }

        foreach ((int measure, double probability, double delay) in Outbreak.Plan.Detections)
        {
            if (draw < probability & onset + delay > after & onset + delay <= latest)
            {
                Outbreak.Schedule(this, onset + delay, node, measure, Outbreak.Census.Infections(node));
            }
        }
    }
}
