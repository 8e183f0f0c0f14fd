using System.Runtime.CompilerServices;

namespace EpiPS.Simulation;

/// <summary>
/// Where people come and go, a run numbers its places, and the people in its changes, beyond the model's own. Each such number
/// belongs to the site that is its remainder, and has that site's attributes and contacts.
/// </summary>
internal static class Sites
{
    /// <param name="values">One for each of the model's people.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AtSiteOf<T>(this T[] values, int node) =>
        (uint)node < (uint)values.Length ? values[node] : values[node % values.Length];
}
