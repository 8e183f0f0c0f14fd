using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A part of a schedule, which lasts until before End, and the highest value within it.</summary>
internal readonly record struct Stretch(long Number, double End, double Highest, bool IsConstant);

/// <summary>
/// A schedule as numbered stretches of time, in each of which it moves one way. Engines draw at a stretch's highest value and
/// keep a share, which is exact.
/// </summary>
internal abstract class SchedulePath
{
    public abstract bool CanExceedOne { get; }

    public Stretch StretchAt(double time)
    {
        long number = NumberAt(time);
        (double first, double last) = Ends(number);
        return new(number, StartOf(number + 1), Math.Max(first, last), first == last);
    }

    public double FactorAt(double time) => Factor(NumberAt(time), time);

    /// <summary>Whether the factor is 0 at this time and for ever after.</summary>
    public virtual bool IsZeroFrom(double time) => false;

    /// <summary>The path of one run. Only a random one has state of its own.</summary>
    public virtual SchedulePath ForRun(RandomKey run, double start) => this;

    /// <summary>The path with the same past, for a fork at this time.</summary>
    public virtual SchedulePath Fork(RandomKey key, double time) => this;

    protected abstract double StartOf(long stretch);

    /// <summary>The stretch of a time, give or take one for rounding.</summary>
    protected abstract long Guess(double time);

    /// <summary>The factor as the stretch begins, and as it is about to end.</summary>
    protected abstract (double First, double Last) Ends(long stretch);

    protected abstract double Factor(long stretch, double time);

    protected long NumberAt(double time)
    {
        long number = Guess(time);
        return StartOf(number) > time ? number - 1 : StartOf(number + 1) <= time ? number + 1 : number;
    }
}
