namespace EpiPS.Theory;

/// <summary>
/// Classes of people who differ only in their number of contacts k, and meet in proportion to it: S_k′ = −β·k·S_k·Θ, where Θ is
/// the share of all contacts that are the infectious'. With one class this is mass action.
/// </summary>
internal sealed class MeanFieldSystem(OdeRates rates, (double Contacts, double Share)[] classes, double initialFraction)
    : OdeSystem(initialFraction)
{
    // After the count of infections, each class has S, E, I and R as fractions of its own people.
    private const int Stages = 4;

    private readonly double _meanContacts = classes.Sum(kind => kind.Contacts * kind.Share);

    public override double[] Start { get; } =
    [initialFraction, .. classes.SelectMany(_ => (double[])[1 - initialFraction, 0, initialFraction, 0])];

    public override void Slopes(double[] state, double[] slopes)
    {
        double pressure = _meanContacts == 0 ? 0 : rates.Transmission * Total(state, 2, byContacts: true) / _meanContacts;
        slopes[0] = 0;
        for (int kind = 0, at = 1; kind < classes.Length; kind++, at += Stages)
        {
            double infections = pressure * classes[kind].Contacts * state[at];
            double onsets = rates.Onset * state[at + 1] ?? infections;
            double recoveries = rates.Recovery * state[at + 2];
            double returns = rates.ReturnsToSusceptible ? recoveries : rates.Waning * state[at + 3] ?? 0;
            slopes[at] = returns - infections;
            slopes[at + 1] = infections - onsets;
            slopes[at + 2] = onsets - recoveries;
            slopes[at + 3] = recoveries - returns;
            slopes[0] += classes[kind].Share * infections;
        }
    }

    public override OdePoint Describe(double[] state) =>
        new()
        {
            Susceptible = Total(state, 0),
            Exposed = Total(state, 1),
            Infectious = Total(state, 2),
            Removed = Total(state, 3),
        };

    private double Total(double[] state, int stage, bool byContacts = false)
    {
        double sum = 0;
        for (int kind = 0; kind < classes.Length; kind++)
        {
            sum += classes[kind].Share * (byContacts ? classes[kind].Contacts : 1) * state[1 + Stages * kind + stage];
        }

        return sum;
    }
}
