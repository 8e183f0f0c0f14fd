using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace EpiPS.Inference;

/// <summary>
/// A gated recurrent unit (Cho et al.) that gives the mean and size of the next count's negative binomial law. At each step it
/// sees the model's inputs, the last count, the total so far and the time. The weights are rows over the vector [hidden state,
/// what it sees]: the update gates, the reset gates, the candidate states, and the two outputs.
/// </summary>
internal sealed class Gru(int inputCount, double[] weights)
{
    public const int Hidden = 16;

    private const int Update = 0;
    private const int Reset = Hidden;
    private const int Candidate = 2 * Hidden;
    private const int Output = 3 * Hidden;
    private const int OwnInputs = 6;

    /// <summary>The size lies within e^±this, which keeps the likelihood well behaved.</summary>
    private const double LogSizeRange = 8;

    private readonly int _width = Width(inputCount);

    public static int Width(int inputCount) => Hidden + OwnInputs + inputCount;

    public static int WeightCount(int inputCount) => (Output + 2) * Width(inputCount);

    /// <summary>Fills the example's counts: the opening, and then each drawn given those before.</summary>
    public double[] Draw(Example example, double[] opening, CountNoise noise)
    {
        Step step = new(_width);
        for (int time = 0; time < example.Counts.Length; time++)
        {
            Advance(step, step, example, time);
            example.Counts[time] = time < opening.Length
                ? opening[time]
                : Math.Min(example.People, noise.NegativeBinomial(Math.Min(step.Mean, example.People), step.Size));
        }

        return example.Counts;
    }

    /// <summary>The negative log-likelihood of the example's counts.</summary>
    /// <param name="gradient">If given, the loss's gradient is added to it, by backpropagation through time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(Example example, double[]? gradient = null)
    {
        var steps = new Step[example.Counts.Length];
        double loss = 0;
        for (int time = 0; time < steps.Length; time++)
        {
            Step step = steps[time] = new(_width);
            Advance(time == 0 ? step : steps[time - 1], step, example, time);
            double count = example.Counts[time];
            double mean = step.Mean;
            double size = step.Size;
            loss -=
                (
                    count == 0
                        ? 0
                        : SpecialFunctions.GammaLn(count + size)
                            - SpecialFunctions.GammaLn(size)
                            - SpecialFunctions.GammaLn(count + 1)
                            + count * Math.Log(mean / (mean + size)))
                - size * NearZero.Log1p(mean / size);
        }

        var later = new double[Hidden];
        for (int time = steps.Length - 1; gradient is not null && time >= 0; time--)
        {
            Backward(steps[time], example.Counts[time], later, gradient);
        }

        return loss;
    }

    private static double Sigmoid(double value) => 1 / (1 + Math.Exp(-value));

    private static double Tanh(double value) => 2 * Sigmoid(2 * value) - 1;

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * _width, _width);

    /// <summary>The two steps may be one object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Step previous, Step step, Example example, int time)
    {
        double last = time == 0 ? 0 : example.Counts[time - 1];
        double level = Math.Log(last + 0.5);
        step.Total = previous.Total + last;
        previous.After.AsSpan(0, Hidden).CopyTo(step.Before);
        (
            (ReadOnlySpan<double>)
                [
                    1,
                    time == 0 ? 1 : 0,
                    level / 4,
                    Math.Log(step.Total + 0.5) / 4,
                    Math.Min(2, step.Total / example.People),
                    (double)time / example.Counts.Length,
                ]).CopyTo(step.Before.AsSpan(Hidden));
        example.Inputs.CopyTo(step.Before, Hidden + OwnInputs);
        step.Before.CopyTo(step.Gated, 0);
        step.Before.CopyTo(step.After, 0);
        for (int unit = 0; unit < Hidden; unit++)
        {
            step.Gates[Update + unit] = Sigmoid(Vectors.Dot(Row(weights, Update + unit), step.Before));
            step.Gated[unit] *= step.Gates[Reset + unit] = Sigmoid(Vectors.Dot(Row(weights, Reset + unit), step.Before));
        }

        for (int unit = 0; unit < Hidden; unit++)
        {
            step.Gates[Candidate + unit] = Tanh(Vectors.Dot(Row(weights, Candidate + unit), step.Gated));
            step.After[unit] += step.Gates[Update + unit] * (step.Gates[Candidate + unit] - step.Before[unit]);
        }

        // The network gives the change from the last count, so that growth is learnt once for all sizes.
        step.Mean = Math.Exp(Math.Clamp(level + Vectors.Dot(Row(weights, Output), step.After), -200, 200));
        step.Size = Math.Exp(LogSizeRange * Tanh(Vectors.Dot(Row(weights, Output + 1), step.After) / LogSizeRange));
    }

    /// <param name="later">
    /// The loss's gradient in this step's hidden state from later steps; on return, in the one before.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Step step, double count, double[] later, double[] gradient)
    {
        double mean = step.Mean;
        double size = step.Size;
        double excess = (mean - count) / (mean + size);
        double bySize =
            -size
            * (SpecialFunctions.DiGamma(count + size) - SpecialFunctions.DiGamma(size) - NearZero.Log1p(mean / size) + excess);
        Back(Output, size * excess, step.After, later, gradient);
        Back(Output + 1, bySize * (1 - Math.Pow(Math.Log(size) / LogSizeRange, 2)), step.After, later, gradient);
        Span<double> gated = stackalloc double[Hidden];
        Span<double> earlier = stackalloc double[Hidden];
        for (int unit = 0; unit < Hidden; unit++)
        {
            double update = step.Gates[Update + unit];
            double candidate = step.Gates[Candidate + unit];
            Back(Candidate + unit, later[unit] * update * (1 - candidate * candidate), step.Gated, gated, gradient);
            Back(
                Update + unit, later[unit] * (candidate - step.Before[unit]) * update * (1 - update), step.Before, earlier,
                gradient);
        }

        for (int unit = 0; unit < Hidden; unit++)
        {
            double reset = step.Gates[Reset + unit];
            Back(Reset + unit, gated[unit] * step.Before[unit] * reset * (1 - reset), step.Before, earlier, gradient);
            earlier[unit] += gated[unit] * reset + later[unit] * (1 - step.Gates[Update + unit]);
        }

        earlier.CopyTo(later);
    }

    /// <summary>Passes the gradient in one row's sum back to that row's weights and to the hidden part of its vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Back(int row, double slope, double[] vector, Span<double> hidden, double[] gradient)
    {
        Vectors.AddScaled(Row(gradient, row), vector, slope);
        Vectors.AddScaled(hidden, Row(weights, row)[..Hidden], slope);
    }

    /// <summary>One time step: the vector before it, with its hidden part gated, and after it.</summary>
    private sealed class Step(int width)
    {
        public double[] Before { get; } = new double[width];

        public double[] Gated { get; } = new double[width];

        public double[] After { get; } = new double[width];

        public double[] Gates { get; } = new double[3 * Hidden];

        public double Total { get; set; }

        public double Mean { get; set; }

        public double Size { get; set; }
    }
}
