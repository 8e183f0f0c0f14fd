using EpiPS.Simulation;
using EpiPS.Theory;

namespace EpiPS.Inference;

/// <summary>One simulated outbreak as a surrogate learns from it.</summary>
internal sealed record Example(double[] Inputs, int People, double[] Counts);

/// <summary>How each kind of surrogate draws a series.</summary>
internal abstract class SeriesSource
{
    private const double SolverTolerance = 1e-4;

    public abstract string Structure { get; }

    public static SeriesSource For(SurrogateState state) => state.Kind switch
    {
        SurrogateKind.Arimax => new ArimaxSource(state),
        SurrogateKind.Recurrent => new RecurrentSource(state),
        _ => new OdeSource(state),
    };

    /// <param name="opening">The first counts, if they are known already.</param>
    public abstract double[] Draw(EpidemicModel model, double[] opening, CountNoise noise);

    private sealed class OdeSource(SurrogateState state) : SeriesSource
    {
        private readonly OdeOptions _options = new()
        {
            Method = state.Kind == SurrogateKind.Volz ? OdeMethod.Volz : OdeMethod.Surrogate,
            Step = state.Step,
            Tolerance = SolverTolerance,
        };

        public override string Structure =>
            state.Kind == SurrogateKind.Volz ? "Volz's equations" : "Mass action with adjusted rates";

        public override double[] Draw(EpidemicModel model, double[] opening, CountNoise noise)
        {
            SirModel sir =
                model as SirModel
                ?? throw new EpiException(
                    SurrogateInputs.Unsuitable,
                    $"Differential equations stand in for New-SirModel's models only. Use -Kind Recurrent.");
            double[] means = Solve(sir, _options, out double start);

            // While few are infected the counts are in proportion to the first cases, so another start meets the opening.
            if (opening.Sum() / means[..opening.Length].Sum() is > 0 and var lead)
            {
                means = Solve(sir, _options with { InitialFraction = Math.Min(0.5, lead * start) }, out _);
            }

            return [.. opening, .. means.Skip(opening.Length).Select(noise.Poisson)];
        }

        private double[] Solve(SirModel model, OdeOptions options, out double start)
        {
            OdePoint[] rows = [.. new EpidemicOde(model with { MaxTime = state.Step * state.Rows }, options).Solve()];
            start = rows[0].Infectious;
            return [.. Enumerable.Range(0, state.Rows).Select(row => Math.Max(0, model.PopulationSize
                * (state.IsPrevalence ? rows[row].Infectious : rows[row + 1].Incidence + (row == 0 ? rows[0].Incidence : 0))))];
        }
    }

    private sealed class RecurrentSource(SurrogateState state) : SeriesSource
    {
        public override string Structure => $"GRU of {Gru.Hidden} units with negative binomial counts";

        public override double[] Draw(EpidemicModel model, double[] opening, CountNoise noise)
        {
            double[] inputs = SurrogateInputs.Scaled(model, state);
            var example = new Example(inputs, model.PopulationSize, new double[state.Rows]);
            return new Gru(inputs.Length, state.Weights!).Draw(example, opening, noise);
        }
    }
}
