namespace EpiPS.Theory;

/// <summary>
/// Volz's equations where edges break at a rate and their ends pair anew (Miller, Slim and Volz, 2012). A new partner is
/// susceptible or infectious by those people's shares of all ends, towards which the shares of a susceptible's partners are
/// drawn.
/// </summary>
internal sealed class ChangingVolzSystem(OdeRates rates, DegreeLaw degrees, double initialFraction, double changeRate)
    : VolzSystem(rates, degrees, initialFraction)
{
    private const int InfectiousEnds = Count;

    public override double[] Start => [.. base.Start, InitialFraction];

    public override void Slopes(double[] state, double[] slopes)
    {
        base.Slopes(state, slopes);
        (_, double edges, double excess) = Degrees.At(state[Theta]);
        double susceptibleEnds = Degrees.Mean > 0 ? (1 - InitialFraction) * edges / Degrees.Mean : 0;
        slopes[InfectiousShare] += changeRate * (state[InfectiousEnds] - state[InfectiousShare]);
        slopes[SusceptibleShare] += changeRate * (susceptibleEnds - state[SusceptibleShare]);
        slopes[InfectiousEnds] = Rates.Transmission * state[InfectiousShare] * susceptibleEnds * (1 + excess)
            - Rates.Recovery * state[InfectiousEnds];
    }
}
