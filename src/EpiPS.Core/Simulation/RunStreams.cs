using System.Runtime.CompilerServices;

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

    /// <summary>What a person draws on entering a compartment: the wait, then whom they would infect and when.</summary>
    /// <param name="stay">How many times the person has changed compartment, this time included.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Stay(int node, int stay) => ((long)stay << 32) + node;
}
