using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>The spontaneous ways out of a compartment, which compete: the shortest wait wins.</summary>
internal static class Clocks
{
    /// <returns>The winning transition and its wait, or −1 and infinity.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Transition, double Wait) Draw(Disease disease, int compartment, ref RandomStream random)
    {
        int winner = -1;
        double shortest = double.PositiveInfinity;
        foreach (int transition in disease.Waits[compartment])
        {
            double mean = disease.ExponentialMeans[transition];
            double wait =
                mean > 0 ? random.NextExponential() * mean : Math.Max(0, disease.Transitions[transition].Wait!.Draw(ref random));
            if (wait < shortest)
            {
                winner = transition;
                shortest = wait;
            }
        }

        return (winner, shortest);
    }

    /// <summary>The same for someone who entered at one time and was still there at another.</summary>
    /// <returns>The winning transition and its time, or −1 and infinity.</returns>
    public static (int Transition, double Time) DrawRest(
        Disease disease, int compartment, double entered, double now, ref RandomStream random)
    {
        int winner = -1;
        double earliest = double.PositiveInfinity;
        foreach (int transition in disease.Waits[compartment])
        {
            double time = disease.Transitions[transition].Wait!.DrawEnd(entered, now, ref random);
            if (time < earliest)
            {
                winner = transition;
                earliest = time;
            }
        }

        return (winner, earliest);
    }

    /// <summary>
    /// The people who have a clock or contacts to start at the beginning: everyone, if the first compartment can be left unaided.
    /// </summary>
    public static int[] Starters(bool isFirstLeft, Census census, int people) =>
        isFirstLeft ? [.. Enumerable.Range(0, people)] : [.. census.Touched];
}
