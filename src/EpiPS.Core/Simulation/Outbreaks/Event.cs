using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>In the order in which simultaneous events happen: a contact at the moment of recovery still transmits.</summary>
internal enum EventKind : byte
{
    /// <summary>One of a process's own, such as a detection.</summary>
    Process,

    /// <summary>A stretch of a schedule begins for an infectious person.</summary>
    Stretch,
    Attempt,

    /// <summary>An attempt of those that a schedule above 1 adds.</summary>
    ExtraAttempt,
    Exit,
}

/// <summary>Something that is due to happen.</summary>
/// <param name="Index">The channel of an attempt, the transition of an exit, or the process.</param>
/// <param name="Target">Whom an attempt reaches. A process uses it as it likes.</param>
/// <param name="Stamp">The source's stay. The event lapses when that is over.</param>
/// <param name="Until">When the source's stay will end, after which an attempt is not repeated.</param>
internal record struct Event(double Time, double Until, int Source, int Target, int Stamp, ushort Index, EventKind Kind)
{
    /// <summary>An order that depends on nothing but the two events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsBefore(in Event other) => Time < other.Time || (Time == other.Time && WinsTie(other));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly bool WinsTie(in Event other) =>
        (Kind, Source, Index, Target).CompareTo((other.Kind, other.Source, other.Index, other.Target)) < 0;
}
