using EpiPS.Graphs;
using EpiPS.Inference;
using MathNet.Numerics.Distributions;

namespace EpiPS.Tests.Inference;

/// <summary>
/// Each estimator on data from a plain generator. Of 100 intervals of 95%, fewer than 88 cover once in 700 tries.
/// </summary>
public sealed class LineListTests
{
    private const int Trials = 100;

    [Fact]
    public void OffspringIntervalsCoverWhenRecentCasesAreCutShort() => AssertCovers([1.5, 0.4], random =>
    {
        var cases = Enumerable.Range(0, 300).Select(place => place % 3 == 0 ? 1 : 0.25)
            .Select(seen => ((double)Poisson.Sample(random, 1e-12 + seen * Gamma.Sample(random, 0.4, 0.4 / 1.5)), seen));
        var fit = OffspringFit.Of(null, [.. cases]);
        return [(fit.MeanLower, fit.MeanUpper), (fit.DispersionLower, fit.DispersionUpper)];
    });

    [Fact]
    public void DelayIntervalsCoverInAGrowingOutbreak() => AssertCovers([6], random =>
    {
        const int days = 40;
        var pairs = Enumerable.Range(0, 400).Select(_ => days - Exponential.Sample(random, 0.12))
            .Select(onset => (From: Math.Floor(onset), To: Math.Floor(onset + Gamma.Sample(random, 4, 4.0 / 6))));
        var fit = new DelayFit([.. pairs.Where(pair => pair.To < days)], days - 1).Compare([DelayFamily.Gamma]).Single();
        Assert.True(fit.SampleMean < fit.Mean);
        return [(fit.MeanLower, fit.MeanUpper)];
    });

    [Fact]
    public void SerialIntervalsCoverWhenThoseOfOneSourceAreAlike() => AssertCovers([6], random =>
    {
        var links = Enumerable.Range(0, 60).Select(source => (source, Shared: Gamma.Sample(random, 3, 4.0 / 6)))
            .SelectMany(one =>
                Enumerable.Range(0, 5).Select(_ => (0.0, one.Shared + Gamma.Sample(random, 1, 4.0 / 6), one.source)));
        var fit = DelayFit.OfLinks(links, double.PositiveInfinity).Compare([DelayFamily.Gamma]).Single();
        return [(fit.MeanLower, fit.MeanUpper)];
    });

    [Fact]
    public void HouseholdIntervalsCoverChainBinomials() => AssertCovers([0.15, 0.2], random =>
    {
        (int, int, int) Household(int people)
        {
            int infected = Binomial.Sample(random, 0.15, people);
            for (int spent = 0; spent < infected && infected < people; spent++)
            {
                infected += Binomial.Sample(random, 0.2, people - infected);
            }

            return (people, infected, 1);
        }

        return [.. HouseholdFit.Of([.. Enumerable.Range(0, 200).Select(place => Household(1 + place % 5))])
            .Select(risk => (risk.Lower, risk.Upper))];
    });

    [Fact]
    public void AttackRateIntervalsCoverWhenSourcesDiffer() => AssertCovers([0.25], random =>
    {
        const int size = 6, people = 80 * size;
        double[] risks = [.. Enumerable.Range(0, people / size).Select(_ => Beta.Sample(random, 0.5, 1.5))];
        int[] contacts = [.. Enumerable.Range(0, people).Where(node => node % size > 0)];
        double[] onsets =
            [.. Enumerable.Range(0, people)
                .Select(node => node % size == 0 ? 0 : random.NextDouble() < risks[node / size] ? 5 : double.NaN)];
        var graph = new ContactGraph(new EdgeList().Build(people))
            .WithColumns(new NodeColumn(NodeColumn.DetectionTime, ColumnKind.Number, onsets));
        var links = LinkTable.Between(
            [.. contacts.Select(node => graph.Ids[node - node % size])],
            [.. contacts.Select(node => graph.Ids[node])],
            [NodeColumn.FromText("Place", contacts.Select(_ => "Home"))]);
        var rate = AttackRates.Of(graph.WithLinks(LinkKind.Contact, links), "Place").Single();
        return [(rate.Lower, rate.Upper)];
    });

    [Fact]
    public void DispersionIntervalsCoverWhenOffspringShowAllAtOnce() => AssertCovers([1.8, 0.5], random =>
    {
        (double, double) Draw(double seen) =>
            (random.NextDouble() < seen ? Poisson.Sample(random, 1e-9 + Gamma.Sample(random, 0.5, 0.5 / 1.8)) : 0, seen);
        var fit = OffspringFit.Of(null, [.. Enumerable.Range(0, 400).Select(node => Draw((1 + node % 4) / 4.0))], together: 1);
        return [(fit.MeanLower, fit.MeanUpper), (fit.DispersionLower, fit.DispersionUpper)];
    });

    [Fact]
    public void TheShareBehindMostTransmissionIsTheGeometricLaws()
    {
        // With mean 1 and dispersion 1, those who infect 1 cause a quarter of it: 4/5 of them and all who infect none cause a
        // fifth.
        var counts = Enumerable.Range(0, 14).SelectMany(count => Enumerable.Repeat(((double)count, 1.0), 1 << (13 - count)));
        Assert.Equal(1 - 0.5 - 0.8 * 0.25, OffspringFit.Of(null, [.. counts]).ShareBehind80, 0.002);
    }

    private static void AssertCovers(double[] truths, Func<Random, (double Lower, double Upper)[]> estimate)
    {
        var random = new Random(1);
        var trials = Enumerable.Range(0, Trials).Select(_ => estimate(random)).ToArray();
        foreach ((int place, double truth) in truths.Index())
        {
            Assert.InRange(trials.Count(trial => trial[place].Lower <= truth && truth <= trial[place].Upper), 88, Trials - 1);
        }
    }
}
