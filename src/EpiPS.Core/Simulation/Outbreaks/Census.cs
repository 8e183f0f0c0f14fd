using System.Runtime.CompilerServices;

namespace EpiPS.Simulation.Engines;

/// <summary>
/// Everyone's compartment in a run whose changes come in time order, with the running summary. It resets only the people whom
/// the last run touched.
/// </summary>
internal sealed class Census
{
    /// <summary>Where people come and go, these bits of a place's count of infections are those of its present holder.</summary>
    private const int OwnInfections = 0xFFFF;

    private readonly List<int> _touched = [];

    /// <summary>The number of each place's holder, if that is a newcomer; and how many newcomers each site has had.</summary>
    private readonly PersonMap<int> _holders = new();
    private readonly PersonMap<int> _newcomers = new();
    private int _people;
    private int _ownMask;
    private byte[] _compartments = [];
    private (int Stays, int Infections)[] _history = [];
    private Move[] _moves = [];
    private Disease? _disease;
    private List<Change>? _changes;
    private int _finalSize;
    private long _infections;
    private int _infected;
    private int _infectious;
    private int _peak;
    private double _peakTime;
    private double _start;
    private double _time;
    private double _lastCleared;

    /// <summary>The number of people in each compartment.</summary>
    public int[] Counts { get; private set; } = [];

    /// <summary>The model's people, and any sheets of further places that births have opened.</summary>
    public int Places { get; private set; }

    public int Infected => _infected;

    public double StartTime => _start;

    /// <summary>Everyone who has changed compartment.</summary>
    public List<int> Touched => _touched;

    public int this[int node] => _compartments[node];

