using System.Runtime.CompilerServices;
using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>
/// The indices that divide a run's key into streams. Each purpose has its own, so that changing one thing, such as adding an
/// intervention, leaves every other draw as it was.
/// </summary>
internal static class RunStreams
{
    public const long Start = -1;
    public const long Parameters = -2;
    public const long Vaccination = -3;
    public const long Detection = -4;
    public const long Attempts = -5;
    public const long Pairing = -6;
    public const long Reporting = -7;

    /// <summary>The one stream of a method that draws for the whole population at once.</summary>
    public const long Whole = -8;

    public const long Screening = -9;

    /// <summary>The attempts that a schedule above 1 adds.</summary>
    public const long Extra = -10;
    public const long Dispersion = -11;
    public const long Imports = -12;
    public const long RandomWalk = -13;

    /// <summary>Who it was, in a run that follows only counts.</summary>
    public const long Identities = -14;
    public const long Tracing = -15;
    public const long Waits = -16;
    public const long Testing = -17;
    public const long Demography = -18;
    public const long Partners = -19;

    /// <summary>Which of the living an attempt reaches.</summary>
    public const long Holders = -20;

    /// <summary>The gamma factor, of mean 1, on all the transmission of one of a person's infections.</summary>
    public static double DrawDispersion(RandomKey run, int node, int infection, double shape) =>
        run[Dispersion][Stay(node, infection)].Stream().NextGamma(shape) / shape;

    /// <summary>What a person draws on entering a compartment: the wait, then whom they would infect and when.</summary>
    /// <param name="stay">How many times the person has changed compartment, this time included.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Stay(int node, int stay) => ((long)stay << 32) + node;
}
