using EpiPS.Execution;
using EpiPS.Randomness;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// One epidemic in progress. A <see cref="Simulator"/> is the checked model that all runs share; an outbreak is one run's state.
/// It can be advanced in any number of steps with the same result, and forked into another future. Its data live in the
/// <see cref="Workspace"/> that it was begun in, which can hold one outbreak at a time.
/// </summary>
/// <remarks>
/// <see cref="NetworkOutbreak"/> and the growth model's follow each person, and share <see cref="PersonOutbreak"/> and its
/// processes. <see cref="CountOutbreak"/> follows only numbers.
/// </remarks>
internal abstract class Outbreak
{
    /// <summary>Everything up to and including this time has happened.</summary>
    public double Time { get; protected set; }

    /// <summary>Plays what happens up to and including the time. What is due later stays queued.</summary>
    public abstract void AdvanceTo(double time);

    /// <summary>
    /// An outbreak with this one's past and a future drawn from the key. Each wait is drawn anew given the time already spent in
    /// it, so the fork has the distribution of an unbroken run. This one is left as it is.
    /// </summary>
    /// <param name="workspace">Not this outbreak's own.</param>
    /// <param name="changes">If given, receives the fork's changes.</param>
    public abstract Outbreak Fork(RandomKey key, Workspace workspace, List<Change>? changes = null);

    /// <summary>The run so far.</summary>
    public abstract Outcome Summarize();
}
