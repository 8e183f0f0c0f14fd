using EpiPS.Graphs;
using EpiPS.Randomness;
using EpiPS.Simulation.Transmission;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Reaches the contacts of detected cases, tests them, and keeps them in quarantine. <see cref="Isolations"/> stops the cases
/// themselves. A trace draws whom it reaches only when it is due, so a fork need only queue it again.
/// </summary>
internal sealed class Tracings : Process
{
    private readonly PersonMap<Person> _people = new();

    /// <summary>Those of one trace, so that someone who is met in two layers is reached once.</summary>
    private readonly HashSet<int> _reached = [];

    /// <summary>The traces that are queued, by their numbers.</summary>
    private Dictionary<int, Trace> _pending = [];
    private List<int> _quarantined = [];
    private ContactTracing _tracing = null!;
    private int _measure;
    private int _traces;
    private long _tests;
    private Day _day;
    private double _quarantineTime;

    public override bool BlocksContacts => true;

    public override void Start()
    {
        FindMeasure();
        _people.Clear(Outbreak.Simulator.People);
        _pending.Clear();
        _quarantined.Clear();
        _traces = 0;
        _tests = 0;
        _day = default;
        _quarantineTime = 0;
    }

    public override void Resume(Process earlier)
    {
        var other = (Tracings)earlier;
        FindMeasure();
        _people.CopyFrom(other._people, Outbreak.Simulator.People);
        _pending = new(other._pending);
        _quarantined = [.. other._quarantined];
        _traces = other._traces;
        _tests = other._tests;
        _day = other._day;
        _quarantineTime = other._quarantineTime;
        foreach ((int number, Trace trace) in _pending)
        {
            Outbreak.Schedule(this, trace.Asked + _tracing.TracingDelay, trace.Node, stamp: number);
        }
    }

    public override void OnDetection(int measure, int node, double time)
    {
        if (measure == _measure && !IsDetected(node))
        {
            _people[node] = _people[node] with { Detection = Outbreak.Census.Infections(node) + 1 };
            Ask(node, time, level: 1);
        }
    }

    public override void Handle(in Event due)
    {
        _pending.Remove(due.Stamp, out Trace trace);
        Person source = _people[trace.Node];
        _people[trace.Node] = source with { Traces = source.Traces + 1 };
        RandomKey key = Outbreak.Key[RunStreams.Tracing][RunStreams.Stay(trace.Node, source.Traces)];
        _reached.Clear();
        _day = _day.Start == Math.Floor(due.Time) ? _day : new(Math.Floor(due.Time), 0, 0);
        foreach ((ContactLayer layer, double coverage) in Outbreak.Plan.TracedLayers)
        {
            PairContacts? times = layer.IsTimed ? PairContacts.Of(layer.Edges!) : null;
            for (int index = 0, degree = layer.Degree(trace.Node); index < degree; index++)
            {
                // One draw for a contact, so that the best of their layers decides.
                int contact = layer.Contact(trace.Node, index);
                RandomStream random = key[contact].Stream();
                if (random.NextDouble() < coverage
                    && (times is null || IsRecalled(times, layer.Edges!.Adjacency.Offsets[trace.Node] + index, trace.Asked))
                    && !IsDetected(contact)
                    && !(_day.Reached + 1 > _tracing.TraceLimit)
                    && _reached.Add(contact))
                {
                    Reach(contact, trace, due.Time, ref random);
                }
            }
        }
    }

    public override double Remaining(int source, int target, int layer, double time) =>
        Shields(source, time) || Shields(target, time) ? 0 : 1;

    public override bool Shields(int node, double time) =>
        _people[node] is { WasQuarantined: true } person && time < person.Release;

    public override Outcome Report(Outcome outcome) => outcome with
    {
        Tests = _tests,
        QuarantineTime = _quarantineTime - _quarantined.Sum(node => Math.Max(0, _people[node].Release - Outbreak.Time)),
    };

    private void FindMeasure()
    {
        _measure = Array.FindIndex(Outbreak.Plan.Measures, measure => measure is ContactTracing);
        _tracing = (ContactTracing)Outbreak.Plan.Measures[_measure];
    }

    /// <summary>It lasts until the person is susceptible or infected again.</summary>
    private bool IsDetected(int node) =>
        _people[node].Detection == Outbreak.Census.Infections(node) + 1 && Outbreak.Census[node] != 0;

    private void Ask(int node, double time, int level)
    {
        _pending[_traces] = new(node, time, level);
        Outbreak.Schedule(this, time + _tracing.TracingDelay, node, stamp: _traces++);
    }

    /// <summary>Whether the pair's last contact by then was within the window.</summary>
    private bool IsRecalled(PairContacts times, int slot, double asked)
    {
        int last = Search.FirstAbove(times.Starts(slot), asked) - 1;
        return last >= 0 && !(times.EndsOrStarts(slot)[last] < asked - _tracing.LookBack);
    }

    private void Reach(int node, in Trace trace, double time, ref RandomStream random)
    {
        bool adheres = random.NextDouble() < _tracing.Adherence;
        bool isTested = _tracing.TestSensitivity > 0 && !(_day.Tested + 1 > _tracing.TestLimit);
        bool isPositive = random.NextDouble() < _tracing.TestSensitivity && isTested && Outbreak.IsInfectious(node);
        _day.Reached++;
        _day.Tested += isTested ? 1 : 0;
        _tests += isTested ? 1 : 0;
        if (adheres && _tracing.QuarantinePeriod > 0)
        {
            Quarantine(node, time, trace.Node);
        }

        if (isPositive)
        {
            Outbreak.Detect(_measure, node, time);
        }
        else if (trace.Level < _tracing.Depth)
        {
            Ask(node, time, trace.Level + 1);
        }
    }

    private void Quarantine(int node, double time, int source)
    {
        Person person = _people[node];
        if (!person.WasQuarantined)
        {
            _quarantined.Add(node);
        }

        bool isExtended = Shields(node, time);
        double release = time + _tracing.QuarantinePeriod;
        _quarantineTime += release - (isExtended ? person.Release : time);
        _people[node] = person with { WasQuarantined = true, Release = release };
        if (!isExtended)
        {
            Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.Quarantine, source));
        }
    }

    /// <param name="Detection">One more than the number of the infection that was detected.</param>
    /// <param name="Traces">How often their contacts have been traced.</param>
    private readonly record struct Person(double Release, int Detection, int Traces, bool WasQuarantined);

    /// <summary>What has been used of the limits in the present unit of time.</summary>
    private record struct Day(double Start, long Reached, long Tested);

    /// <param name="Asked">When the person named their contacts.</param>
    private readonly record struct Trace(int Node, double Asked, int Level);
}
