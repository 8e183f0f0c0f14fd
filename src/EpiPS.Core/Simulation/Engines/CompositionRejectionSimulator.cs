using System.Numerics;
using System.Runtime.CompilerServices;
using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Composition and rejection (St-Onge, Young, Hébert-Dufresne and Dubé). A person fires at their exit rate plus the transmission
/// rate times their degree, whatever state their neighbours are in, so a change updates one person only. People are grouped by
/// compartment and degree class; a draw picks a group, then a member, then a point within the group's highest rate. A point
/// beyond the member's own edges, or an attempt on someone who cannot catch it, changes nothing.
/// </summary>
internal sealed class CompositionRejectionSimulator : MarkovSimulator
{
    /// <summary>Degrees 0 .. 2³¹, in four classes to each doubling.</summary>
    private const int Classes = 128;

    /// <summary>Firings are drawn ahead, one for so many slots and up to a limit, so that their cache misses overlap.</summary>
    private const int CapacityPerFiring = 64, MostAhead = 48;

    /// <summary>For each compartment, the total rate of attempts on one edge.</summary>
    private readonly double[] _edgeRates;

    public CompositionRejectionSimulator(PreparedModel prepared)
        : base(prepared) => _edgeRates = [.. Disease.Spreads.Select(spreads => spreads.Sum(transition => Rates[transition]))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Run(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        Census census = workspace.Get<Census>();
        OutbreakStart.Drawn start = Start.Draw(key, workspace);
        census.Begin(Disease, People, start, changes);
        RateGroups groups = workspace.Get<RateGroups>();
        groups.Begin(People);
        var numbers = new int[Disease.Compartments.Length * Classes];
        foreach (int node in Clocks.Starters(Disease.Waits[0].Length > 0, census, People))
        {
            Place(groups, numbers, node, census[node]);
        }

        RandomStream random = key[RunStreams.Whole].Stream();
        Span<RateGroups.Firing> room = stackalloc RateGroups.Firing[MostAhead];
        bool thins = !Factors.AreEqual || Network.Weights is not null;
        double time = start.Time;
        double maxTime = Start.MaxTime;
        while (time <= maxTime && DrawAhead(groups, room, ref random) is { IsEmpty: false } firings)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            double meanWait = 1 / groups.TotalRate;
            foreach (ref readonly RateGroups.Firing firing in firings)
            {
                if (groups.IsUnsettled || (time += random.NextExponential() * meanWait) > maxTime)
                {
                    break;
                }

                RateGroups.Group group = groups.GroupOf(firing);
                (int node, int firstSlot, int degree) = group.Members[firing.Index];
                double edges = Edges(group.Compartment, firing.Point);
                Prefetch(census, groups, node);
                if (firing.Index >= group.Count || edges >= degree)
                {
                    continue;
                }

                var change = new Change(time, node, 0);
                if (firing.Point < ExitRates[group.Compartment])
                {
                    change = change with { Transition = Pick(Disease.Waits[group.Compartment], firing.Point) };
                }
                else
                {
                    int edge = Hardware.Truncate(edges);
                    int target = Network.Neighbors[firstSlot + edge];
                    double point = (edges - edge) * _edgeRates[group.Compartment];
                    Prefetch(census, groups, target);
                    change = new(time, target, Pick(Disease.Spreads[group.Compartment], point), node);
                    if (census[target] != Disease.Transitions[change.Transition].From
                        || (thins && random.NextDouble() >= SuccessChance(node, target, firstSlot + edge)))
                    {
                        continue;
                    }
                }

                census.Apply(change);
                Place(groups, numbers, change.Node, census[change.Node]);
            }
        }

        return census.Finish(Start.MaxTime);
    }

    /// <summary>What a change of this person would touch is on its way before the processor knows if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prefetch(Census census, RateGroups groups, int node)
    {
        census.Prefetch(node);
        groups.Prefetch(node);
        Hardware.Prefetch(Network.Offsets, node);
    }

    /// <summary>How many edges' attempts lie below a point. It is negative among the exits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Edges(int compartment, double point) => (point - ExitRates[compartment]) / _edgeRates[compartment];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<RateGroups.Firing> DrawAhead(RateGroups groups, Span<RateGroups.Firing> room, ref RandomStream random)
    {
        if (groups.IsUnsettled)
        {
            groups.Settle();
        }

        Span<RateGroups.Firing> firings =
            room[..Math.Min((groups.Capacity + CapacityPerFiring - 1) / CapacityPerFiring, room.Length)];
        groups.Draw(firings, ref random);
        foreach (ref readonly RateGroups.Firing firing in firings)
        {
            RateGroups.Group group = groups.GroupOf(firing);
            int edge = Hardware.Truncate(Hardware.Max(Edges(group.Compartment, firing.Point), 0));
            Hardware.Prefetch(Network.Neighbors, group.Members[firing.Index].FirstSlot + edge);
        }

        return firings;
    }

    /// <param name="numbers">For each compartment and degree class, the number of its group once it has one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(RateGroups groups, int[] numbers, int node, int compartment)
    {
        (int firstSlot, int degree) = _edgeRates[compartment] > 0 ? (Network.Offsets[node], Network.Degree(node)) : default;

        // Degrees share a class if, less one, they have the same length and the same first three bits.
        int below = Math.Max(degree - 1, 0);
        int shift = Math.Max(BitOperations.Log2((uint)below) - 2, 0);
        int degreeClass = (shift << 2) + (below >> shift);
        ref int number = ref numbers[compartment * Classes + degreeClass];
        long highest = ((below >> shift) + 1L) << shift;
        if (number == 0 && ExitRates[compartment] + _edgeRates[compartment] * highest is > 0 and var rate)
        {
            number = groups.Add(compartment, rate);
        }

        groups.Move(new(node, firstSlot, degree), number);
    }
}
