using System.Runtime.InteropServices;

namespace EpiPS.Simulation;

/// <summary>
/// How often each whole number came up. It gives exact quantiles in memory bounded by the number of distinct values.
/// </summary>
internal sealed class CountHistogram
{
    private Dictionary<int, int> _frequencies = [];

    public int Count => _frequencies.Values.Sum();

    /// <summary>Ascending by value.</summary>
    public IEnumerable<KeyValuePair<int, int>> Frequencies => _frequencies.OrderBy(pair => pair.Key);

    public double Mean => (double)_frequencies.Sum(pair => (long)pair.Key * pair.Value) / Count;

    /// <summary>The sample standard deviation; null for a single value.</summary>
    public double? StandardDeviation => (Count, Mean) is ( > 1 and int count, double mean)
        ? Math.Sqrt(Frequencies.Sum(pair => (pair.Key - mean) * (pair.Key - mean) * pair.Value) / (count - 1))
        : null;

    public double? StandardError => StandardDeviation / Math.Sqrt(Count);

    public void Add(int value, int times = 1)
    {
        if (times > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_frequencies, value, out _) += times;
        }
    }

    public CountHistogram Copy() => new() { _frequencies = new(_frequencies) };

    /// <summary>The least value that at least this share of the sample does not exceed.</summary>
    public int Quantile(double probability)
    {
        // The margin keeps a rank such as 0.025 × 200 from rounding up past its whole value.
        double rank = probability * Count - Tolerances.Rounding;
        long seen = 0;
        return Frequencies.First(pair => (seen += pair.Value) >= rank).Key;
    }
}
