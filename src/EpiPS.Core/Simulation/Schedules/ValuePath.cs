namespace EpiPS.Simulation;

/// <summary>Steps or ramps between given values, once or again in each period. Stretch 0 begins at the first time.</summary>
internal sealed class ValuePath(double[] times, double[] values, bool isLinear, double? period) : SchedulePath
{
    public override bool CanExceedOne { get; } = values.Max() > 1;

    public override bool IsZeroFrom(double time) =>
        period is null ? time >= times[^1] && values[^1] == 0 : Array.TrueForAll(values, value => value == 0);

    protected override double StartOf(long stretch) => period switch
    {
        { } length => times[Place(stretch)] + (stretch - Place(stretch)) / times.Length * length,
        _ when stretch < 0 => double.NegativeInfinity,
        _ => stretch < times.Length ? times[stretch] : double.PositiveInfinity,
    };

    protected override long Guess(double time)
    {
        double cycles = period is { } length ? Math.Floor((time - times[0]) / length) : 0;
        return (long)cycles * times.Length + Search.FirstAbove(times, time - cycles * (period ?? 0)) - 1;
    }

    protected override (double First, double Last) Ends(long stretch)
    {
        if (period is null && stretch < 0)
        {
            return (1, 1);
        }

        bool moves = isLinear && (period is not null || stretch < times.Length - 1);
        return (values[Place(stretch)], values[Place(moves ? stretch + 1 : stretch)]);
    }

    protected override double Factor(long stretch, double time)
    {
        (double first, double last) = Ends(stretch);
        return first == last ? first : first + (last - first) * (time - StartOf(stretch)) / (StartOf(stretch + 1) - StartOf(
            stretch));
    }

    private long Place(long stretch) => (stretch % times.Length + times.Length) % times.Length;
}
