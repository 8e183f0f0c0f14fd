namespace EpiPS.Randomness;

/// <summary>A discrete law held as a table. Unbounded families are cut where what is left is below rounding error.</summary>
internal sealed class DiscreteLaw : Distribution
{
    private const int MostValues = 2_000_000;

    /// <summary>e⁻⁴⁵ of the mode's probability is too little for a 53-bit uniform draw to reach.</summary>
    private const double LogCut = 45;

    private readonly double[] _cumulative;

    /// <param name="weighted">Values with weights of any scale, in any order; repeats add up.</param>
    public DiscreteLaw(IEnumerable<(double Value, double Weight)> weighted)
    {
        List<double> values = [];
        List<double> weights = [];
        foreach ((double value, double weight) in weighted.Where(pair => pair.Weight > 0).OrderBy(pair => pair.Value))
        {
            if (values.Count > 0 && values[^1] == value)
            {
                weights[^1] += weight;
                continue;
            }

            values.Add(value);
            weights.Add(weight);
        }

        double total = weights.Sum();
        if (!(total > 0))
        {
            throw new EpiException(DistributionForm.Invalid, $"no value has any probability. Check the bounds and weights.");
        }

        Values = [.. values];
        Probabilities = [.. weights.Select(weight => weight / total)];
        double sum = 0;
        _cumulative = [.. Probabilities.Select(probability => sum = Math.Min(1, sum + probability))];
        _cumulative[^1] = 1;
        Mean = Expectation(value => value);
        StandardDeviation = Math.Sqrt(Expectation(value => (value - Mean) * (value - Mean)));
        IsWhole = Values.All(double.IsInteger);
    }

    /// <summary>The possible values, ascending.</summary>
    public double[] Values { get; }

    public double[] Probabilities { get; }

    public bool IsWhole { get; }

    public override double Mean { get; }

    public override double StandardDeviation { get; }

    public override double Minimum => Values[0];

    public override double Maximum => Values[^1];

    /// <summary>Tabulates a one-peaked law on the whole numbers between two bounds, outward from its mode.</summary>
    public static DiscreteLaw OnIntegers(Func<double, double> logWeight, double mode, double minimum, double maximum)
    {
        minimum = Math.Ceiling(minimum);
        maximum = Math.Floor(maximum);
        List<(double, double)> table = [];
        if (minimum <= maximum)
        {
            double start = Math.Clamp(Math.Round(mode), minimum, maximum);
            double peak = logWeight(start);
            Walk(start, 1, peak);
            Walk(start - 1, -1, peak);
        }

        return new(table);

        void Walk(double from, int step, double peak)
        {
            for (double value = from; value >= minimum && value <= maximum; value += step)
            {
                double relative = logWeight(value) - peak;
                if (!(relative > -LogCut))
                {
                    return;
                }

                if (table.Count == MostValues)
                {
                    throw new EpiException(
                        DistributionForm.Invalid,
                        $"it spreads over more than {MostValues:N0} values. Narrow it with min= and max=.");
                }

                table.Add((value, Math.Exp(relative)));
            }
        }
    }

    public double Expectation(Func<double, double> function)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            sum += Probabilities[i] * function(Values[i]);
        }

        return sum;
    }

    public override double LogDensity(double value) =>
        Array.BinarySearch(Values, value) is >= 0 and int index ? Math.Log(Probabilities[index]) : double.NegativeInfinity;

    public override double Cdf(double value)
    {
        int index = Array.BinarySearch(Values, value);
        return index == -1 ? 0 : _cumulative[index >= 0 ? index : ~index - 1];
    }

    internal override double Draw(ref RandomStream random) =>
        Values.Length == 1 ? Values[0] : InnerQuantile(random.NextOpenDouble());

    private protected override double InnerQuantile(double probability)
    {
        int index = _cumulative.AsSpan().BinarySearch(probability);
        return Values[index >= 0 ? index : ~index];
    }
}