    /// <summary>
    /// How many times the person has changed compartment. It tells whether something scheduled earlier still holds.
    /// </summary>
    public int Stay(int node) => _history[node].Stays;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node) => Hardware.Prefetch(_history, node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchCompartment(int node) => Hardware.Prefetch(_compartments, node);

    /// <summary>It changes with each infection of a place's holder, and with each holder.</summary>
    public int Infections(int node) => _history[node].Infections;

    /// <summary>
    /// The number by which changes know a place's holder: their site, plus the model's people for each newcomer there.
    /// </summary>
    public int PersonAt(int place) => Math.Max(_holders[place], place < _people ? place : 0);

    /// <summary>Opens one more free place at each site.</summary>
    public void AddSheet()
    {
        int first = Places;
        Places = Require.NodeCount(first + _people);
        MakeRoom();
        _compartments.AsSpan(first, _people).Fill((byte)_disease!.Absent);
        _history.AsSpan(first, _people).Fill((Stays: 1, 0));
        _touched.AddRange(Enumerable.Range(first, _people));
    }

    /// <summary>Gives a place to a newcomer, who has never been infected.</summary>
    public void Renew(int place)
    {
        int site = place % _people;
        long person = site + (long)_people * ++_newcomers[site];
        if (!(person <= int.MaxValue))
        {
            throw new EpiException(
                Require.OutOfRange, $"This run has over two thousand million births. Give an earlier -MaxTime.",
                EpiErrorKind.LimitExceeded);
        }

        _holders[place] = (int)person;
        _history[place].Infections = (_history[place].Infections | OwnInfections) + 1;
    }

    public void CopyFrom(Census other, int people, List<Change>? changes)
    {
        Begin(other._disease!, people, other._start, changes);
        Places = other.Places;
        MakeRoom();
        _holders.CopyFrom(other._holders, 0);
        _newcomers.CopyFrom(other._newcomers, 0);
        _touched.AddRange(other._touched);
        foreach (int node in _touched)
        {
            _compartments[node] = other._compartments[node];
            _history[node] = other._history[node];
        }

        other.Counts.CopyTo(Counts, 0);
        _finalSize = other._finalSize;
        _infections = other._infections;
        _infected = other._infected;
        _infectious = other._infectious;
        _peak = other._peak;
        _peakTime = other._peakTime;
        _time = other._time;
        _lastCleared = other._lastCleared;
    }

    public void Begin(Disease disease, int people, double start, List<Change>? changes)
    {
        foreach (int node in _touched)
        {
            _compartments[node] = 0;
            _history[node] = default;
        }

        _touched.Clear();
        Places = _people = people;
        MakeRoom();
        _holders.Clear(0);
        _newcomers.Clear(0);
        _ownMask = disease.IsOpen ? OwnInfections : ~0;

        _moves = disease == _disease ? _moves : [.. disease.Transitions.Select((_, index) => new Move(disease, index))];
        _disease = disease;
        _changes = changes;
        _finalSize = 0;
        _infections = 0;
        _infected = 0;
        _infectious = 0;
        _peak = 0;
        _peakTime = _start = _time = _lastCleared = start;
        Counts = new int[disease.Compartments.Length];
        Counts[0] = people;
    }

    /// <summary>Begins a run on a given network, with its first cases and its immune in place.</summary>
    public void Begin(Disease disease, int people, in OutbreakStart.Drawn start, List<Change>? changes)
    {
        Begin(disease, people, start.Time, changes);
        foreach (int node in start.Immune)
        {
            Apply(new(start.Time, node, disease.Immunity));
        }

        foreach (int node in start.Infected)
        {
            Apply(new(start.Time, node, disease.Seeding));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(in Change change)
    {
        if (change.Time > _time)
        {
            NotePeak();
            _time = change.Time;
        }

        Move move = _moves[change.Transition];
        ref (int Stays, int Infections) history = ref _history[change.Node];
        if (history.Stays++ == 0)
        {
            _touched.Add(change.Node);
        }

        _compartments[change.Node] = (byte)move.To;
        Counts[move.From]--;
        Counts[move.To]++;
        _infectious += move.Infectious;
        _infected += move.Infected;
        int isInfection = move.Infected > 0 ? 1 : 0;
        _finalSize += ((history.Infections & _ownMask) == 0 ? 1 : 0) & isInfection;
        history.Infections += isInfection;
        _infections += isInfection;
        if (_infected == 0 && move.Infected < 0)
        {
            _lastCleared = change.Time;
        }

        Note(change);
    }

    /// <summary>Records an event, by itself one that changes no compartment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(in Change change)
    {
        if (_changes is not null)
        {
            Record(change);
        }
    }

    /// <summary>The change with its places' holders.</summary>
    public Change ByPerson(in Change change) =>
        change with { Node = PersonAt(change.Node), Source = change.Source < 0 ? -1 : PersonAt(change.Source) };

    public Outcome Finish(double maxTime)
    {
        NotePeak();
        return new()
        {
            StartTime = _start,
            EndTime = _infected == 0 ? _lastCleared : double.IsFinite(maxTime) ? maxTime : _time,
            LastChange = _time,
            FinalSize = _finalSize,
            Infections = _infections,
            PeakPrevalence = _peak,
            PeakTime = _peakTime,
            Counts = [.. Counts],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Record(in Change change) => _changes!.Add(_disease!.IsOpen ? ByPerson(change) : change);

    private void MakeRoom()
    {
        if (_compartments.Length < Places)
        {
            Array.Resize(ref _compartments, Places);
            Array.Resize(ref _history, Places);
        }
    }

    /// <summary>Called once all changes at a time are in, so that the order of simultaneous ones does not matter.</summary>
    private void NotePeak()
    {
        if (_infectious > _peak)
        {
            _peak = _infectious;
            _peakTime = _time;
        }
    }

    /// <summary>A transition as its effect on the counts.</summary>
    private readonly struct Move(Disease disease, int index)
    {
        public int From { get; } = disease.Transitions[index].From;

        public int To { get; } = disease.Transitions[index].To;

        public int Infected { get; } = disease.Infects[index] ? 1 : disease.Clears(index) ? -1 : 0;

        public int Infectious { get; } =
            (disease.IsInfectious[disease.Transitions[index].To] ? 1 : 0)
            - (disease.IsInfectious[disease.Transitions[index].From] ? 1 : 0);
    }
}
