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
internal sealed class GrowthOutbreak : PersonOutbreak
{
    private const int Spontaneous = -1;
    private const int Infectious = 1;

    private readonly GrowthSimulator _simulator;
    private readonly GrowthModel _model;
    private readonly IGrowthRates? _rates;
    private readonly Infectives _infectives;
    private readonly PriorityQueue<Event, double> _processEvents = new();

    /// <summary>These prevent contacts, which then make no edge. A leaky vaccine only prevents infection.</summary>
    private readonly ContactReductions? _reductions;
    private SchedulePath? _schedule;

    private GrowthOutbreak(GrowthSimulator simulator, RandomKey key, Workspace workspace, bool canFork)
        : base(simulator, simulator.Interventions, key, workspace, canFork)
    {
        _simulator = simulator;
        _model = simulator.Growth;
        _rates = simulator.Rates;
        _infectives = workspace.Get<Infectives>();
        Pool = workspace.Get<PartnerPool>();
        _reductions = Find<ContactReductions>();
    }

    public PartnerPool Pool { get; }

    /// <summary>This run's detections, in order. They last until the workspace's next run.</summary>
    public List<Change> Detections => _infectives.Detections;

    public static GrowthOutbreak Begin(
        GrowthSimulator simulator, RandomKey key, Workspace workspace, List<Change>? changes, bool canFork)
    {
        var outbreak = new GrowthOutbreak(simulator, key, workspace, canFork);
        outbreak.Start(simulator.Start.Draw(key, workspace), changes);
        return outbreak;
    }

    public override void AdvanceTo(double time) => Advance(time, int.MaxValue);

    /// <param name="mostDetections">The run stops once it has more detections than this.</param>
    public void Advance(double limit, int mostDetections)
    {
        while (Detections.Count <= mostDetections)
        {
            // An infection can queue an event of a process, so the infectives are played one at a time.
            bool isDue = _processEvents.TryPeek(out Event due, out _) && due.Time <= limit;
            if (_infectives.TryTake(isDue ? due.Time : limit, out int node, out double time))
            {
                Play(node, time);
            }
            else if (isDue)
            {
                Processes[due.Index].Handle(_processEvents.Dequeue());
            }
            else
            {
                break;
            }

            Workspace.Cancellation.ThrowIfCancellationRequested();
        }

        Time = Math.Max(Time, limit);
    }

    /// <summary>Every clock is exponential, so each infective's simply start again.</summary>
    public override Outbreak Fork(RandomKey key, Workspace workspace, List<Change>? changes = null)
    {
        var fork = new GrowthOutbreak(_simulator, key, workspace, canFork: true);
        fork.CopyPast(this, changes);
        fork._schedule = _schedule?.Fork(key, Time);
        fork.Pool.CopyFrom(Pool, _model.HiddenDegreeWeight);
        fork._infectives.Begin(_simulator.People, fork.Horizon);
        fork.Detections.AddRange(Detections);
        foreach (int node in Census.Touched.Where(IsInfectious))
        {
            fork.StartClocks(node, Time, _infectives[node].Activity);
        }

        fork.ResumeProcesses(this);
        return fork;
    }

    public override Outcome Summarize() => _simulator.Complete(base.Summarize(), this);

    public override void Schedule(Process process, double time, int node, int detail = 0, int stamp = 0)
    {
        if (time <= Horizon)
        {
            _processEvents.Enqueue(new(time, 0, node, detail, stamp, process.Place, EventKind.Process), time);
        }
    }

    public override void Import(int node, double time, double chance)
    {
        if (Census[node] == 0 && chance < Exposure(node, time))
        {
            Infect(new(time, node, _simulator.Disease.Import));
        }
    }

    public override void Move(in Change change)
    {
        bool wasInfectious = IsInfectious(change.Node);
        Census.Apply(change);
        if (change.Transition == _simulator.Disease.Birth)
        {
            Pool.Admit(change.Node);
        }
        else if (!IsAlive(change.Node))
        {
            if (wasInfectious)
            {
                _infectives.Remove(change.Node);
            }

            Pool.Bury(change.Node);
            Demography!.Bury(change);
        }
    }

    private void Play(int node, double time)
    {
        ref Infectives.Clocks clocks = ref _infectives[node];
        if (time < clocks.Detection)
        {
            MakeContact(ref clocks, time);
        }
        else if (clocks.Tracer == Spontaneous)
        {
            Detect(new(time, node, GrowthSimulator.Detection));
        }
        else
        {
            // A partner who has died since is not named, as their place may be someone else's.
            int tracer = Pool.PlaceOf(clocks.Tracer);
            Detect(new(time, node, GrowthSimulator.Detection + 1, Pool.DetectionRank(tracer) == clocks.Tracer ? tracer : -1));
        }
    }

    private void Start(in OutbreakStart.Drawn start, List<Change>? changes)
    {
        Time = start.Time;
        _schedule = _simulator.Schedule?.ForRun(Key, Time);
        GrowthHistory history = _simulator.History;
        _infectives.Begin(_simulator.People, Horizon);
        Census.Begin(_simulator.Disease, _simulator.People, start.Time, changes);
        Pool.Begin(_simulator.Population, _model.HiddenDegreeWeight, _model.IsOpen);
        for (int person = 0; person < history.Nodes.Length; person++)
        {
            Census.Apply(
                new(
                    history.Times[person], history.Nodes[person],
                    GrowthSimulator.EarlierDetection + (history.Types[person] == 1 ? 1 : 0)));
            Pool.Detect(history.Nodes[person]);
        }

        foreach (int node in start.Infected)
        {
            Census.Apply(new(start.Time, node, _simulator.Disease.Seeding));
            StartClocks(node, start.Time, DrawDispersion(node));
        }

        StartProcesses();
    }

