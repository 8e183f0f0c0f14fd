namespace EpiPS.Theory;

/// <summary>
/// Tran's measure-valued limit: Volz's variables, then μ^SI and μ^SR by number of susceptible neighbours. A new case's other
/// edges each lead to a susceptible with the chance p^S, and every edge to the susceptible is lost when that person is infected.
/// </summary>
internal sealed class MeasureSystem : VolzSystem
{
    /// <summary>The work of a step grows with the square of the largest degree.</summary>
    private const int LargestDegree = 600;

    /// <summary>The degrees that together hold less than this share of the edges are left out of the three laws.</summary>
    private const double Tail = 1e-10;

    /// <summary>P(k) for every k from 0.</summary>
    private readonly double[] _law;

    public MeasureSystem(OdeRates rates, DegreeLaw degrees, double initialFraction)
        : base(rates, degrees, initialFraction)
    {
        int kept = degrees.Degrees.Length;
        for (
            double lost = 0;
            kept > 1 && (lost += degrees.Degrees[kept - 1] * degrees.Probabilities[kept - 1]) < Tail * degrees.Mean;
)
        {
            kept--;
        }

        if (!(degrees.Degrees[kept - 1] <= LargestDegree))
        {
            throw new EpiException(
                "DegreeTooLarge",
                $"The measure-valued limit takes degrees up to {LargestDegree}, and these reach {degrees.Degrees[kept - 1]}. "
                    + $"Bound the law with max=, or use -Method Volz.",
                EpiErrorKind.LimitExceeded);
        }

        _law = new double[degrees.Degrees[kept - 1] + 1];
        for (int i = 0; i < kept; i++)
        {
            _law[degrees.Degrees[i]] = degrees.Probabilities[i];
        }

        Start =
        [
            .. base.Start,
            .. Thin(Array.ConvertAll(_law, share => initialFraction * share), 1 - initialFraction),
            .. new double[_law.Length],
        ];
    }

    public override double[] Start { get; }

    public override void Slopes(double[] state, double[] slopes)
    {
        base.Slopes(state, slopes);
        double hazard = Rates.Transmission * state[InfectiousShare];
        double fromOutside = hazard * Degrees.At(state[Theta]).ExcessDegree;
        double[] arriving = Thin(
            [.. Susceptible(state).Select((share, degree) => hazard * degree * share).Skip(1), 0],
            state[SusceptibleShare]);
        for (int count = 0; count < _law.Length; count++)
        {
            int infectious = Count + count;
            int removed = Count + _law.Length + count;
            double Shift(int at) => (count + 1 < _law.Length ? (count + 1) * state[at + 1] : 0) - count * state[at];
            slopes[infectious] =
                arriving[count] + (Rates.Transmission + fromOutside) * Shift(infectious) - Rates.Recovery * state[infectious];
            slopes[removed] = fromOutside * Shift(removed) + Rates.Recovery * state[infectious];
        }
    }

    public override MeasurePoint Describe(double[] state) =>
        new(base.Describe(state), [.. Susceptible(state)], state[Count..(Count + _law.Length)], state[(Count + _law.Length)..]);

    /// <summary>
    /// The measure of the number kept when each of k is kept with this chance: Horner's rule on Σ m_k·(1 − p + p·z)^k.
    /// </summary>
    private static double[] Thin(double[] measure, double chance)
    {
        var thinned = new double[measure.Length];
        for (int count = measure.Length - 1; count >= 0; count--)
        {
            for (int kept = measure.Length - 1 - count; kept > 0; kept--)
            {
                thinned[kept] = (1 - chance) * thinned[kept] + chance * thinned[kept - 1];
            }

            thinned[0] = (1 - chance) * thinned[0] + measure[count];
        }

        return thinned;
    }

    private IEnumerable<double> Susceptible(double[] state) =>
        _law.Select((share, degree) => (1 - InitialFraction) * share * Math.Pow(state[Theta], degree));
}
