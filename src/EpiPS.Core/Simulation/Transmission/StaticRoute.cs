using System.Runtime.CompilerServices;
using EpiPS.Graphs;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Transmission;

/// <summary>A Poisson process of one rate on every edge of a static graph.</summary>
internal sealed class StaticRoute(Adjacency graph, double usualRate) : Route
{
    private readonly int[] _offsets = graph.Offsets;
    private readonly int[] _neighbors = graph.Neighbors;

    public override double Pace => graph.NodeCount / (usualRate * _neighbors.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Schedule(
        int source, double onset, double duration, double rate, ref RandomStream random, AttemptList attempts)
    {
        int first = _offsets[source];
        int end = _offsets[source + 1];
        int[] neighbors = _neighbors;
        Span<Attempt> room = attempts.Reserve(end - first);
        RandomStream draws = random;
        int count = 0;
        for (var exposure = new Exposure(first, end, rate, duration); exposure.MoveNext(ref draws);)
        {
            room[count++] = new(onset + exposure.Delay, neighbors[exposure.Edge], source);
        }

        attempts.Count += count;
        random = draws;
    }

    public override double Retry(in Attempt attempt, double rate, ref RandomStream random) =>
        attempt.Time + random.NextExponential() / rate;

    /// <summary>
    /// How many edges of a person transmit is a coin toss to the processor. So everyone makes one draw in each round, those who
    /// are done drop out without a branch, and the neighbours are looked up last, once their rows have been fetched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public override void Schedule(Span<Infective> batch, AttemptList attempts)
    {
        int[] offsets = _offsets;
        int[] neighbors = _neighbors;
        Span<Exposure> exposures = stackalloc Exposure[batch.Length];
        Span<int> drawing = stackalloc int[batch.Length];
        for (int i = 0; i < batch.Length; i++)
        {
            int first = offsets[batch[i].Node];
            int end = offsets[batch[i].Node + 1];
            Hardware.Prefetch(neighbors, first);
            Hardware.Prefetch(neighbors, end - 1);
            exposures[i] = new(first, end, batch[i].Rate, batch[i].Duration);
            drawing[i] = i;
        }

        int before = attempts.Count;
        Span<double> draws = stackalloc double[batch.Length];
        while (!drawing.IsEmpty)
        {
            Draw(batch, drawing, draws);
            int count = Advance(batch, exposures, drawing, draws, attempts.Reserve(drawing.Length));
            attempts.Count += count;
            drawing = drawing[..count];
        }

        foreach (ref Attempt attempt in attempts.Items[before..])
        {
            attempt = attempt with { Target = neighbors[attempt.Target] };
        }
    }

    // As two short loops, each keeps its values in registers, and the processor overlaps more of their rounds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(Span<Infective> batch, ReadOnlySpan<int> drawing, Span<double> draws)
    {
        for (int place = 0; place < drawing.Length; place++)
        {
            draws[place] = batch[drawing[place]].Random.NextExponential();
        }
    }

    /// <summary>Writes an attempt, with its edge as the target, for each who transmits, and keeps only those drawing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Advance(
        ReadOnlySpan<Infective> batch, Span<Exposure> exposures, Span<int> drawing, ReadOnlySpan<double> draws,
        Span<Attempt> room)
    {
        int count = 0;
        for (int place = 0; place < drawing.Length; place++)
        {
            int i = drawing[place];
            ref readonly Infective one = ref batch[i];
            ref Exposure exposure = ref exposures[i];
            int transmits = exposure.MoveBy(draws[place]) ? 1 : 0;
            room[count] = new(one.Onset + exposure.Delay, exposure.Edge, one.Node);
            drawing[count] = i;
            count += transmits;
        }

        return count;
    }
}
