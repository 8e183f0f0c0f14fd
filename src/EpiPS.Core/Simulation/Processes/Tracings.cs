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

    private readonly List<int> _contacts = [];
    private readonly DetectedCases _detected = new();

    /// <summary>The traces that are queued, each with its depth.</summary>
    private readonly Waits<int> _traces;
    private List<int> _quarantined = [];
    private ContactTracing _tracing = null!;
    private int _measure;

    private long _tests;
    private Day _day;
    private double _quarantineTime;

    public Tracings() => _traces = new(this);

    public override bool BlocksContacts => true;

    public override void Begin(Process? earlier)
    {
        var parent = (Tracings?)earlier;
        _measure = Array.FindIndex(Outbreak.Plan.Measures, measure => measure is ContactTracing);
        _tracing = (ContactTracing)Outbreak.Plan.Measures[_measure];
        _people.Begin(Outbreak.Simulator.People, parent?._people);
        _detected.Begin(Outbreak, parent?._detected);
        _traces.Begin(parent?._traces);
        _quarantined = [.. parent?._quarantined ?? []];
        _tests = parent?._tests ?? 0;
        _day = parent?._day ?? default;
        _quarantineTime = parent?._quarantineTime ?? 0;
    }

    public override void OnDetection(int measure, int node, double time)
    {
        bool isScreened = Outbreak.Plan.Measures[measure] is Screening && Outbreak.Acts(_measure, node, time);
        if ((measure == _measure || isScreened) && _detected.Add(node))
        {
            Ask(node, time, level: 1);
        }
    }

    public override void Handle(in Event due)
    {
        if (_traces.Take(due) is not var (level, asked))
        {
            return;
        }

        var trace = new Trace(due.Source, asked, level);
        Person source = _people[trace.Node];
        _people[trace.Node] = source with { Traces = source.Traces + 1 };
        RandomKey key = Outbreak.Key[RunStreams.Tracing][RunStreams.Stay(trace.Node, source.Traces)];
        _reached.Clear();
        double today = Math.Floor(due.Time / Outbreak.Plan.Day);
        _day = _day.Number == today ? _day : new(today, 0, 0);
        foreach ((ContactLayer layer, int place, double coverage) in Outbreak.Plan.TracedLayers)
        {
            foreach (int contact in ContactsIn(layer, place, trace, due.Time))
            {
                // One draw for a contact, so that the best of their layers decides.
                RandomStream random = key[contact].Stream();
                if (random.NextDouble() < coverage && Outbreak.IsAlive(contact) && Outbreak.Plan.Planned[_measure].Covers(contact)
                    && _reached.Add(contact))
                {
                    Name(contact, trace, due.Time, ref random);
                }
            }
        }
    }

    public override void OnDeath(int node, double time)
    {
        if (IsInQuarantine(node, time))
        {
            _quarantineTime -= _people[node].Release - time;
            _people[node] = _people[node] with { Release = time };
        }
    }

    public override double Remaining(int source, int target, int layer, double time) =>
        IsInQuarantine(source, time) || IsInQuarantine(target, time) ? 0 : 1;

    public override double Exposure(int node, double time) => IsInQuarantine(node, time) ? 0 : 1;

    public override Outcome Report(Outcome outcome) => outcome with
    {
        Tests = outcome.Tests + _tests,
        QuarantineTime = _quarantineTime - _quarantined.Sum(node => Math.Max(0, _people[node].Release - Outbreak.Time)),
    };

    private bool IsInQuarantine(int node, double time) =>
        _people[node] is { WasQuarantined: true } person && time < person.Release;

    private void Ask(int node, double time, int level) =>
        _traces.Add(level, node, time, _tracing.TracingDelay, _tracing.TracingDelayDistribution);

    /// <summary>A known case is only put on record, which takes nothing from the day's limit.</summary>
    private void Name(int node, in Trace trace, double time, ref RandomStream random)
    {
        bool isKnown = _detected.Contains(node);
        if (!isKnown && _day.Reached + 1 > _tracing.TraceLimit)
        {
            return;
        }

        Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.Trace, trace.Node));
        if (!isKnown)
        {
            Reach(node, trace, time, ref random);
        }
    }

    /// <summary>The places of those whom the person can recall, in a list that lasts until the next call.</summary>
    private List<int> ContactsIn(ContactLayer layer, int place, in Trace trace, double time)
    {
        int people = Outbreak.Simulator.People;
        int site = trace.Node % people;
        PartnerNetwork? partners = Outbreak.Partners?.Networks[place];
        _contacts.Clear();
        partners?.ListRecent(partners.LinksSites ? site : trace.Node, time, _contacts);
        PairContacts? times = layer.IsTimed ? PairContacts.Of(layer.Edges!) : null;
        for (int index = 0, degree = partners is null ? layer.Degree(site) : 0; index < degree; index++)
        {
            if (times is null || IsRecalled(times, layer.Edges!.Adjacency.Offsets[site] + index, trace.Asked))
            {
                _contacts.Add(layer.Contact(site, index));
            }
        }

        // Each site has a further place in each later sheet.
        for (int index = 0; partners?.LinksSites != false && index < _contacts.Count
            && _contacts[index] + people < Outbreak.Places; index++)
        {
            _contacts.Add(_contacts[index] + people);
        }

        return _contacts;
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
            Outbreak.Announce(_measure, node, time);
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

        bool isExtended = IsInQuarantine(node, time);
        double release = time + _tracing.QuarantinePeriod;
        _quarantineTime += release - (isExtended ? person.Release : time);
        _people[node] = person with { WasQuarantined = true, Release = release };
        if (!isExtended)
        {
            Outbreak.Census.Note(new(time, node, Outbreak.Simulator.Disease.Quarantine, source));
        }
    }

    /// <param name="Traces">How often their contacts have been traced.</param>
    private readonly record struct Person(double Release, int Traces, bool WasQuarantined);

    /// <summary>What has been used of the limits today.</summary>
    private record struct Day(double Number, long Reached, long Tested);

    /// <param name="Asked">When the person named their contacts.</param>
    private readonly record struct Trace(int Node, double Asked, int Level);
}
