using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiPS.Graphs;

namespace EpiPS.Simulation.Transmission;

/// <summary>For contacts with a duration: the clock of each pair, which runs only while they are in contact.</summary>
internal sealed class OpenTimes
{
    private const int Near = 4;

    private readonly double[] _starts;
    private readonly double[] _ends;

    /// <summary>How long a contact's pair has been in contact by its end. Padded for one vector past the last.</summary>
    private readonly double[] _totals;

    private OpenTimes(ContactTimes times)
    {
        _starts = times.Starts;
        _ends = times.Ends!;
        _totals = new double[times.Count + Near];
        for (int edge = 0; edge < times.First.Length - 1; edge++)
        {
            double total = 0;
            for (int contact = times.First[edge]; contact < times.First[edge + 1]; contact++)
            {
                _totals[contact] = total += _ends[contact] - _starts[contact];
            }
        }
    }

    public static OpenTimes Of(ContactGraph graph) => graph.Derived(graph => new OpenTimes(graph.Contacts!));

    /// <summary>When a pair has been in contact for the needed time since another. Infinity if never.</summary>
    /// <param name="next">The pair's first contact that ends after that other time.</param>
    /// <param name="end">One past its last contact.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RunOut(int next, int end, double since, double needed)
    {
        double opens = Hardware.Max(_starts[next], since);
        double total = _totals[next] + (needed - (_ends[next] - opens));
        if (!(total < _totals[end - 1]))
        {
            return double.PositiveInfinity;
        }

        // Mostly the time runs out within a few contacts.
        uint later = Vector256.GreaterThan(Vector256.Create(_totals, next), Vector256.Create(total)).ExtractMostSignificantBits();
        int contact = next
            + (later != 0 ? BitOperations.TrailingZeroCount(later) : Search.FirstLater(_totals.AsSpan(next..end), total));
        return Hardware.Max(opens, _ends[contact] - (_totals[contact] - total));
    }
}
