namespace EpiPS.Inference;

/// <summary>Weights that are kept as logarithms.</summary>
internal static class LogWeights
{
    /// <summary>The logarithm of their sum.</summary>
    public static double Sum(double[] logarithms)
    {
        double largest = logarithms.DefaultIfEmpty(double.NegativeInfinity).Max();
        return double.IsFinite(largest) ? largest + Math.Log(logarithms.Sum(one => Math.Exp(one - largest))) : largest;
    }

    /// <summary>The weights to a power, adding up to 1. At least one must be above 0.</summary>
    public static double[] Normalize(double[] logarithms, double power = 1)
    {
        double largest = logarithms.Max();
        double[] weights = Array.ConvertAll(logarithms, one => Math.Exp(power * (one - largest)));
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The weights, with none above so many times their mean (Ionides, 2008).</summary>
    public static double[] Cap(double[] logarithms, double times)
    {
        double most = Sum(logarithms) + Math.Log(times / logarithms.Length);
        return Array.ConvertAll(logarithms, one => Math.Min(one, most));
    }

    /// <summary>
    /// Keeps so many draws, none twice and without bias: the heavy as they are, and of the light a systematic sample that shares
    /// their weight (Fearnhead and Clifford, 2003).
    /// </summary>
    /// <param name="uniform">From 0 to 1.</param>
    public static IEnumerable<(int Index, double Weight)> Thin(double[] weights, int count, double uniform)
    {
        double[] descending = [.. weights.OrderDescending()];
        int heavy = 0;
        double light = weights.Sum();
        while (heavy < Math.Min(count - 1, weights.Length) && descending[heavy] * (count - heavy) >= light)
        {
            light -= descending[heavy++];
        }

        double share = weights.Length <= count ? 0 : light / (count - heavy);
        double reach = uniform * share;
        for (int index = 0; index < weights.Length; index++)
        {
            reach += weights[index] < share ? weights[index] : 0;
            if (weights[index] >= share || reach >= share)
            {
                reach -= weights[index] < share ? share : 0;
                yield return (index, Math.Max(weights[index], share));
            }
        }
    }

    /// <summary>The weights to the highest power, up to 1, that leaves them worth so many draws.</summary>
    public static double[] Temper(double[] logarithms, double effectiveSize)
    {
        const double step = 0.8;
        const double least = 1e-9;
        double power = 1;
        while (power > least && WeightedSample.EffectiveSize(Normalize(logarithms, power)) < effectiveSize)
        {
            power *= step;
        }

        return Normalize(logarithms, power);
    }
}
