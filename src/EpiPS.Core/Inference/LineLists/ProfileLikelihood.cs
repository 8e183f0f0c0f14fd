using MathNet.Numerics.RootFinding;

namespace EpiPS.Inference;

// Estimates from a line list, each by maximum likelihood: OffspringFit, DelayFit, HouseholdFit and LayerRateFit. InfectorFit says
// who may have infected whom. The first three have two parameters and use ProfileLikelihood; the last two have a rate for each
// layer and use AdditiveHazards.

/// <summary>The maximum of a likelihood of two parameters within bounds, and the intervals of its profiles.</summary>
internal sealed class ProfileLikelihood
{
    private const double BoundAccuracy = 1e-6;

    /// <summary>Half of χ²'s 95% point: the fall in the log likelihood at the ends of an interval.</summary>
    public const double Fall = 1.920729410347062;

    private const int Sections = 36;

    private readonly Func<double, double, double> _logLikelihood;
    private readonly (double Low, double High)[] _bounds;

    public ProfileLikelihood(
        Func<double, double, double> logLikelihood, (double Low, double High) first, (double Low, double High) second)
    {
        _logLikelihood = (one, other) =>
            logLikelihood(one, other) is var value && double.IsFinite(value) ? value : -double.MaxValue;
        _bounds = [first, second];
        double best = Peak(value => Profile(0, value), first);
        Best = [best, Peak(value => _logLikelihood(best, value), second)];
        Maximum = _logLikelihood(Best[0], Best[1]);
    }

    public double[] Best { get; }

    public double Maximum { get; }

    /// <summary>The central 95%. An end that the data do not limit is infinite.</summary>
    public (double Lower, double Upper) Interval(int parameter)
    {
        double Excess(double value) => Math.Max(Profile(parameter, value) - Maximum + Fall, -1000);
        double End(double bound, double unlimited) => Excess(bound) >= 0
            ? unlimited
            : Brent.TryFindRoot(Excess, Math.Min(bound, Best[parameter]), Math.Max(bound, Best[parameter]), BoundAccuracy, 100,
                out double root) ? root : Best[parameter];
        return (End(_bounds[parameter].Low, double.NegativeInfinity), End(_bounds[parameter].High, double.PositiveInfinity));
    }

    /// <summary>
    /// A coarse scan, and then golden sections. The library's search leaves its bounds, and fails where the likelihood is 0.
    /// </summary>
    private static double Peak(Func<double, double> function, (double Low, double High) bounds)
    {
        const int scanned = 8;
        double width = (bounds.High - bounds.Low) / scanned;
        double middle = Enumerable.Range(0, scanned + 1).Select(place => bounds.Low + place * width).MaxBy(function);
        double low = Math.Max(bounds.Low, middle - width);
        double high = Math.Min(bounds.High, middle + width);
        double ratio = (Math.Sqrt(5) - 1) / 2;
        double inner = low + ratio * (high - low);
        double atInner = function(inner);
        for (int section = 0; section < Sections; section++)
        {
            double probe = inner - low > high - inner ? low + ratio * (inner - low) : high - ratio * (high - inner);
            double atProbe = function(probe);
            if (atProbe > atInner)
            {
                (inner, probe, atInner) = (probe, inner, atProbe);
            }

            (low, high) = probe < inner ? (probe, high) : (low, probe);
        }

        return inner;
    }

    private double Profile(int parameter, double value)
    {
        double At(double other) => parameter == 0 ? _logLikelihood(value, other) : _logLikelihood(other, value);
        return At(Peak(At, _bounds[1 - parameter]));
    }
}
