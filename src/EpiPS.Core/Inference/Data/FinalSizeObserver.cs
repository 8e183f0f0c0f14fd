using EpiPS.Execution;
using EpiPS.Randomness;
using EpiPS.Simulation;

namespace EpiPS.Inference;

/// <summary>The final sizes of independent outbreaks. Their order says nothing, so the statistics are the sizes sorted.</summary>
internal sealed class FinalSizeObserver(IReadOnlyList<int> sizes, double? maxTime, double reporting) : Observer
{
    public override StatisticName[] Names { get; } =
    [
        .. Enumerable
            .Range(1, Require.AtLeast(sizes.Count, 1, "The number of final sizes"))
            .Select(rank => new StatisticName($"FinalSize{rank}", null)),
    ];

    public override Sample Observed { get; } = new([.. sizes.Select(size => Require.NonNegative(size, "A final size")).Order()]);

    public override double? End => maxTime;

    public override IEnumerable<string> Parameters => [PriorSpace.Reporting];

    public override Observer With(IEnumerable<(string Name, double Value)> values) =>
        new FinalSizeObserver(sizes, maxTime, Require.Probability(values.Single().Value, PriorSpace.Reporting));

    public override double[] Features(Sample sample)
    {
        List<double> features = [];
        SeriesFeatures.AddBlocks(features, sample.Statistics);
        return [.. features];
    }

    public override Sample Simulate(Simulator simulator, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        double[] simulated =
        [
            .. Enumerable.Range(0, Names.Length).Select(outbreak => (double)simulator.FinalSize(key[outbreak], workspace)),
        ];
        return new([.. Report(simulated, reporting, key).Order()]);
    }
}
