using EpiPS.Randomness;

namespace EpiPS.Inference;

/// <summary>
/// Adam on small batches. The step halves whenever the validation loss stalls, and the best weights so far are kept.
/// </summary>
internal static class GruTraining
{
    private const double AdamEpsilon = 1e-8;
    private const int MostEpochs = 300;
    private const int Batch = 16;
    private const int Patience = 6;
    private const int MostHalvings = 5;
    private const double FirstStep = 0.01;

    /// <summary>The gradient's norm for each count is cut to this, since large counts can give huge ones.</summary>
    private const double LargestGradient = 2;

    public static double[] Run(Example[] training, Example[] validation, RandomKey key, Action<double> progress)
    {
        int inputs = training[0].Inputs.Length;
        RandomStream random = key.Stream();
        var weights = new double[Gru.WeightCount(inputs)];
        for (int i = 0; i < weights.Length - 2 * Gru.Width(inputs); i++)
        {
            weights[i] = random.NextNormal() / Math.Sqrt(Gru.Width(inputs));
        }

        var network = new Gru(inputs, weights);
        var adam = new Adam(weights);
        double[] best = [.. weights];
        double leastLoss = double.MaxValue;
        int stalled = 0;
        int halvings = 0;
        for (int epoch = 0; epoch < MostEpochs && halvings < MostHalvings; epoch++)
        {
            random.Shuffle<Example>(training);
            foreach (Example[] batch in training.Chunk(Batch))
            {
                progress(Math.Max((double)epoch / MostEpochs, (double)halvings / MostHalvings));
                var gradient = new double[weights.Length];
                Array.ForEach(batch, example => network.Loss(example, gradient));
                double scale = Math.Min(
                    1.0 / (batch.Length * batch[0].Counts.Length), LargestGradient / Math.Sqrt(Vectors.Dot(gradient, gradient)));
                adam.Step(gradient, scale, FirstStep / (1 << halvings));
            }

            double loss = validation.Sum(example => network.Loss(example));
            (best, leastLoss, stalled) = loss < leastLoss ? ([.. weights], loss, 0) : (best, leastLoss, stalled + 1);
            (halvings, stalled) = stalled == Patience ? (halvings + 1, 0) : (halvings, stalled);
        }

        return best;
    }

    private sealed class Adam(double[] weights)
    {
        private readonly double[] _means = new double[weights.Length];
        private readonly double[] _squares = new double[weights.Length];
        private int _steps;

        public void Step(double[] gradient, double scale, double size)
        {
            size *= Math.Sqrt(1 - Math.Pow(0.999, ++_steps)) / (1 - Math.Pow(0.9, _steps));
            for (int i = 0; i < weights.Length; i++)
            {
                double slope = scale * gradient[i];
                _means[i] += 0.1 * (slope - _means[i]);
                _squares[i] += 0.001 * (slope * slope - _squares[i]);
                weights[i] -= size * _means[i] / (Math.Sqrt(_squares[i]) + AdamEpsilon);
            }
        }
    }
}
