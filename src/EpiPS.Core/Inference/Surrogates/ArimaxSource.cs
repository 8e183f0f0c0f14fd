using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>
/// ARIMAX on the square roots of the counts. Constant covariates cannot give a curve that rises and falls, so a constant, each
/// input and, where inputs are few, its square are covariates at each of several times, fading linearly toward the next.
/// </summary>
internal sealed class ArimaxSource(SurrogateState state) : SeriesSource
{
    private const int MostCovariates = 100;
    private const int MostKnots = 16;
    private const int MostSquared = 5;

    public override string Structure =>
        $"ARIMAX({state.Arimax!.Autoregressive.Length}, {state.Arimax.Differences}, {state.Arimax.MovingAverage.Length})";

    public static Arimax Fit(IReadOnlyList<Example> examples, Action<double> progress) =>
        ArimaxFit.Choose(
            [
                .. examples.Select(example => new ArimaxSeries(
                    Array.ConvertAll(example.Counts, Math.Sqrt), Covariates(example.Inputs, example.Counts.Length))),
            ],
            progress);

    public override double[] Draw(EpidemicModel model, double[] opening, CountNoise noise) => Array.ConvertAll(
        state.Arimax!.Simulate(
            Covariates(SurrogateInputs.Scaled(model, state), state.Rows), Array.ConvertAll(opening, Math.Sqrt), noise.Normal),
        root => Math.Min(model.PopulationSize, Math.Round(Math.Pow(Math.Max(0, root), 2))));

    private static double[][] Covariates(double[] inputs, int rows)
    {
        double[] terms = [1, .. inputs, .. inputs.Length <= MostSquared ? inputs.Select(input => input * input) : []];
        int knots = Math.Min(rows, Math.Clamp(MostCovariates / terms.Length, 2, MostKnots));
        return [.. Enumerable.Range(0, rows).Select(row =>
        {
            var covariates = new double[knots * terms.Length];
            double place = row * (knots - 1.0) / Math.Max(1, rows - 1);
            for (int knot = (int)place; knot < Math.Min(knots, place + 1); knot++)
            {
                Vectors.AddScaled(covariates.AsSpan(knot * terms.Length, terms.Length), terms, 1 - Math.Abs(place - knot));
            }

            return covariates;
        })];
    }
}
