using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Finds cases some time after their onset, if they are still infectious, and tells the other processes. One uniform draw for
/// each infection serves all measures, so that those with the same probability find the same cases.
/// </summary>
internal sealed class Detections : Process
{
    /// <summary>For a fork: each case's onset, and the key of its draws.</summary>
    private readonly PersonMap<(double Onset, RandomKey Key)> _cases = new();

    public override bool WatchesOnsets => true;

    public override void Begin(Process? earlier)
    {
        _cases.Clear(Outbreak.CanFork ? Outbreak.Simulator.People : 0);
        if (earlier is not Detections parent || Outbreak.Plan.Detectors.Length == 0)
        {
            return;
        }

        foreach (int node in Outbreak.Census.Touched.Where(Outbreak.IsInfectious))
        {
            // Draws until the same measures have found the case. On average that takes as many tries as there are such pasts.
            (double onset, RandomKey past) = parent._cases[node];
            bool IsFound(Detector detector, RandomKey key) => TimeOf(detector, onset, key) <= Outbreak.Time;
            RandomKey key = KeyOf(node);
            while (!Array.TrueForAll(Outbreak.Plan.Detectors, detector => IsFound(detector, key) == IsFound(detector, past)))
            {
                key = key[-1];
            }

            Queue(node, onset, key, after: Outbreak.Time, double.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void OnOnset(int node, double time, double latest) =>
        Queue(node, time, KeyOf(node), after: double.NegativeInfinity, Hardware.Min(latest, double.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Handle(in Event due)
    {
        if (Outbreak.Census.Infections(due.Source) == due.Stamp && Outbreak.IsInfectious(due.Source))
        {
            Outbreak.Detect(measure: due.Target, due.Source, due.Time);
        }
    }

    /// <summary>Infinity if the measure misses the case.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TimeOf(in Detector detector, double onset, RandomKey key)
    {
        double delay = detector.Delay;
        if (detector.DelayLaw is { } law)
        {
            RandomStream random = key[detector.DelayStream].Stream();
            delay = law.Draw(ref random);
        }

        return onset + delay + Hardware.Lateness(key.Stream().NextDouble() < detector.Probability ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RandomKey KeyOf(int node) =>
        Outbreak.Key[RunStreams.Detection][RunStreams.Stay(node, Outbreak.Census.Infections(node))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(int node, double onset, RandomKey key, double after, double latest)
    {
        if (Outbreak.CanFork)
        {
            _cases[node] = (onset, key);
        }

        foreach (ref readonly Detector detector in Outbreak.Plan.Detectors.AsSpan())
        {
            double time = TimeOf(detector, onset, key);
            if (time > after & time <= latest)
            {
                Outbreak.Schedule(this, time, node, detector.Measure, Outbreak.Census.Infections(node));
            }
        }
    }
}
