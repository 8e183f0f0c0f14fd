using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace EpiPS.Theory;

/// <summary>
/// The early outbreak on a configuration network: a case infects each of its other neighbours with its own chance.
/// </summary>
internal sealed class BranchingProcess
{
    private const double NegligibleTerm = 1e-22;
    private const double CertaintyGap = 1e-14;
    private const double RootAccuracy = 1e-13;

    /// <summary>The offspring law is listed up to this number.</summary>
    public const int MostOffspring = 100;

    /// <summary>A reproduction number this near 1 is the critical point.</summary>
    private const double Critical = 1e-9;

    private readonly DegreeLaw _degrees;
    private readonly Infectivity _infectivity;
    private readonly double _unprotected;

    /// <summary>The chance that the line of a case who was infected along an edge never ends.</summary>
    private readonly double _survival;

    /// <param name="unprotected">The share of people, at random, who can be infected.</param>
    public BranchingProcess(DegreeLaw degrees, Infectivity infectivity, double unprotected)
    {
        _degrees = degrees;
        _infectivity = infectivity;
        _unprotected = unprotected;
        _survival = LargestFixedPoint(survival => Expectation(chance => degrees.Excess.AnySucceeds(chance * survival)));
        EpidemicProbability = Math.Min(1, Expectation(chance => degrees.AnySucceeds(chance * _survival)));

        // Looking backward, each neighbour has a period of its own, so only the mean chance matters.
        double mean = unprotected * infectivity.Mean;
        AttackRate =
            unprotected
            * Math.Min(1, degrees.AnySucceeds(mean * LargestFixedPoint(reached => degrees.Excess.AnySucceeds(mean * reached))));
    }

    public double EpidemicProbability { get; }

    public double AttackRate { get; }

    /// <summary>
    /// Given that it dies out, an outbreak is a subcritical process. Null where its mean is infinite or it never dies out.
    /// </summary>
    public double? MeanMinorSize
    {
        get
        {
            double first =
                (1 - _survival)
                * Expectation(chance => chance * _degrees.Slope(1 - chance * _survival))
                / (1 - EpidemicProbability);
            double later = Expectation(chance => chance * _degrees.Excess.Slope(1 - chance * _survival));
            return EpidemicProbability > 1 - Tolerances.Tie || (later > 1 - Critical && first > 0)
                ? null
                : 1 + (first > 0 ? first / (1 - later) : 0);
        }
    }

    /// <summary>The chance that a case other than the first infects 0, 1, 2, ... others.</summary>
    public double[] Offspring()
    {
        DegreeLaw others = _degrees.Excess;
        var law = new double[Math.Min(MostOffspring, others.Degrees[^1]) + 1];
        foreach ((double own, double weight) in _infectivity.Points)
        {
            double chance = Math.Min(1, own * _unprotected);
            double odds = chance / (1 - chance);
            for (int i = 0; i < others.Degrees.Length && others.Degrees[i] * chance < 3 * MostOffspring; i++)
            {
                // Outward from the mode, so that nothing underflows on the way.
                int edges = others.Degrees[i];
                int top = Math.Min(edges, law.Length - 1);
                int mode = Math.Min(top, (int)((edges + 1) * chance));
                double peak = weight * others.Probabilities[i] * Binomial.PMF(chance, edges, mode);
                double term = peak;
                for (int count = mode; count <= top && term > NegligibleTerm; term *= odds * (edges - count) / ++count)
                {
                    law[count] += term;
                }

                term = peak;
                for (int count = mode; count > 0 && (term *= count / (odds * (edges - count + 1))) > NegligibleTerm;)
                {
                    law[--count] += term;
                }
            }
        }

        return law;
    }

    /// <summary>Of a concave map of [0, 1] that fixes 0.</summary>
    private static double LargestFixedPoint(Func<double, double> map) =>
        map(1) > 1 - CertaintyGap ? 1
        : map(Precision.DoublePrecision) / Precision.DoublePrecision <= 1 + Critical ? 0
        : Brent.FindRoot(x => map(x) / x - 1, Precision.DoublePrecision, 1, RootAccuracy, 500);

    private double Expectation(Func<double, double> function) =>
        _infectivity.Expectation(chance => function(chance * _unprotected));
}
