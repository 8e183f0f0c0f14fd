namespace EpiPS.Inference;

/// <summary>Values with weights of any scale.</summary>
internal sealed class WeightedSample
{
    private readonly (double Value, double Weight)[] _items;

    public WeightedSample(IEnumerable<(double Value, double Weight)> items)
    {
        (double Value, double Weight)[] given = [.. items];
        double total = given.Sum(item => item.Weight);
        _items = Array.ConvertAll(given, item => (item.Value, item.Weight / total));
        Mean = Average(value => value);
        StandardDeviation = Math.Sqrt(Average(value => (value - Mean) * (value - Mean)));
    }

    public double Mean { get; }

    public double StandardDeviation { get; }

    /// <summary>Kish's (Σw)² / Σw².</summary>
    public static double EffectiveSize(IEnumerable<double> weights) =>
        Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);

    public double Average(Func<double, double> function) => _items.Sum(item => item.Weight * function(item.Value));

    /// <summary>The least value whose weight, with that of all below it, reaches the probability.</summary>
    public double Quantile(double probability)
    {
        double sum = 0;
        return _items.OrderBy(item => item.Value).First(item => (sum += item.Weight) >= probability - Tolerances.Rounding).Value;
    }

    /// <summary>The weight below the value, with half of that at it.</summary>
    public double Rank(double value) => Average(other => other < value ? 1 : other == value ? 0.5 : 0);

    /// <summary>With a sample of the same items and weights; 0 if either does not vary.</summary>
    public double Correlation(WeightedSample other)
    {
        double covariance = _items
            .Zip(other._items, (own, theirs) => own.Weight * (own.Value - Mean) * (theirs.Value - other.Mean))
            .Sum();
        return covariance / (StandardDeviation * other.StandardDeviation) is var correlation && double.IsFinite(correlation)
            ? Math.Clamp(correlation, -1, 1)
            : 0;
    }
}
