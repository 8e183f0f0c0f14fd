namespace EpiPS.Theory;

/// <summary>
/// People and ordered pairs, with triples closed as [ASB] = κ·[AS][SB]/[S] and κ = E(K₁)/E(K). For SIR this is exact in the large
/// regular, Poisson and negative binomial networks.
/// </summary>
internal sealed class PairwiseSystem(OdeRates rates, DegreeLaw degrees, double initialFraction) : OdeSystem(initialFraction)
{
    private readonly double _closure = degrees.Mean > 0 ? degrees.Excess.Mean / degrees.Mean : 0;

    /// <summary>Infections, [S], [I], [R], [SS], [SI].</summary>
    public override double[] Start { get; } =
    [
        initialFraction, 1 - initialFraction, initialFraction, 0,
        degrees.Mean * (1 - initialFraction) * (1 - initialFraction), degrees.Mean * (1 - initialFraction) * initialFraction,
    ];

    public override void Slopes(double[] state, double[] slopes)
    {
        double healthyPairs = state[4];
        double mixedPairs = state[5];
        double infections = rates.Transmission * mixedPairs;
        double recoveries = rates.Recovery * state[2];
        double fromOutside = state[1] > 0 ? _closure * infections / state[1] : 0;
        double returning = rates.ReturnsToSusceptible ? rates.Recovery : 0;
        slopes[0] = infections;
        slopes[1] = returning * state[2] - infections;
        slopes[2] = infections - recoveries;
        slopes[3] = recoveries - returning * state[2];
        slopes[4] = 2 * (returning * mixedPairs - fromOutside * healthyPairs);
        slopes[5] = fromOutside * (healthyPairs - mixedPairs) - infections - rates.Recovery * mixedPairs
            + returning * (degrees.Mean - healthyPairs - 2 * mixedPairs);
    }

    public override OdePoint Describe(double[] state) =>
        new()
        {
            Susceptible = state[1],
            Infectious = state[2],
            Removed = state[3],
        };
}
