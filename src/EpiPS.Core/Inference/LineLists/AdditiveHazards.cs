using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Inference;

/// <summary>
/// Rates whose hazards add up: the log likelihood is Σ log(rates · pressure at each infection) − rates · exposure. It is concave,
/// and Newton's method finds its maximum among rates of 0 or more.
/// </summary>
internal sealed class AdditiveHazards
{
    private const double BoundAccuracy = 1e-3;
    private const double Ridge = 1e-6;
    private const int MostIterations = 200;
    private const double Converged = 1e-9;

    private readonly double[][] _pressures;
    private readonly double[] _exposures;

    /// <param name="pressures">For each infection, what each rate was multiplied by at that moment.</param>
    /// <param name="exposures">For each rate, that summed over all people's time at risk.</param>
    public AdditiveHazards(double[][] pressures, double[] exposures)
    {
        _pressures = pressures;
        _exposures = exposures;
        Rates = Array.ConvertAll(exposures, exposure => exposure > 0 ? pressures.Length / exposure / exposures.Length : 0);
        LogLikelihood = Maximize(Rates, held: -1);
    }

    public double[] Rates { get; }

    public double LogLikelihood { get; }

    /// <summary>The central 95%, by the profile of the likelihood.</summary>
    public (double Lower, double Upper) Interval(int rate)
    {
        if (_exposures[rate] == 0)
        {
            return (0, double.PositiveInfinity);
        }

        // The root of the fall is nearly straight, so its zero is found in few steps. The unit is the cases that the rate
        // accounts for.
        double Excess(double cases)
        {
            double[] rates = [.. Rates.Zip(_exposures, (own, exposure) => own > 0 || exposure == 0 ? own : 0.01 / exposure)];
            rates[rate] = cases / _exposures[rate];
            return Math.Sqrt(Math.Clamp(LogLikelihood - Maximize(rates, rate), 0, 1e6)) - Math.Sqrt(ProfileLikelihood.Fall);
        }

        double best = Rates[rate] * _exposures[rate];
        double End(int side)
        {
            double reach = 3 * Math.Sqrt(best + 1);
            while (best + side * reach > 0 && Excess(best + side * reach) < 0)
            {
                reach *= 3;
            }

            double far = Math.Max(0, best + side * reach);
            return Brent.TryFindRoot(Excess, Math.Min(far, best), Math.Max(far, best), BoundAccuracy, 60,
                out double root) ? root / _exposures[rate] : far / _exposures[rate];
        }

        return (End(-1), End(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double At(double[] rates)
    {
        double sum = -Vectors.Dot(rates, _exposures);
        foreach (double[] pressure in _pressures)
        {
            sum += Math.Log(Vectors.Dot(rates, pressure));
        }

        return sum;
    }

    /// <summary>Changes all the rates but the one that is held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Maximize(double[] rates, int held)
    {
        double value = At(rates);
        for (int iteration = 0; iteration < MostIterations && double.IsFinite(value); iteration++)
        {
            double[] slope = Array.ConvertAll(_exposures, exposure => -exposure);
            double[][] curvature = Array.ConvertAll(rates, _ => new double[rates.Length]);
            foreach (double[] pressure in _pressures)
            {
                double share = 1 / Vectors.Dot(rates, pressure);
                Vectors.AddScaled(slope, pressure, share);
                Vectors.AddOuter(curvature, pressure, share * share);
            }

            // In units of the cases that each rate accounts for. A little is added, since two layers may be hard to tell apart.
            int[] free =
                [.. Enumerable.Range(0, rates.Length)
                    .Where(one => one != held && _exposures[one] > 0 && (rates[one] > 0 || slope[one] > 0))];
            if (free.Length == 0)
            {
                break;
            }

            Vector<double> step = Matrix<double>.Build
                .Dense(free.Length, free.Length, (row, column) =>
                    curvature[free[Math.Max(row, column)]][free[Math.Min(row, column)]]
                    / _exposures[free[row]] / _exposures[free[column]]
                    + (row == column ? Ridge / _pressures.Length : 0))
                .Solve(Vector<double>.Build.Dense(free.Length, row => slope[free[row]] / _exposures[free[row]]));
            double[] next = [.. rates];
            double reached = double.NegativeInfinity;
            for (double length = 1; !(reached >= value) && length > Tolerances.Tie; length /= 2)
            {
                for (int place = 0; place < free.Length; place++)
                {
                    next[free[place]] = Math.Max(0, rates[free[place]] + length * step[place] / _exposures[free[place]]);
                }

                reached = At(next);
            }

            if (!(reached > value + Converged))
            {
                break;
            }

            next.CopyTo(rates, 0);
            value = reached;
        }

        return value;
    }
}