    private void MakeContact(ref Infectives.Clocks clocks, double time)
    {
        ref RandomStream random = ref clocks.Random;
        int node = clocks.Node;
        int last = Pool.Partner(node);
        int partner = random.NextDouble() < _model.PartnerRetention && last >= 0 ? last : Pool.Draw(node, last, ref random);
        double happens = random.NextDouble();
        double infects = random.NextDouble();
        _infectives.Schedule(clocks, NextContact(ref clocks, time));
        if (partner >= 0 && happens < ContactProbability(node, partner, time))
        {
            Pool.Meet(node, partner);
            if (Census[partner] == 0 && infects < InfectionProbability(node, partner) * Exposure(partner, time))
            {
                Infect(new(time, partner, GrowthSimulator.Infection, node));
            }
        }
    }

    private void Infect(in Change change)
    {
        Census.Apply(change);
        StartClocks(change.Node, change.Time, DrawDispersion(change.Node));
        foreach (Process process in Watchers)
        {
            process.OnOnset(change.Node, change.Time, double.PositiveInfinity);
        }
    }

    /// <param name="activity">The factor that dispersion puts on the person's contact rate.</param>
    private void StartClocks(int node, double time, double activity)
    {
        ref Infectives.Clocks clocks = ref _infectives.Add(node, Key[RunStreams.Stay(Census.PersonAt(node), 1)].Stream());
        clocks.Detection = time + clocks.Random.NextExponential() / DetectionRate(node);
        clocks.Tracer = Spontaneous;
        clocks.Activity = activity;
        _infectives.Schedule(clocks, NextContact(ref clocks, time));
        for (int end = Pool.FirstEnd(node); end >= 0; end = Pool.End(end).Next)
        {
            if (Pool.IsDetected(Pool.End(end).Other))
            {
                Trace(node, Pool.DetectionRank(Pool.End(end).Other), time);
            }
        }
    }

    private void Detect(in Change change)
    {
        Census.Apply(change);
        Detections.Add(Census.ByPerson(change));
        Pool.Detect(change.Node);
        Triggers?.Count(change.Node, change.Time);
        for (int end = Pool.FirstEnd(change.Node); end >= 0; end = Pool.End(end).Next)
        {
            if (Pool.End(end).Other >= 0 && Census[Pool.End(end).Other] == Infectious)
            {
                Trace(Pool.End(end).Other, Pool.DetectionRank(change.Node), change.Time);
            }
        }
    }

    /// <summary>
    /// Starts the clock of one detected partner on one infective. The detected make no new edges, so this misses none.
    /// </summary>
    private void Trace(int node, int rank, double now)
    {
        int earlier = _simulator.History.Times.Length;
        int partner = rank < earlier ? _simulator.History.Nodes[rank] : Detections[rank - earlier].Node;
        double detected = rank < earlier ? _simulator.History.Times[rank] : Detections[rank - earlier].Time;
        double rate = _rates is null
            ? _model.TracingRate
            : Require.NonNegative(_rates.TracingRate(Person(node), Person(partner), _model.TracingRate), "A tracing rate");
        double time =
            Math.Max(now, detected + _model.TracingStart)
            + Key[RunStreams.Detection][RunStreams.Stay(Census.PersonAt(node), partner)].Stream().NextExponential() / rate;
        ref Infectives.Clocks clocks = ref _infectives[node];
        if (time <= detected + _model.TracingEnd && time < clocks.Detection)
        {
            clocks.Detection = time;
            clocks.Tracer = rank;
            _infectives.Schedule(clocks, time);
        }
    }

    /// <summary>
    /// Under a schedule: draws at the highest value of each stretch and keeps a share, until detection comes first.
    /// </summary>
    private double NextContact(ref Infectives.Clocks clocks, double time)
    {
        double rate = ContactRate(clocks.Node) * clocks.Activity;
        if (_schedule is null)
        {
            return time + clocks.Random.NextExponential() / rate;
        }

        while (time < Math.Min(clocks.Detection, Horizon) && rate > 0 && !_schedule.IsZeroFrom(time))
        {
            Workspace.Cancellation.ThrowIfCancellationRequested();
            Stretch stretch = _schedule.StretchAt(time);
            time = Math.Min(stretch.End, time + clocks.Random.NextExponential() / (rate * stretch.Highest));
            if (time < stretch.End
                && (stretch.IsConstant || clocks.Random.NextDouble() * stretch.Highest < _schedule.FactorAt(time)))
            {
                return time;
            }
        }

        return double.PositiveInfinity;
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
        (_reductions?.Remaining(node, partner, layer: 0, time) ?? 1)
        * (
            _rates is null
                ? 1
                : Require.Probability(_rates.ContactProbability(Person(node), Person(partner)), "A contact probability"));

    private double InfectionProbability(int node, int partner)
    {
        double baseline = _simulator.Population.AreBothWomen(node, partner) ? 0 : _model.InfectionProbability;
        return _rates is null
            ? baseline
            : Require.Probability(
                _rates.InfectionProbability(Person(node), Person(partner), baseline), "An infection probability");
    }

    private ContactNode Person(int node) => new(_model.Graph!, node % _simulator.People);
}
