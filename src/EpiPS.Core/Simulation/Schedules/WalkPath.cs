using EpiPS.Randomness;

namespace EpiPS.Simulation;

/// <summary>A factor that is 1 as a run starts, and whose logarithm then takes a normal step at even intervals.</summary>
/// <param name="number">
/// Tells this walk from the model's others. The layers that share one each follow it with the same draws.
/// </param>
internal sealed class WalkPath(double deviation, double step, int number) : SchedulePath
{
    /// <summary>The walk is held here, where rates are still finite and an outbreak is long over.</summary>
    private const double Highest = 1e12;

    private List<double> _factors = [1];
    private RandomKey _key;
    private double _start;

    public override bool CanExceedOne => deviation > 0;

    public override SchedulePath ForRun(RandomKey run, double start) =>
        new WalkPath(deviation, step, number) { _key = run[RunStreams.RandomWalk][number], _start = start };

    public override SchedulePath Fork(RandomKey key, double time)
    {
        long present = NumberAt(time);
        Factor(present, time);
        var fork = (WalkPath)ForRun(key, _start);
        fork._factors = _factors[..(int)(present + 1)];
        return fork;
    }

    protected override double StartOf(long stretch) => _start + stretch * step;

    protected override long Guess(double time) => (long)Math.Floor((time - _start) / step);

    protected override (double First, double Last) Ends(long stretch) => (Factor(stretch, 0), Factor(stretch, 0));

    protected override double Factor(long stretch, double time)
    {
        Require.Memory(stretch * 2.0 * sizeof(double), static () => "A random walk with so short a -Step");
        while (_factors.Count <= stretch)
        {
            _factors.Add(Math.Min(Highest, _factors[^1] * Math.Exp(deviation * _key[_factors.Count].Stream().NextNormal())));
        }

        return _factors[(int)stretch];
    }
}
