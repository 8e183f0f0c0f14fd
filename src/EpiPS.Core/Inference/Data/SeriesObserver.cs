using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation;
using static EpiPS.Inference.ObservedData;

namespace EpiPS.Inference;

/// <summary>
/// One or more series of new cases or of prevalence. Each count is one statistic, series after series. An
/// <see cref="EventSelection"/> says which events a series counts, the <see cref="SeriesGrid"/> when their totals are read, and
/// <see cref="SeriesReporting"/> how those become counts.
/// </summary>
internal sealed class SeriesObserver : Observer
{
    private readonly double _probability;

    /// <summary>Whether cases are thinned one by one, as the first release did. Its seeded fits depend on that.</summary>
    private readonly bool _drawsAsReleased;

    /// <summary>For each model's graph, who is in each series' group.</summary>
    private readonly Dictionary<ContactGraph, bool[]?[]> _members = [];

    /// <param name="earliest">When an outbreak can begin.</param>
    public SeriesObserver(ObservedData data, IReadOnlyList<EpidemicModel> models, AbcOptions options, double earliest = 0)
    {
        Series = SeriesRules.Align(data.AllSeries, options.MaxTime);
        Grid = new(Series, earliest);
        _probability = options.ReportingProbability;
        _drawsAsReleased = options.IsReleased;
        Reporting = [.. Series.Select((series, place) => new SeriesReporting(series, _probability, Grid, place))];
        foreach (EpidemicModel model in models)
        {
            if (Series.Any(series => series.Group is not null))
            {
                bool[]?[] members = Array.ConvertAll(Series, series => EventSelection.MembersOf(series, model));
                _members[model.Graph!] = members;
            }

            Select(model.Prepare());
        }

        Names = [.. Series.SelectMany(series => series.Points.Select(point => new StatisticName(series.Label, point.Time)))];
        Observed = new(
            [.. Series.SelectMany(series => series.Points).Select(point => Require.NonNegative(point.Count, "A series' Count"))]);
    }

    /// <summary>On one clock, and in order of time.</summary>
    public Series[] Series { get; private set; }

    public SeriesGrid Grid { get; }

    public SeriesReporting[] Reporting { get; private set; }

    public override StatisticName[] Names { get; }

    public override Sample Observed { get; }

    public override double? End => Series.Max(series => series.EndOf(series.Points[^1]));

    /// <summary>Of the first series.</summary>
    public double ReportingProbability => Series[0].ReportingProbability ?? _probability;

    /// <summary>Whether the data are one series of infections or of the infectious, of whom a share is counted.</summary>
    public bool IsPlain =>
        Series is [{ Compartment: null, Transition: null, Group: null, ReportingDelay: null }] && Reporting[0].IsBinomial;

    public override IEnumerable<string> Parameters => new SeriesSet(Series).Parameters().Select(parameter => parameter.Name);

    public override Observer With(IEnumerable<(string Name, double Value)> values)
    {
        var copy = (SeriesObserver)MemberwiseClone();
        copy.Series =
            [.. values.Aggregate((ObservedData)new SeriesSet(Series), (data, one) =>
                data.FindParameter(one.Name)!.Set(one.Value)).AllSeries];
        copy.Reporting = [.. copy.Series.Select((series, place) =>
            ReferenceEquals(series, Series[place]) ? Reporting[place] : new(series, _probability, Grid, place))];
        return copy;
    }

    public EventSelection[] Select(Simulator simulator) =>
        [.. Series.Select((series, place) =>
            EventSelection.Of(series, simulator, _members.Count == 0 ? null : _members[simulator.Model.Graph!][place]))];

    public override Sample Simulate(Simulator simulator, RandomKey key, Workspace workspace, double mostCases = double.MaxValue)
    {
        bool canStop = !_drawsAsReleased && simulator.CanPause && mostCases < simulator.People * ReportingProbability / 2;
        long[][] totals = canStop ? TotalsWithin(mostCases, simulator, key, workspace) : RunningTotals(simulator, key, workspace);
        bool thinsEach = _drawsAsReleased && Series is [{ AsOf: null }] && Reporting[0].IsBinomial;
        RandomStream random = key[RunStreams.Reporting].Stream();
        var counts = new double[Names.Length];
        for (int place = 0, index = 0; place < Series.Length; place++)
        {
            for (int row = 0; row < Grid.Rows[place].Length; row++)
            {
                double events = Reporting[place].Events(row, totals[place]);
                counts[index++] = thinsEach ? events : Reporting[place].Draw(row, events, ref random);
            }
        }

        return new(thinsEach ? Report(counts, ReportingProbability, key) : counts);
    }

    public override double[] Features(Sample sample)
    {
        List<double> features = [];
        int first = 0;
        foreach (Series series in Series)
        {
            SeriesFeatures.Add(features, series, sample.Statistics.AsSpan(first, series.Points.Count), Series.Length);
            first += series.Points.Count;
        }

        return [.. features];
    }

    /// <summary>
    /// The running totals of an outbreak that stands still once it would have given so many cases. It is then far from the data.
    /// </summary>
    private long[][] TotalsWithin(double mostCases, Simulator simulator, RandomKey key, Workspace workspace)
    {
        EventSelection[] selections = Select(simulator);
        Particle outbreak = workspace.Get<Particle>();
        outbreak.Begin(simulator, this, key, workspace.Cancellation);
        double cases = 0;
        int bin = 0;
        for (; bin < Grid.Count && cases <= mostCases; bin++)
        {
            outbreak.Advance(Grid.Cuts[bin], bin, selections);
            foreach ((int series, int row, _) in Grid.Due[bin])
            {
                cases += Reporting[series].Expected(row, outbreak.Totals[series]);
            }
        }

        foreach (long[] totals in outbreak.Totals)
        {
            totals.AsSpan(bin).Fill(totals[bin - 1]);
        }

        return outbreak.Totals;
    }

    /// <summary>For each series, its running total at the end of each bin.</summary>
    private long[][] RunningTotals(Simulator simulator, RandomKey key, Workspace workspace)
    {
        EventSelection[] selections = Select(simulator);
        int[][]? moves = _members.Count == 0 ? simulator.Tabulate(key, workspace, _ => Grid) : null;
        List<Change> changes = Simulator.EmptyList(workspace);
        if (moves is null)
        {
            simulator.Run(key, workspace, changes);
        }

        return Array.ConvertAll(selections, selection =>
        {
            var totals = new long[Grid.Count + 1];
            totals[0] = selection.Start;
            foreach (Change change in changes)
            {
                totals[Grid.BinOf(change.Time)] += selection.EffectOf(change);
            }

            for (int transition = 0; transition < moves?.Length; transition++)
            {
                for (int bin = 0; bin < Grid.Count && selection.Effects[transition] != 0; bin++)
                {
                    totals[bin] += selection.Effects[transition] * moves[transition][bin];
                }
            }

            for (int bin = 1; bin < Grid.Count; bin++)
            {
                totals[bin] += totals[bin - 1];
            }

            return totals;
        });
    }
}
