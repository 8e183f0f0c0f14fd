using EpiPS.Execution;
using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Engines;

namespace EpiPS.Simulation.Growth;

/// <summary>
/// One exact run of the growth model. The paper thins one process for the whole population; here each infective has independent
/// clocks, which has the same law: one for the next contact, one for spontaneous detection, and one for each detected partner
/// that runs only while that partner's tracing window is open. The first detection clock to ring decides the type.
/// </summary>
internal sealed class GrowthOutbreak(GrowthSimulator simulator, RandomKey key, Workspace workspace)
{
    private const int Spontaneous = -1;
    private const int Infectious = 1;

    private readonly GrowthModel _model = simulator.Growth;
    private readonly IGrowthRates? _rates = simulator.Rates;
    private readonly Census _census = workspace.Get<Census>();
    private readonly Infectives _infectives = workspace.Get<Infectives>();
    private readonly Response _response = new(simulator.Interventions, simulator.Disease, workspace.Get<Census>(), key);

    public PartnerPool Pool { get; } = workspace.Get<PartnerPool>();

    /// <summary>This run's detections, in order. They last until the workspace's next run.</summary>
    public List<Change> Detections { get; } = workspace.Get<Infectives>().Detections;

    /// <param name="mostDetections">The run stops once it has more detections than this.</param>
    public Outcome Play(List<Change>? changes, int mostDetections)
    {
        Begin(simulator.Start.Draw(key, workspace), changes);
        while (Detections.Count <= mostDetections && _infectives.TryTake(out int node, out double time))
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            ref Infectives.Clocks clocks = ref _infectives[node];
            if (time < clocks.Detection)
            {
                MakeContact(ref clocks, time);
            }
            else
            {
                Detect(new(time, node, GrowthSimulator.Detection + (clocks.Tracer == Spontaneous ? 0 : 1), clocks.Tracer));
            }
        }

        return _response.Report(_census.Finish(simulator.Start.MaxTime));
    }

    private void Begin(in OutbreakStart.Drawn start, List<Change>? changes)
    {
        GrowthHistory history = simulator.History;
        _infectives.Begin(simulator.People, simulator.Start.MaxTime);
        _census.Begin(simulator.Disease, simulator.People, start.Time, changes);
        Pool.Begin(simulator.Population, _model.HiddenDegreeWeight);
        for (int person = 0; person < history.Nodes.Length; person++)
        {
            _census.Apply(
                new(
                    history.Times[person], history.Nodes[person],
                    GrowthSimulator.EarlierDetection + (history.Types[person] == 1 ? 1 : 0)));
            Pool.Detect(history.Nodes[person]);
        }

        foreach (int node in start.Infected)
        {
            Infect(new(start.Time, node, simulator.Disease.Seeding));
        }

        _response.VaccinateBeforehand(start.Time);
    }

    private void MakeContact(ref Infectives.Clocks clocks, double time)
    {
        ref RandomStream random = ref clocks.Random;
        int node = clocks.Node, last = Pool.Partner(node);
        int partner = random.NextDouble() < _model.PartnerRetention && last >= 0 ? last : Pool.Draw(node, last, ref random);
        double happens = random.NextDouble(), infects = random.NextDouble();
        _infectives.Schedule(clocks, time + random.NextExponential() / ContactRate(node));
        if (partner >= 0 && happens < ContactProbability(node, partner, time))
        {
            Pool.Meet(node, partner);
            if (_census[partner] == 0 && infects < InfectionProbability(node, partner))
            {
                Infect(new(time, partner, GrowthSimulator.Infection, node));
            }
        }
    }

    private void Infect(in Change change)
    {
        (int node, double time) = (change.Node, change.Time);
        _census.Apply(change);
        ref Infectives.Clocks clocks = ref _infectives.Add(node, key[RunStreams.Stay(node, 1)].Stream());
        (clocks.Detection, clocks.Tracer) = (time + clocks.Random.NextExponential() / DetectionRate(node), Spontaneous);
        _infectives.Schedule(clocks, time + clocks.Random.NextExponential() / ContactRate(node));
        for (int end = Pool.FirstEnd(node); end >= 0; end = Pool.End(end).Next)
        {
            if (Pool.IsDetected(Pool.End(end).Other))
            {
                Trace(node, Pool.End(end).Other, time);
            }
        }
    }

    private void Detect(in Change change)
    {
        _census.Apply(change);
        Detections.Add(change);
        Pool.Detect(change.Node);
        for (int end = Pool.FirstEnd(change.Node); end >= 0; end = Pool.End(end).Next)
        {
            if (_census[Pool.End(end).Other] == Infectious)
            {
                Trace(Pool.End(end).Other, change.Node, change.Time);
            }
        }
    }

    /// <summary>
    /// Starts the clock of one detected partner on one infective. The detected make no new edges, so this misses none.
    /// </summary>
    private void Trace(int node, int partner, double now)
    {
        int rank = Pool.DetectionRank(partner), earlier = simulator.History.Times.Length;
        double detected = rank < earlier ? simulator.History.Times[rank] : Detections[rank - earlier].Time;
        double rate = _rates is null
            ? _model.TracingRate
            : Require.NonNegative(_rates.TracingRate(Person(node), Person(partner), _model.TracingRate), "A tracing rate");
        double time =
            Math.Max(now, detected + _model.TracingStart)
            + key[RunStreams.Detection][RunStreams.Stay(node, partner)].Stream().NextExponential() / rate;
        ref Infectives.Clocks clocks = ref _infectives[node];
        if (time <= detected + _model.TracingEnd && time < clocks.Detection)
        {
            (clocks.Detection, clocks.Tracer) = (time, partner);
            _infectives.Schedule(clocks, time);
        }
    }

    private double ContactRate(int node) =>
        _rates is null
            ? _model.ContactRate
            : Require.NonNegative(_rates.ContactRate(Person(node), _model.ContactRate), "A contact rate");

    private double DetectionRate(int node) =>
        _rates is null
            ? _model.DetectionRate
            : Require.NonNegative(_rates.DetectionRate(Person(node), _model.DetectionRate), "A detection rate");

    private double ContactProbability(int node, int partner, double time) =>
        (simulator.Interventions.Reductions.Length == 0 ? 1 : _response.Share(node, partner, time))
        * (
            _rates is null
                ? 1
                : Require.Probability(_rates.ContactProbability(Person(node), Person(partner)), "A contact probability"));

    private double InfectionProbability(int node, int partner)
    {
        double baseline = simulator.Population.AreBothWomen(node, partner) ? 0 : _model.InfectionProbability;
        return _rates is null
            ? baseline
            : Require.Probability(
                _rates.InfectionProbability(Person(node), Person(partner), baseline), "An infection probability");
    }

    private ContactNode Person(int node) => new(_model.Graph!, node);
}
