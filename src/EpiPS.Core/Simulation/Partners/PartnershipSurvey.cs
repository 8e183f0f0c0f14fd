using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation;

/// <summary>One of a partnership's settings beside what a run made of it. </summary>
public sealed record PartnershipStatistic(string Layer, string Statistic, double Target, double Realized);

/// <summary>Watches the partnerships of one layer through one run of a model, from its start to its MaxTime.</summary>
internal sealed class PartnershipSurvey
{
    /// <summary>Degrees are counted at so many times.</summary>
    private const int Visits = 50;

    /// <summary>Degrees that are rarer than this get no row.</summary>
    private const double LeastShare = 0.001;

    private readonly Simulator _simulator;
    private readonly string _layer;
    private readonly CouplingRule _rule;
    private readonly double[] _degrees;
    private readonly List<(int One, int Other, double Start, double End)>? _spells;
    private double _couples;
    private double _alike;
    private double _time;
    private long _ended;

    private PartnershipSurvey(
        EventDrivenSimulator simulator, int layer, long seed, bool keepsSpells, CancellationToken cancellation)
    {
        _simulator = simulator;
        _layer = simulator.Model.RequiredGraph.ModelLayers[layer].Name;
        _rule = simulator.Couplings[layer]!;
        _degrees = new double[_rule.Shares.Length];
        _spells = keepsSpells ? [] : null;
        var outbreak =
            (PersonOutbreak)simulator.Begin(RandomKey.FromSeed(seed)[0], new Workspace { Cancellation = cancellation });
        var network = (Coupling)outbreak.Partners!.Networks[layer]!;
        double start = outbreak.Time;
        double end = simulator.Start.MaxTime;
        Require.Positive(end - start, "The time from the start to MaxTime");
        void Note(Couple couple, double until)
        {
            _time += until - Math.Max(start, couple.Start);
            _spells?.Add(
                (outbreak.Census.PersonAt(couple.One), outbreak.Census.PersonAt(couple.Other), Math.Max(start, couple.Start),
                    until));
        }

        network.Ended = (couple, time) =>
        {
            _ended++;
            Note(couple, time);
        };
        for (int visit = 1; visit <= Visits; visit++)
        {
            outbreak.AdvanceTo(visit == Visits ? end : start + (end - start) * visit / Visits);
            foreach (int node in Enumerable.Range(0, outbreak.Places).Where(outbreak.IsAlive))
            {
                _degrees[network.Degree(node)]++;
            }

            _couples += network.Couples.Count;
            _alike += network.Couples.Count(couple => _rule.GroupOf(couple.One) == _rule.GroupOf(couple.Other));
        }

        foreach (Couple couple in network.Couples)
        {
            Note(couple, end);
        }
    }

    /// <summary>One for each layer that has partnerships, or for the one that is named.</summary>
    /// <param name="keepsSpells">Whether <see cref="ToGraph"/> is to work.</param>
    public static IEnumerable<PartnershipSurvey> Of(
        EpidemicModel model, string? layer, long seed, bool keepsSpells, CancellationToken cancellation)
    {
        if (model.WithTimesOnClock().Prepare() is not EventDrivenSimulator simulator
            || simulator.Couplings.All(rule => rule is null))
        {
            throw new EpiException(
                Require.Missing, $"The model has no partnerships. Give it a -Partnership from New-EpiPartnership.");
        }

        if (model.MaxTime is null)
        {
            throw new EpiException("MissingMaxTime", $"Partnerships keep forming. Give -MaxTime.");
        }

        int[] layers =
            [.. Enumerable.Range(0, simulator.Couplings.Length).Where(place => simulator.Couplings[place] is not null)];
        if (layer is not null)
        {
            int named = simulator.Model.RequiredGraph.LayerIndex(layer, "Layer");
            if (!layers.Contains(named))
            {
                throw new EpiException("UnknownLayer", $"'{layer}' has no partnerships. Name a layer of -Partnership.");
            }

            layers = [named];
        }

        if (keepsSpells && layers.Length > 1)
        {
            throw new EpiException(Require.Missing, $"The model has partnerships in several layers. Name one with -Layer.");
        }

        return layers.Select(place => new PartnershipSurvey(simulator, place, seed, keepsSpells, cancellation));
    }

    /// <summary>
    /// The mean duration is all the time in partnerships over the number that ended, which allows for those that go on.
    /// </summary>
    public IEnumerable<PartnershipStatistic> Statistics()
    {
        double[] shares = Array.ConvertAll(_degrees, count => count / _degrees.Sum());
        static double Mean(double[] shares) => shares.Select((share, degree) => share * degree).Sum();
        EpiPartnership wanted = _rule.Partnership;
        yield return new(_layer, nameof(wanted.MeanDegree), wanted.MeanDegree ?? Mean(_rule.Shares), Mean(shares));
        yield return new(
            _layer, nameof(wanted.Concurrency), wanted.Concurrency ?? _rule.Shares.Skip(2).Sum(), shares.Skip(2).Sum());
        yield return new(_layer, nameof(wanted.MeanDuration), wanted.MeanDuration, _time / _ended);
        if (wanted.SameGroupShare is { } same)
        {
            yield return new(_layer, nameof(wanted.SameGroupShare), same, _alike / _couples);
        }

        foreach (int degree in Enumerable.Range(0, shares.Length).Where(degree => _rule.Shares[degree] >= LeastShare))
        {
            yield return new(_layer, $"Degree{degree}", _rule.Shares[degree], shares[degree]);
        }
    }

    /// <summary>
    /// The model's people and any newcomers who had a partner, with a contact for as long as each partnership lasts.
    /// </summary>
    public ContactGraph ToGraph(CancellationToken cancellation)
    {
        int[] people =
            [.. Enumerable.Range(0, _simulator.People).Union(_spells!.SelectMany(spell => (int[])[spell.One, spell.Other]))];
        Dictionary<int, int> places = people.Select(KeyValuePair.Create).ToDictionary();
        var contacts = new ContactList(hasDurations: true, cancellation);
        _spells!.ForEach(spell => contacts.Add(places[spell.One], places[spell.Other], spell.Start, spell.End));
        (Adjacency edges, ContactTimes times) = contacts.Build(people.Length, span: _simulator.Start.MaxTime);
        return new(
            edges, new([.. people.Select(_simulator.IdOf)]), _simulator.AttributesOf(people), times, _simulator.Model.Axis);
    }
}
