namespace EpiPS.Simulation;

/// <summary>A cosine around 1. Stretch 0 begins at the peak.</summary>
internal sealed class SeasonPath(double amplitude, double peak, double period) : SchedulePath
{
    /// <summary>An even number, so that the trough too lies between two stretches.</summary>
    private const int StretchesPerPeriod = 12;

    private readonly double _length = period / StretchesPerPeriod;

    public override bool CanExceedOne => amplitude > 0;

    protected override double StartOf(long stretch) => peak + stretch * _length;

    protected override long Guess(double time) => (long)Math.Floor((time - peak) / _length);

    protected override (double First, double Last) Ends(long stretch) =>
        (Factor(stretch, StartOf(stretch)), Factor(stretch, StartOf(stretch + 1)));

    protected override double Factor(long stretch, double time) => 1 + amplitude * double.CosPi(2 * (time - peak) / period);
}
