using EpiPS.Graphs;
using EpiPS.Graphs.Generators;
using EpiPS.Inference;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Tests.Inference;

/// <summary>How simulations are observed, on a hundred cases who infect nobody and each recover at the rate 1/2.</summary>
public class ObservationTests
{
    private static readonly SirModel s_decay =
        new() { NodeCount = 100, WellMixed = true, TransmissionRate = 0, RecoveryRate = 0.5, InitialInfected = 100 };

    private static readonly Series s_recoveries = new([new(0, 0), new(1, 0, 2), new(4, 0)]) { Compartment = "Removed" };

    [Fact]
    public void Uneven_steps_and_gaps_count_their_own_events() =>
        HasMeans(s_recoveries with { ReportingProbability = 0.4 }, (from, to) => 0.4 * (Recovered(to) - Recovered(from)));

    [Fact]
    public void A_transition_is_counted_like_the_compartment_that_it_enters() =>
        Assert.Equal(
            Simulate(s_recoveries)[0], Simulate(s_recoveries with { Compartment = null, Transition = "Infectious->Removed" })[0]);

    [Fact]
    public void A_delay_moves_counts_to_the_time_of_report() => HasMeans(
        new Series(
            [new(0, 0), new(1, 0), new(2, 0, 3)])
        { ReportingDelay = Distribution.Parse("Constant(2)"), Compartment = "Removed" },
        (from, to) => Recovered(to - 2) - Recovered(from - 2));

    [Fact]
    public void The_latest_counts_lack_what_is_not_yet_reported() => HasMeans(
        s_recoveries with { ReportingDelay = Distribution.Parse("Constant(2)"), AsOf = 5 },
        (from, to) => Recovered(Math.Min(to, 3)) - Recovered(Math.Min(from, 3)));

    [Fact]
    public void Weekdays_follow_the_calendar() => HasMeans(
        s_recoveries with { DayOfWeek = [1, 1, 1, 2, 2, 0, 0], StartDate = new(2024, 3, 1) },
        (from, to) => (from == 0 ? 2 : from == 1 ? 0 : 1) * (Recovered(to) - Recovered(from)));

    [Fact]
    public void Noise_has_the_negative_binomial_variance()
    {
        double[] counts = [.. Simulate(new Series([new(0, 0)]) { CountDispersion = 4 }).Select(row => row[0])];
        Verify.Mean(100 + 100 * 100 / 4, counts.Select(count => Math.Pow(count - 100, 2)));
    }

    [Fact]
    public void Series_whose_dates_begin_apart_share_one_clock()
    {
        var later = new Series([new(0, 0)]) { Name = "Later", Compartment = "Removed", StartDate = new(2024, 3, 5) };
        double[][] counts = Simulate(new SeriesSet([s_recoveries with { StartDate = new(2024, 3, 1) }, later]));
        Assert.All(counts, row => Assert.Equal(row[2], row[3]));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.3)]
    public void Links_of_infection_are_one_for_each_case_but_the_first(double known)
    {
        var model =
            new SirModel
            {
                Graph = ErdosRenyi.WithMeanDegree(60, 20, 1),
                TransmissionRate = 5,
                RecoveryRate = 0.01,
                MaxTime = 20
            };
        var data = (Graph)Of(model.Runs(1, 1).Single()) with { LinkKind = LinkKind.Infection, LinkProbability = known };
        Observer observer = Observer.For(data, [model], new() { Distance = AbcDistance.Learned });
        ContactGraph[] graphs =
            [.. Enumerable.Range(0, 200).Select(run => observer.Simulate(model.Prepare(), RandomKey.FromSeed(run), new()).Graph)];
        Verify.Proportion(known, graphs.Sum(graph => graph.EdgeCount), graphs.Sum(graph => graph.NodeCount - 1));
    }

    [Fact]
    public void A_run_that_is_cut_short_is_whole_until_it_has_too_many_cases()
    {
        var model =
            new SirModel
            {
                NodeCount = 100_000,
                WellMixed = true,
                ReproductionNumber = 4,
                RecoveryRate = 1,
                InitialInfected = 20,
                MaxTime = 9
            };
        Observer observer =
            Observer.For(new Series([.. Enumerable.Range(0, 9).Select(day => new SeriesPoint(day, 0))]), [model],
                new() { Distance = AbcDistance.Learned });
        Simulator simulator = (model with { KeepsReleasedDraws = false }).Prepare();
        double[] whole = observer.Simulate(simulator, default, new()).Statistics;
        double[] cut = observer.Simulate(simulator, default, new(), mostCases: 1000).Statistics;
        int kept = Enumerable.Range(1, 9).First(days => whole.Take(days).Sum() > 1000);
        Assert.Equal([.. whole[..kept], .. new double[9 - kept]], cut);
    }

    private static double Recovered(double time) => 100 * (1 - Math.Exp(-0.5 * Math.Max(0, time)));

    private static double[][] Simulate(ObservedData data)
    {
        Observer observer = Observer.For(data, [s_decay], new() { Distance = AbcDistance.Learned });
        Simulator simulator = (s_decay with { MaxTime = observer.End }).Prepare();
        return [.. Enumerable.Range(0, 3000)
            .Select(run => observer.Simulate(simulator, RandomKey.FromSeed(run), new()).Statistics)];
    }

    private static void HasMeans(Series series, Func<double, double, double> expected)
    {
        double[][] counts = Simulate(series);
        Assert.All(series.Points, (point, row) =>
            Verify.Mean(expected(point.Time, point.Time + point.Step), counts.Select(run => run[row])));
    }
}
