using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>The chance that an event at a uniform time within a bin has been reported by a later time.</summary>
internal sealed class DelayTable
{
    private const int PointsPerCell = 4;

    /// <summary>Reports that are still to come with less than this chance count as made.</summary>
    private const double Negligible = 1e-7;

    private readonly double _spacing;

    /// <summary>The integral of the delay's distribution function from 0, by midpoints.</summary>
    private readonly List<double> _integral = [0];

    /// <param name="longest">No longer delay is asked about.</param>
    public DelayTable(Distribution delay, double cell, double longest)
    {
        _spacing = cell / PointsPerCell;
        double reported = 0;
        while (Reach < longest + cell && reported < 1 - Negligible)
        {
            reported = delay.Cdf(Reach + _spacing / 2);
            _integral.Add(_integral[^1] + reported * _spacing);
        }
    }

    /// <summary>After this long, every report has been made.</summary>
    public double Reach => (_integral.Count - 1) * _spacing;

    public double ReportedBy(double time, double binStart, double binEnd) =>
        Math.Clamp((Integral(time - binStart) - Integral(time - binEnd)) / (binEnd - binStart), 0, 1);

    private double Integral(double lag)
    {
        if (lag <= 0 || lag >= Reach)
        {
            return lag <= 0 ? 0 : _integral[^1] + lag - Reach;
        }

        int below = Math.Min((int)(lag / _spacing), _integral.Count - 2);
        return _integral[below] + (lag / _spacing - below) * (_integral[below + 1] - _integral[below]);
    }
}
